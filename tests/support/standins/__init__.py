"""Stand-ins for Grafana, Loki and Slack that are as strict as the real ones, and can fail."""
