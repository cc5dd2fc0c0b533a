"""Private: the daily jobs that learn from history, and the loading of the models they store."""

from rootward.service.daily._call_graph import Learner, Source, StoredModel, find_history
from rootward.service.daily._clustering import Clusterer, StoredClusters, last_week

__all__ = [
    "Clusterer",
    "Learner",
    "Source",
    "StoredClusters",
    "StoredModel",
    "find_history",
    "last_week",
]
