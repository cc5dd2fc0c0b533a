"""Compares one report with what really happened."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lab.monitoring.rules import PENDING_SECONDS, WINDOW_SECONDS
from lab.truth import Culprit, Injection

# The keys of a slice that name the component itself, and not a part of it.
_NAMING_KEYS = ("node", "mountpoint", "queue", "target")


class Grade(NamedTuple):
    """`has_cause` is false for a false alarm, where any claim of a cause is wrong."""

    has_cause: bool
    cause_first: bool = False
    right_mechanism: bool = False
    sure_and_wrong: bool = False
    normal_during_fault: bool = False

    @property
    def is_miss(self) -> bool:
        return self.sure_and_wrong or (self.has_cause and not self.right_mechanism)


def injection_at(fired: float, injections: Sequence[Injection]) -> Injection | None:
    """The fault that an alert which started at `fired` is about, if any."""
    pending = fired - PENDING_SECONDS
    # A rule's window still holds a fault for a while after its repair.
    active = (each for each in injections if each.start <= pending <= each.end + WINDOW_SECONDS)
    return max(active, key=lambda each: each.start, default=None)


def grade(report: Mapping[str, Any], culprits: Sequence[Culprit]) -> Grade:
    """Grade a report in its JSON form."""
    verdict = report["verdict"]
    if not culprits:
        return Grade(has_cause=False, sure_and_wrong=verdict == "cause")
    first = report["suspects"][:1] if verdict in ("cause", "unclear") else []
    named = [(s, culprit) for s in first for culprit in culprits if is_culprit(s, culprit)]
    return Grade(
        has_cause=True,
        cause_first=bool(named),
        right_mechanism=any(s.get("mechanism") in culprit.mechanisms for s, culprit in named),
        sure_and_wrong=verdict == "cause" and not named,
        normal_during_fault=verdict == "normal",
    )


def is_culprit(suspect: Mapping[str, Any], culprit: Culprit) -> bool:
    names = {suspect["service"], *(suspect["slice"].get(key) for key in _NAMING_KEYS)}
    return suspect["kind"] in culprit.kinds and not names.isdisjoint(culprit.names)
