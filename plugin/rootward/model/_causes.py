"""Private: when two suspects are the same cause."""

from datetime import timedelta

from rootward.model._report import Suspect

# Alerts with different rules see one onset through different windows and steps.
_SAME_ONSET = timedelta(minutes=10)

Identity = tuple[str | None, ...]


def identity(suspect: Suspect | None) -> Identity:
    """What is blamed, however and whenever it broke. Empty for no suspect."""
    if suspect is None:
        return ()
    if suspect.node:
        return suspect.kind, suspect.node, suspect.slice.get("mountpoint")
    return suspect.kind, suspect.service, suspect.namespace


def began_together(a: Suspect, b: Suspect) -> bool:
    return abs(a.onset - b.onset) <= _SAME_ONSET
