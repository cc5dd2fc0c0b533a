"""Finds the earlier incidents that had the same cause as a given one."""

import json
from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.model import Incident, PastIncident, Report, Suspect, Truth, identity
from rootward.service.store._incidents import IncidentRecord
from rootward.service.store._schema import incidents

_MOST_FOUND = 3
# No index covers a report's cause, and this runs for every message, so the search is bounded.
_MOST_SEARCHED = 2000
_MOST_PARSED = 50


def with_seen_before(connection: sa.Connection, record: IncidentRecord) -> Incident:
    """The record's incident, with the latest earlier ones of its cause, mechanism and scope."""
    report = record.report
    if report is None or not report.causes or record.incident.merged_into:
        return record.incident
    cause, found = report.causes[0], []
    for row in connection.execute(_candidates(record.number, cause)).all():
        past = Report.model_validate_json(row.report)
        if past.has_scope_of(report) and any(_is_alike(cause, each) for each in past.causes):
            truth = Truth.model_validate_json(row.truth) if row.truth else None
            opened_at = datetime.fromtimestamp(row.opened_at, UTC)
            found.append(
                PastIncident(id=row.id, opened_at=opened_at, feedback=_feedback(truth, past))
            )
        if len(found) == _MOST_FOUND:
            break
    return record.incident.model_copy(update={"seen_before": tuple(found)})


def _candidates(number: int, cause: Suspect) -> sa.Select[tuple[str, float, str, str | None]]:
    """The incidents whose report has the words that a match must have, newest first."""
    column = incidents.c
    is_node = cause.node and "node" in cause.slice
    fields = {"verdict": "cause", "node" if is_node else "service": cause.node or cause.service}
    if cause.mechanism:
        fields["mechanism"] = cause.mechanism
    words = (f'"{key}":{json.dumps(value, ensure_ascii=False)}' for key, value in fields.items())
    return (
        sa.select(column.id, column.opened_at, column.report, column.truth)
        .where(column.number.between(number - _MOST_SEARCHED, number - 1))
        .where(column.merged_into.is_(None))
        .where(*(column.report.contains(word, autoescape=True) for word in words))
        .order_by(column.number.desc())
        .limit(_MOST_PARSED)
    )


def _is_alike(a: Suspect, b: Suspect) -> bool:
    return identity(a) == identity(b) and a.mechanism == b.mechanism


def _feedback(truth: Truth | None, report: Report) -> str:
    if truth is None:
        return ""
    if truth.kind == "quiet":
        answer = "Nothing was wrong"
    elif truth.is_among_first(1, report):
        answer = "Confirmed"
    else:
        answer = f"It was {truth.service or 'something else'}"
    return f"{answer}: {truth.fault}" if truth.fault else f"{answer}."
