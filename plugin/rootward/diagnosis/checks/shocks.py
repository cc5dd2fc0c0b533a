"""Was a suspect hit from outside, or did the other series' past predict its change? (AERCA)"""

from collections.abc import Iterator

import numpy as np

from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.baselines import mean
from rootward.model import Role

# What is left of a suspect whose change was wholly predicted.
_PREDICTED = 0.7
# A jump of this many thresholds cannot go without a shock, unless it was predicted.
_UNMISSABLE = 2.0
_SHOCKED = "Nothing in the other services' past few samples predicted this change"
_EXPECTED = "The past few samples of all services predicted this change, so it may be an effect"


def check(context: Context) -> Iterator[Finding]:
    """A shock clears nobody else: a victim that is hit within the same sample has one too."""
    for candidate in context.candidates:
        modelled = (a for a in context.anomalies_of(candidate) if a.kpi in context.snapshot.shocks)
        shock = float(np.fmax.reduce([np.nan, *(_shock(each, context) for each in modelled)]))
        if not np.isnan(shock) and candidate.origin.role is not Role.AVAILABILITY:
            belief = _PREDICTED + (1 - _PREDICTED) * min(shock, 1)
            yield Finding(candidate, "shock", log_of(belief), _SHOCKED if shock > 1 else _EXPECTED)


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
