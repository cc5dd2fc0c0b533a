"""Whether two incidents are one."""

from rootward.model import Report, began_together, identity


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
    return identity(first) == identity(second) and began_together(first, second)
