"""What people say was the true cause, and the list of incidents that counts their answers."""

from calendar import monthrange
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from pydantic import AwareDatetime, BaseModel

from rootward.model.report import Report, Suspect

LONGEST_NOTE = 2000
OUTCOMES = ("right", "listed", "wrong")
# The outcome of feedback that no diagnosis came before.
UNJUDGED = "unjudged"


class Truth(BaseModel, frozen=True):
    """`quiet` means that nothing was wrong, and `faint` that the metrics hardly show the fault.

    `service` may also be a node, or `namespace/name` as reports spell it. Without a namespace, it
    stands for a service of that name in any. Case does not matter in names.
    """

    kind: Literal["fault", "faint", "quiet"] = "fault"
    service: str | None = None
    namespace: str | None = None
    fault: str | None = None
    began: AwareDatetime | None = None

    def is_among_first(self, count: int, report: Report) -> bool:
        """Whether it is one of the report's first `count` suspects."""
        return any(map(self.names, report.suspects[:count]))

    def names(self, suspect: Suspect) -> bool:
        if suspect.node:
            return _alike(self.service, suspect.node)
        if self.namespace and suspect.namespace and not _alike(self.namespace, suspect.namespace):
            return False
        names = suspect.service, f"{suspect.namespace}/{suspect.service}"
        return any(_alike(self.service, name) for name in names)


@dataclass(frozen=True)
class ShownAnswer:
    """A report as an incident showed it from `at` on. One with `recovered_at` is a recovery."""

    # None for the last report of a release that kept no record.
    at: datetime | None
    report: Report


@dataclass(frozen=True)
class FeedbackEntry:
    """One answer, given on the page of `incident_id`. A later answer has a higher `number`."""

    number: int
    incident_id: str
    truth: Truth
    # None for an answer from a release that stored no time.
    given_at: datetime | None
    is_withdrawn: bool
    # Whether it came from a page that did not show the answer before it yet.
    is_from_stale_page: bool


@dataclass(frozen=True)
class IncidentFilter:
    """An incident must meet every field that is set. It opened from `since` to before `until`."""

    text: str = ""
    status: str = ""
    # A report's verdict, or `pending` for an incident without a report.
    verdict: str = ""
    cause: str = ""
    # One of `OUTCOMES`, `given` or `none`.
    feedback: str = ""
    since: datetime | None = None
    until: datetime | None = None


@dataclass(frozen=True)
class RecurringCause:
    name: str
    incidents: int
    last_day: date


@dataclass(frozen=True)
class MonthlyOutcomes:
    first_day: date
    outcomes: Counter[str]

    @property
    def last_day(self) -> date:
        return self.first_day.replace(day=monthrange(self.first_day.year, self.first_day.month)[1])


@dataclass(frozen=True)
class ListOverview:
    """Of the incidents that match a filter. `months` are those with an outcome, newest first."""

    incidents: int
    causes: list[RecurringCause]
    # Set if `causes` are only the recent ones.
    causes_since: date | None
    months: list[MonthlyOutcomes]

    @property
    def outcomes(self) -> Counter[str]:
        return sum((month.outcomes for month in self.months), Counter())


def current_truth(entries: Sequence[FeedbackEntry]) -> Truth | None:
    """The last entry that is not withdrawn, with the notes of all that agree with it."""
    standing = [entry.truth for entry in entries if not entry.is_withdrawn]
    if not standing:
        return None
    last = standing[-1]
    notes = dict.fromkeys(each.fault for each in standing if each.fault and _agree(each, last))
    return last.model_copy(update={"fault": "\n".join(notes) or None})


def first_outcome(
    shown: Sequence[ShownAnswer], entries: Sequence[FeedbackEntry], truth: Truth
) -> str:
    """That of the first diagnosis, unless it came after the responders had named the cause."""
    first = next((each for each in shown if each.report.verdict != "no_data"), None)
    told_at = next(each.given_at for each in entries if not each.is_withdrawn)
    if first is None or (first.at and (told_at is None or told_at < first.at)):
        return UNJUDGED
    return outcome_of(first.report, truth)


def outcome_of(report: Report, truth: Truth) -> str:
    """`right` for the first suspect or rightly no cause, `listed` for a later one, or `wrong`."""
    if truth.kind == "quiet":
        return "wrong" if report.verdict == "cause" else "right"
    if truth.is_among_first(1, report):
        return "right"
    return "listed" if truth.is_among_first(len(report.suspects), report) else "wrong"


def _agree(a: Truth, b: Truth) -> bool:
    """Whether both name one cause, with or without its namespace, or both name none."""
    short, long = sorted(((each.service or "").casefold() for each in (a, b)), key=len)
    return f"/{long}".endswith(f"/{short}")


def _alike(given: str | None, name: str) -> bool:
    return given is not None and given.casefold() == name.casefold()
