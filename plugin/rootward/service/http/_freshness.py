"""When an incident's next diagnosis is due."""

import time
from collections.abc import Callable, Collection
from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.service.store import Database, IncidentRecord, incidents

# Gives the time at which the first job of some incidents is due, or None if they have no job.
NextDue = Callable[[Collection[str]], float | None]


def next_diagnosis(
    database: Database, record: IncidentRecord, next_due: NextDue
) -> datetime | None:
    """Those of merged incidents count too, since their report may become the one that is shown."""
    merged = sa.select(incidents.c.id).where(incidents.c.merged_into == record.incident.id)
    with database.reading() as connection:
        ids = {record.incident.id, *connection.scalars(merged)}
    if (due := next_due(ids)) is None:
        return None
    report = record.report
    is_answered = report and report.verdict != "no_data" and not report.partial
    is_left = record.incident.resolved_at or record.incident.unheard_since
    if is_left and is_answered and due > time.time():
        return None  # The job stays in its queue, but will do nothing.
    return datetime.fromtimestamp(due, UTC)
