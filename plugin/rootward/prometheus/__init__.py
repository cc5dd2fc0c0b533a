"""Private: alerts in, snapshot out."""

from importlib import import_module
from typing import TYPE_CHECKING

from rootward.prometheus._promql import parse_duration
from rootward.prometheus._settings import Duration, PrometheusSettings

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector, Overview
    from rootward.prometheus._history import Table
    from rootward.prometheus._past import PastAlerts, read_past_alerts
    from rootward.prometheus.api import QueryError
else:
    # Every command reads the settings; few need the client, which is slow to import.
    _HOMES = {
        "Collector": "_collector",
        "Overview": "_collector",
        "PastAlerts": "_past",
        "QueryError": "api",
        "Table": "_history",
        "read_past_alerts": "_past",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


__all__ = [
    "Collector",
    "Duration",
    "Overview",
    "PastAlerts",
    "PrometheusSettings",
    "QueryError",
    "Table",
    "parse_duration",
    "read_past_alerts",
]
