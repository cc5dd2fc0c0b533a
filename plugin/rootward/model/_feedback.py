"""Private: responders' answers about an incident, and how a report fares against them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from rootward.model._report import Report
from rootward.model._truth import Truth

OUTCOMES = ("right", "listed", "wrong")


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
