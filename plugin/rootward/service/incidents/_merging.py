"""Merges incidents that have the same cause, so that an alert storm gives one message."""

from dataclasses import dataclass

import sqlalchemy as sa

from rootward.diagnosis import same_cause
from rootward.model import Report
from rootward.service import store
from rootward.service.incidents._grouping import JOIN_WITHIN_SECONDS
from rootward.service.store import groups, incidents

# Each costs a comparison while all other writers wait.
_MOST_CANDIDATES = 200


@dataclass(frozen=True)
class Merge:
    """`duplicates` now point to `root`."""

    root: str
    duplicates: list[str]


def merge_by_cause(
    connection: sa.Connection, record: store.IncidentRecord, report: Report, now: float
) -> Merge | None:
    """Store the cause of an incident's new report, and merge it with another of that cause.

    `record` is the incident before that report. Run this in the transaction that saves the report:
    then of two diagnoses that end together, one sees the other before anything is posted.
    """
    incident_id, cause = record.incident.id, _cause(report)
    _update(connection, incident_id, cause=cause and cause.model_dump_json())
    other = cause and _oldest_with(connection, cause, record, now)
    if not other:
        return None
    other_number, other_id = other
    if record.report is None:
        _update(connection, incident_id, muted="shadow" if record.shadow else "merged")
    elif record.number < other_number:
        return _merge(connection, other_id, incident_id, now)
    return _merge(connection, incident_id, other_id, now)


def _cause(report: Report) -> Report | None:
    if report.verdict != "cause":
        return None
    suspects = tuple(suspect.model_copy(update={"evidence": ()}) for suspect in report.suspects)
    return Report(verdict="cause", summary="", suspects=suspects, scope=report.scope)


def _oldest_with(
    connection: sa.Connection, cause: Report, record: store.IncidentRecord, now: float
) -> tuple[int, str] | None:
    """The number and the id of the first incident that has the same cause."""
    rows = connection.execute(
        sa.select(incidents.c.number, incidents.c.id, incidents.c.cause)
        .where(incidents.c.cause.is_not(None), incidents.c.grew_at > now - JOIN_WITHIN_SECONDS)
        .where(incidents.c.merged_into.is_(None), incidents.c.id != record.incident.id)
        .where(incidents.c.muted == ("shadow" if record.shadow else None))
        .order_by(incidents.c.grew_at.desc())
        .limit(_MOST_CANDIDATES)
    )
    same = (row for row in rows if same_cause(Report.model_validate_json(row.cause), cause))
    return min(((row.number, row.id) for row in same), default=None)


def _merge(connection: sa.Connection, duplicate: str, root: str, now: float) -> Merge:
    followers = sa.select(incidents.c.id).where(incidents.c.merged_into == duplicate)
    duplicates = [duplicate, *connection.scalars(followers)]
    for each in duplicates:
        store.revise(connection, each, merged_into=root, waiting_since=None)
    # From now on, the new alerts of its groups go to the root.
    of_duplicate = groups.update().where(groups.c.incident_id == duplicate)
    connection.execute(of_duplicate.values(incident_id=root))
    _update(connection, root, grew_at=now)
    store.update_statuses(connection, [duplicate, root])
    return Merge(root, duplicates)


def _update(connection: sa.Connection, incident_id: str, **values: object) -> None:
    connection.execute(incidents.update().where(incidents.c.id == incident_id).values(values))
