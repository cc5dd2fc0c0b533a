"""Which messages each outage touched, and what they say in the end."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple

from lab.monitoring.rules import WINDOW_SECONDS
from lab.scoring.grades import grade, injection_at, is_culprit
from lab.truth import Injection

Ending = Literal["right", "unsure", "wrong", "stale", "link"]

# An onset is known to a sample or two.
_ONSET_SLACK = 5.0


class FinalMessage(NamedTuple):
    """The last text of a message, and its incident as the API gives it."""

    text: str
    incident: Mapping[str, Any]


class OutageResult(NamedTuple):
    injection: Injection
    messages: list[tuple[Ending, FinalMessage]]

    @property
    def has_one_message(self) -> bool:
        return len(self.messages) == 1

    @property
    def is_stale(self) -> bool:
        return any(ending == "stale" for ending, _ in self.messages)

    @property
    def is_wrong(self) -> bool:
        return any(ending == "wrong" for ending, _ in self.messages)

    @property
    def is_right(self) -> bool:
        endings = {ending for ending, _ in self.messages}
        return endings - {"link"} == {"right"}


def judge(injections: Sequence[Injection], messages: Sequence[FinalMessage]) -> list[OutageResult]:
    """An outage touches each message whose incident has one of its alerts."""
    results = {each: OutageResult(each, []) for each in injections}
    for message in messages:
        starts = (_seconds(alert["starts_at"]) for alert in message.incident["alerts"])
        touching = {each for start in starts if (each := injection_at(start, injections))}
        for each in touching:
            is_stale = _is_about_another(message, each, injections, touching)
            results[each].messages.append(
                ("stale" if is_stale else _ending(message, each), message)
            )
    return list(results.values())


def _ending(message: FinalMessage, outage: Injection) -> Ending:
    if message.incident["merged_into"]:
        return "link"
    graded = grade(message.incident["report"], outage.culprits)
    if graded.sure_and_wrong:
        return "wrong"
    return "right" if graded.cause_first or not graded.has_cause else "unsure"


def _is_about_another(
    message: FinalMessage,
    outage: Injection,
    injections: Sequence[Injection],
    touching: Collection[Injection],
) -> bool:
    """Whether its onset lies in another kind of fault, which it names or has alerts of."""
    suspects = message.incident["report"]["suspects"]
    if message.incident["merged_into"] or not suspects:
        return False
    onset = _seconds(suspects[0]["onset"])
    during = (e for e in injections if e.start - _ONSET_SLACK <= onset <= e.end + WINDOW_SECONDS)
    other = max(during, key=lambda each: each.start, default=None)
    if other is None or _kind(other) == _kind(outage):
        return False
    return other in touching or any(is_culprit(suspects[0], each) for each in other.culprits)


def _kind(injection: Injection) -> tuple[str, str]:
    return injection.fault, injection.target


def _seconds(moment: str) -> float:
    return datetime.fromisoformat(moment).timestamp()


def describe(results: Sequence[OutageResult]) -> list[str]:
    """A line for each outage and each of its messages, and the totals."""
    lines = []
    for injection, messages in results:
        count = f"{len(messages)} message{'s' * (len(messages) != 1)}"
        lines.append(f"{injection.fault} on {injection.target}: {count}")
        lines += [f"  {ending:6} {message.text}" for ending, message in messages]
    totals = {
        "With one message": sum(each.has_one_message for each in results),
        "With a stale one": sum(each.is_stale for each in results),
        "With the right answer in each": sum(each.is_right for each in results),
    }
    return [*lines, "", *(f"{name}: {n} of {len(results)} outages." for name, n in totals.items())]
