"""Series that have a limit, and so are judged by how near it they are."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from math import log

import numpy as np

from rootward.diagnosis.detect._anomaly import (
    AMBIGUOUS,
    Anomaly,
    lasting,
    role_in_graph,
    runs,
    sustained,
)
from rootward.diagnosis.detect._baselines import Baseline, mean
from rootward.diagnosis.detect._window import Window
from rootward.model import Kpi, Snapshot

# The last few percent are often reserved, or are in use between two scrapes.
_FULL = 0.95
# A series that was full for more than this share of its history is meant to be.
_HABIT = 0.5
# The residual given to reaching a limit, which may take only a small step.
_LEAST_RESIDUAL = log(2)


def against_limits(
    departures: Iterable[Anomaly],
    baselines: Mapping[Kpi, Baseline],
    window: Window,
    snapshot: Snapshot,
) -> Iterator[Anomaly]:
    """Add the series that reached their limit, and weaken those that rose and still have room."""
    limits = {
        kpi: limit
        for kpi, baseline in baselines.items()
        if baseline.signal.bad == "high" and (limit := snapshot.limit(kpi))
    }
    full = {
        kpi: anomaly
        for kpi, limit in limits.items()
        if (anomaly := _exhaustion(kpi, baselines[kpi], limit, window))
    }
    yield from full.values()
    for anomaly in departures:
        if anomaly.kpi in full:
            continue
        # A process can be slowed by its own work long before it reaches a quota.
        has_room = anomaly.kpi in limits and anomaly.signal.mechanism not in ("cpu", "memory")
        yield replace(anomaly, strength=anomaly.strength * AMBIGUOUS**2) if has_room else anomaly


def _exhaustion(kpi: Kpi, baseline: Baseline, limit: float, window: Window) -> Anomaly | None:
    values, signal = baseline.values, baseline.signal
    is_full, seen = values >= _FULL * limit, ~np.isnan(values)
    history = seen[: window.start]
    if is_full[: window.start].sum() > _HABIT * history.sum():
        return None
    span = next(filter(window.touches, runs(is_full | ~seen, seen=seen)), None)
    if span is None:
        return None
    expected, level = baseline.means(span)
    residual = float(np.fmax(mean(baseline.residual[span]), _LEAST_RESIDUAL))
    return Anomaly(
        kpi,
        signal,
        role_in_graph(signal),
        span,
        expected,
        level,
        residual=residual,
        novelty=residual,
        strength=lasting(int(seen[span].sum())),
        states=sustained(span, len(values)),
        limit=limit,
    )
