"""Down the label hierarchy: the pod, version, zone or route that carries an anomaly."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from rootward.diagnosis._anomaly import Anomaly
from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._candidate import Candidate
from rootward.diagnosis._courses import mean
from rootward.diagnosis._inquiry import Inquiry
from rootward.model import Slice, Values

# The others count as unaffected while none has risen by more than this share of the worst's rise.
_UNAFFECTED = 0.25


class Carrier(NamedTuple):
    part: Slice
    level: float
    others: float  # The highest level among its siblings.


def carriers(candidate: Candidate, inquiry: Inquiry) -> dict[str, Carrier]:
    """By key, the one slice that is unwell while its siblings are not."""
    found: dict[str, Carrier] = {}
    if not inquiry.snapshot.slices:
        return found
    for vertex in candidate.vertices:
        for anomaly in inquiry.graph.anomalies[vertex]:
            for carrier in _carriers_of(anomaly, inquiry):
                found.setdefault(carrier.part.key, carrier)
    return dict(sorted(found.items()))


def _carriers_of(anomaly: Anomaly, inquiry: Inquiry) -> Iterator[Carrier]:
    if anomaly.aspect is Aspect.OUTAGE:
        return
    by_key: dict[str, dict[Slice, Values]] = defaultdict(dict)
    for part, values in inquiry.snapshot.slices.items():
        if part.kpi == anomaly.kpi and not np.isnan(mean(values[anomaly.span])):
            by_key[part.key][part] = values
    for siblings in by_key.values():
        if len(siblings) > 1 and (carrier := _lone_riser(siblings, anomaly)):
            yield carrier


def _lone_riser(siblings: Mapping[Slice, Values], anomaly: Anomaly) -> Carrier | None:
    levels = {part: mean(values[anomaly.span]) for part, values in siblings.items()}
    before = {part: mean(values[: anomaly.onset]) for part, values in siblings.items()}
    # A canary has no past of its own, so it is held to its siblings'.
    typical = mean(np.array(list(before.values())))
    rises = {part: levels[part] - np.nan_to_num(before[part], nan=typical) for part in siblings}
    worst, runner_up, *_ = sorted(rises, key=lambda part: -rises[part])
    if not rises[worst] > 0 or rises[runner_up] > _UNAFFECTED * rises[worst]:
        return None
    return Carrier(worst, levels[worst], max(levels[part] for part in levels if part != worst))
