"""Private: reads Prometheus. `Collector` turns alerts into a snapshot, and reads history."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.prometheus._settings import Duration, PrometheusSettings
from rootward.prometheus.promql import parse_duration

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector, Overview
    from rootward.prometheus._coverage import Coverage, CoverageCollector
    from rootward.prometheus._job_metrics import JobMetric
    from rootward.prometheus._jobs import ScrapeJob
    from rootward.prometheus.client import QueryError
    from rootward.prometheus.history import PastAlerts, QueryHistory, read_past_alerts
else:
    # Every command reads the settings; few need the client, which is slow to import.
    __getattr__ = late_names(
        __name__,
        Collector="_collector",
        Coverage="_coverage",
        CoverageCollector="_coverage",
        JobMetric="_job_metrics",
        Overview="_collector",
        PastAlerts="history",
        QueryError="client",
        QueryHistory="history",
        ScrapeJob="_jobs",
        read_past_alerts="history",
    )


__all__ = [
    "Collector",
    "Coverage",
    "CoverageCollector",
    "Duration",
    "JobMetric",
    "Overview",
    "PastAlerts",
    "PrometheusSettings",
    "QueryError",
    "QueryHistory",
    "ScrapeJob",
    "parse_duration",
    "read_past_alerts",
]
