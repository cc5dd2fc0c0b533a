"""Private: the daily jobs that learn from history, and the loading of the models they store."""

from rootward.service.daily._call_graph import CallGraphJob, StoredCallGraph, find_history
from rootward.service.daily._clustering import ClusteringJob, StoredClusters, last_week
from rootward.service.daily._scopes import find_scopes

__all__ = [
    "CallGraphJob",
    "ClusteringJob",
    "StoredCallGraph",
    "StoredClusters",
    "find_history",
    "find_scopes",
    "last_week",
]
