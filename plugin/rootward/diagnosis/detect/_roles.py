"""The roles of signals, which differ in how their anomalies spread."""

from enum import StrEnum

from rootward.model import Family, Symptom, family


class Role(StrEnum):
    LATENCY = "latency"
    ERRORS = "errors"
    SATURATION = "resource"
    TRAFFIC = "surge"
    AVAILABILITY = "outage"
    OTHER = "other"  # Only an alerted series, such as a backlog or too few orders.


ROLES = {
    Family.ERRORS: Role.ERRORS,
    Family.LATENCY: Role.LATENCY,
    Family.CPU: Role.SATURATION,
    Family.MEMORY: Role.SATURATION,
    Family.OTHER: Role.SATURATION,
    Family.TRAFFIC: Role.TRAFFIC,
    Family.UP: Role.AVAILABILITY,
}
# What a process reports for as long as it lives.
VITAL = (Family.CPU, Family.MEMORY, Family.UP)


def role_of(symptom: Symptom) -> Role | None:
    if not symptom.signal:
        return None
    kind = family(symptom.signal)
    is_unknown = kind is Family.OTHER or (symptom.falls and kind is Family.TRAFFIC)
    return Role.OTHER if is_unknown else ROLES[kind]
