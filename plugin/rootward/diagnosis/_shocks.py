"""Was a suspect hit from outside, or did the other series' past predict its change? (AERCA)"""

from dataclasses import replace

import numpy as np

from rootward.diagnosis._anomaly import Anomaly
from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._candidate import Candidate, reweighed
from rootward.diagnosis._courses import mean
from rootward.diagnosis._inquiry import Inquiry

# What is left of a suspect whose change was wholly predicted.
_PREDICTED = 0.7
# A jump of this many thresholds cannot go without a shock, unless it was predicted.
_UNMISSABLE = 2.0


def weigh_shocks(candidates: list[Candidate], inquiry: Inquiry) -> list[Candidate]:
    return reweighed(_with_shock(candidate, inquiry) for candidate in candidates)


def _with_shock(candidate: Candidate, inquiry: Inquiry) -> Candidate:
    """A shock clears nobody else: a victim that is hit within the same sample has one too."""
    anomalies = (a for vertex in candidate.vertices for a in inquiry.graph.anomalies[vertex])
    shocks = [_shock(a, inquiry) for a in anomalies if a.kpi in inquiry.snapshot.shocks]
    shock = float(np.fmax.reduce([np.nan, *shocks]))
    if np.isnan(shock) or candidate.origin.aspect is Aspect.OUTAGE:
        return candidate
    weight = _PREDICTED + (1 - _PREDICTED) * min(shock, 1)
    return replace(candidate, shock=shock, score=candidate.score * weight)


def _shock(anomaly: Anomaly, inquiry: Inquiry) -> float:
    """NaN where a change was too small or too slow for the lack of a shock to mean anything."""
    shocks = np.abs(inquiry.snapshot.shocks[anomaly.kpi])
    jumps = np.abs(np.diff(inquiry.detection.courses[anomaly.kpi].rise, prepend=np.nan))
    # A lasting fault is a surprise only as it begins.
    onset = slice(max(anomaly.onset - 1, 0), anomaly.onset + 3)
    shock, jump = (float(np.fmax.reduce(each[onset])) for each in (shocks, jumps))
    history = slice(inquiry.detection.window.start)
    is_unmissable = jump * mean(shocks[history]) > _UNMISSABLE * mean(jumps[history])
    return shock if shock > 1 or is_unmissable else np.nan
