"""Private: alerts in, snapshot out."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.prometheus._promql import parse_duration
from rootward.prometheus._settings import Duration, PrometheusSettings

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector, Overview
    from rootward.prometheus._history import Table
    from rootward.prometheus._past import PastAlerts, read_past_alerts
    from rootward.prometheus.api import QueryError
else:
    # Every command reads the settings; few need the client, which is slow to import.
    __getattr__ = late_names(
        __name__,
        Collector="_collector",
        Overview="_collector",
        PastAlerts="_past",
        QueryError="api",
        Table="_history",
        read_past_alerts="_past",
    )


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
