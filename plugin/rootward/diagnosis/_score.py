"""The scorer: from findings to the chance that each suspect is a cause."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import accumulate
from math import exp, log

import numpy as np

from rootward.diagnosis._finding import Finding
from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import (
    Role,
)

# A suspect's log-odds are the sum of its findings' values, each times the weight of its feature.
WEIGHTS: Mapping[str, float] = {
    **dict.fromkeys(("anomaly", "corroboration", "origin", "depth", "reach", "timing"), 6.0),
    "shock": 6.0,
    "change": 1.0,
    "left_cluster": 0.3,
    "moved_with_cluster": -3.0,
    "shared_node": 6.0,
    "on_shared_node": -15.0,
    "lock": 1.0,
    "idle_lock": -6.0,
    "silent_and_missed": 2.0,
    "only_silent": -4.0,
    "network": 0.0,
    "slice": 0.0,
}
# The log-odds of the answer that none of the suspects is the cause.
_NONE = 6 * log(0.47)
# However clear the metrics, the cause may lie in something that they do not show.
_CEILING, _CEILING_WITHOUT_TOPOLOGY = 0.97, 0.9
# A suspect stands out from these log-odds on, and is listed while this near the first one's.
_STANDS_OUT = _CONTENDER = 6 * log(0.15)
_MOST_LISTED, _MOST_RIVALS = 5, 10
# A cause that covers this much of a symptom can be one in its own right.
_MATERIAL = 0.15
_WHOLE, _MORE_THAN_WHOLE = 0.95, 1.35


def score(
    findings: Iterable[Finding], weights: Mapping[str, float], *, has_topology: bool
) -> dict[Candidate, float]:
    """The suspects that are worth listing, the likeliest first, each with its probability."""
    odds: dict[Candidate, float] = defaultdict(float)
    for finding in findings:
        odds[finding.component] += weights[finding.feature] * finding.value
    ranking = sorted(odds, key=lambda candidate: -round(odds[candidate], 8))[:_MOST_RIVALS]
    if not ranking or odds[ranking[0]] < _STANDS_OUT:
        return {}

    def probability(candidate: Candidate) -> float:
        # Without a topology, any suspect may be another's victim.
        rivals = [
            odds[other]
            for other in ranking
            if other != candidate
            and (not has_topology or _compete(candidate, other, odds[other] > odds[candidate]))
        ]
        total = np.logaddexp.reduce([odds[candidate], _NONE, *rivals])
        ceiling = _CEILING if has_topology else _CEILING_WITHOUT_TOPOLOGY
        return ceiling * exp(odds[candidate] - total)

    listed = [c for c in ranking[:_MOST_LISTED] if odds[c] >= odds[ranking[0]] + _CONTENDER]
    return dict(zip(listed, accumulate(map(probability, listed), min), strict=True))


def _compete(suspect: Candidate, rival: Candidate, is_rival_ahead: bool) -> bool:
    """Causes are independent when they explain different symptoms, or different parts of one."""
    own, other = suspect.route, rival.route
    if min(own.share, other.share) < _MATERIAL or not (
        suspect.has_anomalies and rival.has_anomalies
    ):
        return True
    if own.symptom != other.symptom:
        return False
    # A proxy echoes the latency and errors of its neighbour, but not its CPU or its death.
    may_be_echo = suspect.origin.role in (Role.LATENCY, Role.ERRORS)
    is_needless = may_be_echo and is_rival_ahead and other.share >= _WHOLE
    return is_needless or own.share + other.share > _MORE_THAN_WHOLE
