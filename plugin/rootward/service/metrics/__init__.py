"""Private: the series that `/metrics` exposes."""

from rootward.service.metrics._backlog import BacklogMetrics
from rootward.service.metrics._counters import ServiceMetrics
from rootward.service.metrics._incidents import IncidentMetrics

__all__ = ["BacklogMetrics", "IncidentMetrics", "ServiceMetrics"]
