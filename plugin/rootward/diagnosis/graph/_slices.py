"""The one pod, version, zone or route that an anomaly is confined to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.detect._baselines import mean
from rootward.model import Slice, Values

# The others count as unaffected while none has risen by more than this share of the worst's rise.
_UNAFFECTED = 0.25


class AffectedSlice(NamedTuple):
    part: Slice
    level: float
    others: float  # The worst level among its siblings; NaN if it has none.
    siblings: int


def affected_slices(
    anomalies: Iterable[Anomaly], slices: Mapping[Slice, Values]
) -> dict[str, AffectedSlice]:
    """By key, the one slice that is anomalous while its siblings are not."""
    found: dict[str, AffectedSlice] = {}
    for anomaly in anomalies if slices else ():
        for affected in _affected_by(anomaly, slices):
            found.setdefault(affected.part.key, affected)
    return dict(sorted(found.items()))


def _affected_by(anomaly: Anomaly, slices: Mapping[Slice, Values]) -> Iterator[AffectedSlice]:
    if anomaly.is_silence:
        return
    by_key: dict[str, dict[Slice, Values]] = defaultdict(dict)
    for part, values in slices.items():
        if part.kpi == anomaly.kpi and not np.isnan(mean(values[anomaly.span])):
            by_key[part.key][part] = values
    for siblings in by_key.values():
        if affected := _lone_riser(siblings, anomaly):
            yield affected


def _lone_riser(siblings: Mapping[Slice, Values], anomaly: Anomaly) -> AffectedSlice | None:
    sign = -1 if anomaly.signal.bad == "low" else 1
    levels = {part: sign * mean(values[anomaly.span]) for part, values in siblings.items()}
    before = {part: sign * mean(values[: anomaly.onset]) for part, values in siblings.items()}
    # A canary has no past of its own, so it is held to its siblings'.
    typical = mean(np.array(list(before.values())))
    rises = {part: levels[part] - np.nan_to_num(before[part], nan=typical) for part in siblings}
    worst, *others = sorted(rises, key=lambda part: -rises[part])
    if not others:
        # The only queue is worth naming. The only replica says nothing.
        return (
            AffectedSlice(worst, sign * levels[worst], np.nan, 0) if worst.key == "queue" else None
        )
    if not rises[worst] > 0 or rises[others[0]] > _UNAFFECTED * rises[worst]:
        return None
    next_worst = max(levels[part] for part in others)
    return AffectedSlice(worst, sign * levels[worst], sign * next_worst, len(others))
