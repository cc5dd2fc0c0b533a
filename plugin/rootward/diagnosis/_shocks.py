"""Was a suspect hit from outside, or did the other series' past predict its change? (AERCA)"""

from dataclasses import replace

import numpy as np

from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._inquiry import Inquiry
from rootward.diagnosis._rank import Candidate, reweighed

# What is left of a suspect whose change was wholly predicted.
_PREDICTED = 0.7


def weigh_shocks(candidates: list[Candidate], inquiry: Inquiry) -> list[Candidate]:
    return reweighed(_with_shock(candidate, inquiry) for candidate in candidates)


def _with_shock(candidate: Candidate, inquiry: Inquiry) -> Candidate:
    """A shock clears nobody else: a victim that is hit within the same sample has one too."""
    shocks = inquiry.snapshot.shocks
    # A lasting fault is a surprise only as it begins.
    around_onsets = [
        shocks[anomaly.kpi][max(anomaly.onset - 1, 0) : anomaly.onset + 3]
        for vertex in candidate.vertices
        for anomaly in inquiry.graph.anomalies[vertex]
        if anomaly.kpi in shocks
    ]
    shock = float(np.fmax.reduce(np.abs(np.concatenate([[np.nan], *around_onsets]))))
    if np.isnan(shock) or candidate.origin.aspect is Aspect.OUTAGE:
        return candidate
    weight = _PREDICTED + (1 - _PREDICTED) * min(shock, 1)
    return replace(candidate, shock=shock, score=candidate.score * weight)
