"""Was a suspect hit from outside, or did the other series' past predict its change? (AERCA)"""

from dataclasses import replace

import numpy as np

from rootward.diagnosis._context import Context
from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.detect._baselines import mean
from rootward.diagnosis.graph._candidates import Candidate, reweighed
from rootward.model import Role

# What is left of a suspect whose change was wholly predicted.
_PREDICTED = 0.7
# A jump of this many thresholds cannot go without a shock, unless it was predicted.
_UNMISSABLE = 2.0


def weigh_shocks(candidates: list[Candidate], context: Context) -> list[Candidate]:
    return reweighed(_with_shock(candidate, context) for candidate in candidates)


def _with_shock(candidate: Candidate, context: Context) -> Candidate:
    """A shock clears nobody else: a victim that is hit within the same sample has one too."""
    anomalies = (a for vertex in candidate.vertices for a in context.graph.anomalies[vertex])
    shocks = [_shock(a, context) for a in anomalies if a.kpi in context.snapshot.shocks]
    shock = float(np.fmax.reduce([np.nan, *shocks]))
    if np.isnan(shock) or candidate.origin.role is Role.AVAILABILITY:
        return candidate
    weight = _PREDICTED + (1 - _PREDICTED) * min(shock, 1)
    return replace(candidate, shock=shock, score=candidate.score * weight)


def _shock(anomaly: Anomaly, context: Context) -> float:
    """NaN where a change was too small or too slow for the lack of a shock to mean anything."""
    shocks = np.abs(context.snapshot.shocks[anomaly.kpi])
    jumps = np.abs(np.diff(context.detection.baselines[anomaly.kpi].residual, prepend=np.nan))
    # A lasting fault is a surprise only as it begins.
    onset = slice(max(anomaly.onset - 1, 0), anomaly.onset + 3)
    shock, jump = (float(np.fmax.reduce(each[onset])) for each in (shocks, jumps))
    history = slice(context.detection.window.start)
    is_unmissable = jump * mean(shocks[history]) > _UNMISSABLE * mean(jumps[history])
    return shock if shock > 1 or is_unmissable else np.nan
