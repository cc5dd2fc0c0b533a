"""Whether two incidents are one."""

from datetime import timedelta

from rootward.model import Report, Suspect

# Alerts with different rules see one onset through different windows and steps.
_SAME_ONSET = timedelta(minutes=10)


def same_cause(a: Report, b: Report) -> bool:
    """Whether both diagnoses are sure of the same cause, beginning at about the same time.

    Each has already aligned that cause with its own symptom. Alerts that merely fire together,
    those of different clusters, and those without a clear cause, stay apart.
    """
    if not (a.verdict == b.verdict == "cause" and a.suspects and b.suspects):
        return False
    if not a.has_scope_of(b):
        return False
    first, second = a.suspects[0], b.suspects[0]
    return _identity(first) == _identity(second) and abs(first.onset - second.onset) <= _SAME_ONSET


def _identity(suspect: Suspect) -> tuple[str | None, ...]:
    if suspect.kind == "node":
        return suspect.kind, suspect.slice.get("node"), suspect.slice.get("mountpoint")
    return suspect.kind, suspect.service, suspect.namespace
