"""Chooses the component for the symptom of an alert whose rule sums several up."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from rootward.model import ComponentKind, Kpi, Role, Service, Snapshot, Symptom, Values

_OF_REQUESTS = (Role.LATENCY, Role.ERRORS)
# Those that add this share of what the worst adds are as much the alert's subject.
_COMPARABLE = 0.5
# The correlation at which a service's series is taken for a part of the rule's.
_ALIKE = 0.7
_FEWEST_SAMPLES = 10
# A smaller change, as a share of the usual level, is none.
_NOISE = 0.15


class _Move(NamedTuple):
    contribution: float
    level: float


def subject_among(
    services: Collection[Service], symptom: Symptom, snapshot: Snapshot
) -> Service | None:
    """Of the services that moved the sum most, the outermost: the diagnosis goes inward from it.

    If none is seen to have moved, only one that leads to all the others can speak for them.
    """
    moves = dict.fromkeys(sorted(services), _Move(0.0, 0.0))
    for kpi in snapshot.series:
        if kpi.service in moves and kpi.signal == symptom.signal:
            moves[kpi.service] = max(moves[kpi.service], _move(kpi, symptom, snapshot))
    least = _COMPARABLE * max(each.contribution for each in moves.values())
    moved = {service: each for service, each in moves.items() if each.contribution >= least}
    called = {callee for caller, callee in snapshot.graph.calls if caller in moved}
    if not least:
        outermost = moved.keys() - called
        return min(outermost) if len(outermost) == 1 and symptom.signal != "up" else None
    # Where no call is known, a caller still takes longer than what it waits for.
    return max(moved, key=lambda service: (service not in called, moved[service].level))


def moving_with(values: Values, symptom: Symptom, snapshot: Snapshot) -> list[Service]:
    """The services whose latency or errors, whichever the rule tests, moved as its series did."""
    if snapshot.signal(symptom.signal or "").role not in _OF_REQUESTS:
        return []
    worsening = -values if symptom.falls else values
    return [
        kpi.service
        for kpi, own in snapshot.series.items()
        if kpi.signal == symptom.signal
        and snapshot.kind(kpi.service) is ComponentKind.SERVICE
        and not kpi.caller
        and _correlation(own, worsening) >= _ALIKE
    ]


def _move(kpi: Kpi, symptom: Symptom, snapshot: Snapshot) -> _Move:
    values = snapshot.series[kpi]
    level = _median(values[snapshot.times >= min(symptom.fired_at, snapshot.times[-1])])
    usual = _median(values[: len(values) // 2])
    rise = level - usual if abs(level - usual) > _NOISE * usual else 0.0
    if snapshot.signal(kpi.signal).role not in _OF_REQUESTS:
        return _Move(-rise if symptom.falls else rise, level)
    traffic = snapshot.series.get(kpi._replace(signal="traffic"))
    return _Move(rise * (1.0 if traffic is None else _median(traffic)), level)


def _median(values: Values) -> float:
    seen = values[np.isfinite(values)]
    return float(np.median(seen)) if len(seen) else 0.0


def _correlation(first: Values, second: Values) -> float:
    both = np.isfinite(first) & np.isfinite(second)
    if both.sum() < _FEWEST_SAMPLES or not (np.ptp(first[both]) and np.ptp(second[both])):
        return 0.0
    return float(np.corrcoef(first[both], second[both])[0, 1])
