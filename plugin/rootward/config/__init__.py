"""Private: settings, from a YAML file and the environment."""

from rootward.config._collector import alert_collector
from rootward.config._keys import alternatives, keys_of, variable_of
from rootward.config._loading import load_settings
from rootward.config._redaction import redactor
from rootward.config._settings import ListenAddress, Settings

__all__ = [
    "ListenAddress",
    "Settings",
    "alert_collector",
    "alternatives",
    "keys_of",
    "load_settings",
    "redactor",
    "variable_of",
]
