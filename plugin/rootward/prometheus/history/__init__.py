"""Private: reads long periods: days of metrics, and the alerts that fired in the past."""

from rootward.prometheus.history._metrics import QueryHistory, fleet_history, query_history
from rootward.prometheus.history._past_alerts import PastAlerts, read_past_alerts

__all__ = ["PastAlerts", "QueryHistory", "fleet_history", "query_history", "read_past_alerts"]
