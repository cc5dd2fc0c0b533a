"""Private: settings, from a YAML file and the environment."""

from rootward.config._loading import load_settings
from rootward.config._redaction import redactor
from rootward.config._settings import ListenAddress, Settings

__all__ = ["ListenAddress", "Settings", "load_settings", "redactor"]
