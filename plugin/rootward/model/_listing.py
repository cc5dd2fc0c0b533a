"""Private: what the list of incidents is asked for, and the totals that it shows."""

from dataclasses import dataclass
from datetime import date, datetime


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
