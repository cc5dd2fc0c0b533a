"""The series that the alerts are about, and the direction in which each is bad."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootward.model import MAX_VALUE, Kpi, Role, Service, Snapshot, Symptom

# The samples before an alert that show which way its series went.
_LAST_FEW = 3


class AlertedSeries(NamedTuple):
    role: Role
    falls: bool


def with_directions(snapshot: Snapshot) -> Snapshot:
    """Where the rule is unknown, the series tells whether it fired on too much or too little."""
    symptoms = (replace(s, falls=True) if _fell(s, snapshot) else s for s in snapshot.symptoms)
    return replace(snapshot, symptoms=tuple(symptoms))


def _fell(symptom: Symptom, snapshot: Snapshot) -> bool:
    kpi = symptom.kpi
    if symptom.query or kpi is None or kpi not in snapshot.series:
        return False
    if snapshot.signal(kpi.signal).role not in (Role.TRAFFIC, Role.OTHER):
        return False
    values = snapshot.series[kpi][snapshot.times <= symptom.fired_at]
    values = values[np.abs(values) < MAX_VALUE]
    if len(values) <= _LAST_FEW:
        return False
    return bool(np.median(values[-_LAST_FEW:]) < np.quantile(values[: len(values) // 2], 0.1))


def role_of(symptom: Symptom, snapshot: Snapshot) -> Role | None:
    """Too little traffic is no surge, so it counts as a signal of unknown meaning."""
    if not symptom.signal:
        return None
    role = snapshot.signal(symptom.signal).role
    return Role.OTHER if symptom.falls and role is Role.TRAFFIC else role


def alerted_series(snapshot: Snapshot) -> dict[Kpi, AlertedSeries]:
    """The series that the alerts name, and those of the same component that mean the same."""
    wanted = {
        (symptom.service, *meaning)
        for symptom in snapshot.symptoms
        if not symptom.falls
        for meaning in _meanings(symptom, snapshot)
    }
    found, named_kpis = {}, {symptom.kpi for symptom in snapshot.symptoms}
    services = {symptom.service for symptom in snapshot.symptoms}
    for kpi in sorted((kpi for kpi in snapshot.series if kpi.service in services), key=repr):
        signal = snapshot.signal(kpi.signal)
        if (kpi.service, signal.role, signal.mechanism) in wanted and (
            signal.bad != "never" or kpi in named_kpis
        ):
            found[kpi] = AlertedSeries(signal.role, falls=signal.bad == "low")
    for symptom in snapshot.symptoms:
        named, role = symptom.watched, role_of(symptom, snapshot)
        if named and role and named in snapshot.series and (symptom.falls or role is Role.OTHER):
            found[named] = AlertedSeries(role, symptom.falls)
    return found


def ownerless_series(snapshot: Snapshot) -> set[Service]:
    """The names that only hold the series of an alert about no component. None can break."""
    kpis = (each.watched for each in snapshot.symptoms if not each.service)
    return {kpi.service for kpi in kpis if kpi and kpi in snapshot.series}


def _meanings(symptom: Symptom, snapshot: Snapshot) -> list[tuple[Role, str | None]]:
    """An alert whose signal tells nothing is taken to be about what callers notice."""
    signal = snapshot.signal(symptom.signal or "")
    if signal.role is not Role.OTHER:
        return [(signal.role, signal.mechanism)]
    return [] if symptom.kpi in snapshot.series else [(Role.LATENCY, None), (Role.ERRORS, None)]
