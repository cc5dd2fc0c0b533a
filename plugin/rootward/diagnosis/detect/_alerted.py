"""The series that the alerts are about, and the direction in which each is bad."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootward.diagnosis.detect._roles import ROLES, Role, role_of
from rootward.model import Family, Kpi, Snapshot, Symptom, family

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
    if family(kpi.signal) not in (Family.TRAFFIC, Family.OTHER):
        return False
    values = snapshot.series[kpi][snapshot.times <= symptom.fired_at]
    values = values[np.abs(values) < 1e100]
    if len(values) <= _LAST_FEW:
        return False
    return bool(np.median(values[-_LAST_FEW:]) < np.quantile(values[: len(values) // 2], 0.1))


def alerted_series(snapshot: Snapshot) -> dict[Kpi, AlertedSeries]:
    """The series that the alerts name, and the others of the same kind."""
    kinds = {
        (symptom.service, kind)
        for symptom in snapshot.symptoms
        for kind in _families(symptom, snapshot)
        if kind is not Family.OTHER and not symptom.falls
    }
    alike = (kpi for kpi in snapshot.series if (kpi.service, family(kpi.signal)) in kinds)
    found = {
        kpi: AlertedSeries(ROLES[family(kpi.signal)], falls=family(kpi.signal) is Family.UP)
        for kpi in sorted(alike, key=repr)
    }
    for symptom in snapshot.symptoms:
        kpi, role = symptom.kpi, role_of(symptom)
        if kpi and role and kpi in snapshot.series and (symptom.falls or role is Role.OTHER):
            found[kpi] = AlertedSeries(role, symptom.falls)
    return found


def _families(symptom: Symptom, snapshot: Snapshot) -> list[Family]:
    """An alert whose signal tells nothing is taken to be about what callers notice."""
    kind = family(symptom.signal or "")
    is_telling = kind is not Family.OTHER or symptom.kpi in snapshot.series
    return [kind] if is_telling else [Family.LATENCY, Family.ERRORS]
