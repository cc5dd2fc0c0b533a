"""Private: settings, from a YAML file and the environment."""

from rootward.config._loading import load_settings
from rootward.config._redaction import redactor
from rootward.config._settings import Address, Settings

__all__ = ["Address", "Settings", "load_settings", "redactor"]
