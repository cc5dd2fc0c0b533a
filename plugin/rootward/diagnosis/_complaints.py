"""Which series the alerts complain of, and in which direction."""

from typing import NamedTuple

from rootward.diagnosis._aspects import ASPECTS, Aspect, aspect_of
from rootward.model import Family, Kpi, Snapshot, family


class Complaint(NamedTuple):
    aspect: Aspect
    falls: bool


def complaints(snapshot: Snapshot) -> dict[Kpi, Complaint]:
    """The series that the alerts name, and the others of the same kind."""
    kinds = {
        (symptom.service, kind)
        for symptom in snapshot.symptoms
        for kind in (
            [family(symptom.signal)] if symptom.signal else [Family.LATENCY, Family.ERRORS]
        )
        if kind is not Family.OTHER and not symptom.falls
    }
    alike = (kpi for kpi in snapshot.series if (kpi.service, family(kpi.signal)) in kinds)
    found = {
        kpi: Complaint(ASPECTS[family(kpi.signal)], falls=family(kpi.signal) is Family.UP)
        for kpi in sorted(alike, key=repr)
    }
    for symptom in snapshot.symptoms:
        kpi, aspect = symptom.kpi, aspect_of(symptom)
        if kpi and aspect and kpi in snapshot.series and (symptom.falls or aspect is Aspect.OTHER):
            found[kpi] = Complaint(aspect, symptom.falls)
    return found
