"""Private: diagnoses past alerts as the service would have, and posts nothing."""

from rootward.replay._feedback import StoredFeedback
from rootward.replay._groups import GROUP_WAIT, AlertGroup, group_alerts, nearest
from rootward.replay._merging import merge_results
from rootward.replay._replayer import Replayer, ReplayResult
from rootward.replay._summary import BacktestAccuracy, BacktestSummary, summarise

__all__ = [
    "GROUP_WAIT",
    "AlertGroup",
    "BacktestAccuracy",
    "BacktestSummary",
    "ReplayResult",
    "Replayer",
    "StoredFeedback",
    "group_alerts",
    "merge_results",
    "nearest",
    "summarise",
]
