"""The ways in which a service can be unwell, which differ in how they spread."""

from enum import StrEnum

from rootward.model import Family, Symptom, family


class Aspect(StrEnum):
    LATENCY = "latency"
    ERRORS = "errors"
    RESOURCE = "resource"
    SURGE = "surge"
    OUTAGE = "outage"
    OTHER = "other"  # Only what an alert complains of, such as a backlog or too few orders.


ASPECTS = {
    Family.ERRORS: Aspect.ERRORS,
    Family.LATENCY: Aspect.LATENCY,
    Family.CPU: Aspect.RESOURCE,
    Family.MEMORY: Aspect.RESOURCE,
    Family.OTHER: Aspect.RESOURCE,
    Family.TRAFFIC: Aspect.SURGE,
    Family.UP: Aspect.OUTAGE,
}
# What a process reports for as long as it lives.
VITAL = (Family.CPU, Family.MEMORY, Family.UP)


def aspect_of(symptom: Symptom) -> Aspect | None:
    if not symptom.signal:
        return None
    kind = family(symptom.signal)
    is_unknown = kind is Family.OTHER or (symptom.falls and kind is Family.TRAFFIC)
    return Aspect.OTHER if is_unknown else ASPECTS[kind]
