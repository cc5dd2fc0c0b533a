"""Trains a model for each KPI group on normal history, and infers calls from the models."""

from collections.abc import Iterable

import numpy as np

from rootward.learning.callgraph._calls import TrainedGroup, find_calls
from rootward.learning.callgraph._groups import KpiGroup, choose, logarithms, offsets_for, stack
from rootward.learning.callgraph._model import CallGraphModel
from rootward.methods.aerca import fit_aerca, fit_var
from rootward.model import Snapshot

# With fewer, not even two series that move as one pass the test for a call.
FEWEST_SAMPLES = 60
_FEWEST_FOR_NETWORKS = 600
# Each costs up to a minute and two megabytes. Latency comes first, and the rest stay linear.
_MOST_NETWORKS = 6
_LAGS = 2
# A move of a fiftieth of the level is noise, however steady the series was before.
_FLOOR = 0.02


def learn(
    history: Snapshot, incidents: Iterable[tuple[float, float]] = (), *, neural: bool = False
) -> CallGraphModel | None:
    """Learn from the times outside the `incidents`' spans; None if too few have samples.

    The model is AERCA if `neural`, which needs torch, and otherwise the VAR.
    """
    times = history.times
    is_normal = np.ones(len(times), dtype=bool)
    for start, end in incidents:
        is_normal &= (times < start) | (times > end)
    if is_normal.sum() < FEWEST_SAMPLES:
        return None
    span = slice(is_normal.argmax(), len(times) - is_normal[::-1].argmax())

    trained_groups, networks = [], 0
    for kpis in choose(history):
        rows = np.where(is_normal, stack(history.series, kpis, len(times)), np.nan)[:, span]
        # A sample is usable only together with the one before it.
        counts = (~np.isnan(rows[:, 1:] + rows[:, :-1])).sum(axis=1) + 1
        if not (is_kept := counts >= FEWEST_SAMPLES).any():
            continue
        kept = tuple(kpi for kpi, keep in zip(kpis, is_kept, strict=True) if keep)
        role = history.signal(kept[0].signal).role
        offsets = offsets_for(rows[is_kept], role)
        logs = logarithms(rows[is_kept], offsets)
        is_neural = neural and networks < _MOST_NETWORKS and counts.max() >= _FEWEST_FOR_NETWORKS
        networks += is_neural
        model = (fit_aerca if is_neural else fit_var)(logs, lags=_LAGS, floor=_FLOOR)
        trained_groups.append(
            TrainedGroup(KpiGroup(kept, offsets, model), role, logs, model.exogenous(logs))
        )
    if not trained_groups:
        return None
    return CallGraphModel(
        method="aerca" if networks else "var",
        until=float(times[-1]),
        step=history.step,
        calls=find_calls(trained_groups),
        groups=tuple(each.group for each in trained_groups),
    )
