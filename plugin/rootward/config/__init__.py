"""Settings, from a YAML file and the environment."""
