"""Private: fetches the series for an incident's alerts, and builds its snapshot."""

from rootward.prometheus.collect._builder import SnapshotBuilder
from rootward.prometheus.collect._drill_down import FirstPass
from rootward.prometheus.collect._fetch import Fetch, meanings_of, merged, units_of
from rootward.prometheus.collect._gaps import NO_SAMPLES, NO_SERVICES, warning_gaps
from rootward.prometheus.collect._query_range import QueryRange, default_step

__all__ = [
    "NO_SAMPLES",
    "NO_SERVICES",
    "Fetch",
    "FirstPass",
    "QueryRange",
    "SnapshotBuilder",
    "default_step",
    "meanings_of",
    "merged",
    "units_of",
    "warning_gaps",
]
