"""EasyRCA: which anomalous vertices of a summary causal graph are causes, and which only effects.

Assaad, Ez-zejjari and Zan, "Root Cause Identification for Collective Anomalies in Time Series
given an Acyclic Summary Causal Graph with Loops", AISTATS 2023.
"""

from rootward.methods.easyrca.search import Cause, Findings, find_root_causes

__all__ = ["Cause", "Findings", "find_root_causes"]
