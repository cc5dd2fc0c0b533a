"""The record of the answers that each incident has shown."""

import time
from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.model import Report
from rootward.model.feedback import ShownAnswer
from rootward.model.report import blamed, identity
from rootward.service.store.schema import answers, incidents


def answers_of(connection: sa.Connection, incident_id: str) -> list[ShownAnswer]:
    """The first answer, and then one for each revision, recovery and relapse. Oldest first."""
    query = answers.select().where(answers.c.incident_id == incident_id)
    return [
        ShownAnswer(
            None if row.shown_at is None else datetime.fromtimestamp(row.shown_at, UTC),
            Report.model_validate_json(row.report),
        )
        for row in connection.execute(query.order_by(answers.c.number))
    ]


def record_answer(connection: sa.Connection, incident_id: str) -> None:
    """Add the incident's report to the record, unless it only rewords the last one.

    Call this once a transaction has settled on the report. A merge may replace one that was just
    saved, which nobody has then seen.
    """
    last = sa.select(answers.c.report).where(answers.c.incident_id == incident_id)
    last = last.order_by(answers.c.number.desc()).limit(1)
    query = sa.select(incidents.c.report, last.scalar_subquery())
    shown, recorded = connection.execute(query.where(incidents.c.id == incident_id)).one()
    if shown != recorded and (recorded is None or _claim(shown) != _claim(recorded)):
        row = {"incident_id": incident_id, "shown_at": time.time(), "report": shown}
        connection.execute(answers.insert(), row)


def _claim(stored: str) -> tuple[object, ...]:
    report = Report.model_validate_json(stored)
    return report.verdict, {*map(identity, blamed(report))}, report.recovered_at is None
