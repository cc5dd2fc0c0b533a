"""EasyRCA: which anomalous vertices of a summary causal graph are causes, and which only effects.

Assaad, Ez-zejjari and Zan, "Root Cause Identification for Collective Anomalies in Time Series
given an Acyclic Summary Causal Graph with Loops", AISTATS 2023.

Start with `find_root_causes`. The other functions are its steps on the graph alone.
"""

from rootward.methods.easyrca._graph import (
    adjustment_set,
    linked_anomalous_graphs,
    sub_roots,
    time_defying,
)
from rootward.methods.easyrca._search import Cause, Findings, find_root_causes

__all__ = [
    "Cause",
    "Findings",
    "adjustment_set",
    "find_root_causes",
    "linked_anomalous_graphs",
    "sub_roots",
    "time_defying",
]
