"""Private: the series that `/metrics` exposes."""

from rootward.service.metrics._backlog import Backlog
from rootward.service.metrics._counters import Metrics
from rootward.service.metrics._incidents import IncidentMetrics

__all__ = ["Backlog", "IncidentMetrics", "Metrics"]
