"""What people say was the true cause, and the list of incidents that counts their answers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from pydantic import AwareDatetime, BaseModel

from rootward.model.report import Report, Suspect

OUTCOMES = ("right", "listed", "wrong")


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
        return any(map(self._is, report.suspects[:count]))

    def _is(self, suspect: Suspect) -> bool:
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
    since: datetime | None = None
    until: datetime | None = None


@dataclass(frozen=True)
class RecurringCause:
    name: str
    incidents: int
    last_opened_at: datetime


@dataclass(frozen=True)
class ListOverview:
    """The causes of several incidents from `since` on, and how many reports had each outcome."""

    since: date
    causes: list[RecurringCause]
    outcomes: dict[str, int]


def current_truth(entries: Sequence[FeedbackEntry]) -> Truth | None:
    """The last answer that is not withdrawn, with the notes of all such answers, one a line."""
    standing = [entry.truth for entry in entries if not entry.is_withdrawn]
    if not standing:
        return None
    notes = dict.fromkeys(truth.fault for truth in standing if truth.fault)
    return standing[-1].model_copy(update={"fault": "\n".join(notes) or None})


def outcome_of(report: Report, truth: Truth) -> str:
    """`right` for the first suspect or rightly no cause, `listed` for a later one, or `wrong`."""
    if truth.kind == "quiet":
        return "wrong" if report.verdict == "cause" else "right"
    if truth.is_among_first(1, report):
        return "right"
    return "listed" if truth.is_among_first(len(report.suspects), report) else "wrong"


def _alike(given: str | None, name: str) -> bool:
    return given is not None and given.casefold() == name.casefold()
