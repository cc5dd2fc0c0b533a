"""Reads and writes of responders' feedback, of deliveries and of learned models.

An answer stays with the incident on whose page it was given, and is never overwritten. Merged
incidents share their answers, and the `truth` column of each holds what these come to.
"""

import time
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime

import sqlalchemy as sa

from rootward.model import Receipt, Truth
from rootward.model.feedback import FeedbackEntry, current_truth, first_outcome
from rootward.service.store.answers import answers_of
from rootward.service.store.listings import list_answer
from rootward.service.store.schema import ROOT, deliveries, feedback, incidents, models, upsert

# The name under which the KPI clusters are stored.
KPI_CLUSTERS = "kpi_clusters"


def feedback_of(connection: sa.Connection, incident_id: str) -> list[FeedbackEntry]:
    """The answers on the incident and on those that it is merged with, oldest first."""
    query = sa.select(feedback).join(incidents).where(_merged_with(connection, incident_id))
    return [
        FeedbackEntry(
            row.number,
            row.incident_id,
            Truth.model_validate_json(row.truth),
            None if row.given_at is None else datetime.fromtimestamp(row.given_at, UTC),
            is_withdrawn=row.withdrawn_at is not None,
            is_from_stale_page=row.from_stale_page,
        )
        for row in connection.execute(query.order_by(feedback.c.number))
    ]


def save_truth(
    connection: sa.Connection, incident_id: str, truth: Truth, seen: int | None = None
) -> None:
    """Add an answer. `seen` is the number of the last one that its page showed, or 0 for none."""
    standing = [each for each in feedback_of(connection, incident_id) if not each.is_withdrawn]
    if standing and standing[-1].truth == truth:  # A double tap, or a repeated request.
        return
    row = {
        "incident_id": incident_id,
        "truth": truth.model_dump_json(),
        "given_at": time.time(),
        "from_stale_page": bool(standing and seen is not None and standing[-1].number > seen),
    }
    connection.execute(feedback.insert(), row)
    refresh_truth(connection, [incident_id])


def withdraw_feedback(connection: sa.Connection, incident_id: str, number: int) -> bool:
    """Stop an answer from counting. Return whether the incident has one of that number."""
    if number not in {each.number for each in feedback_of(connection, incident_id)}:
        return False
    standing = feedback.update().where(
        feedback.c.number == number, feedback.c.withdrawn_at.is_(None)
    )
    connection.execute(standing.values(withdrawn_at=time.time()))
    refresh_truth(connection, [incident_id])
    return True


def refresh_truth(connection: sa.Connection, incident_ids: Iterable[str]) -> None:
    """Set the `truth` of these incidents and those merged with them, as after a merge or split."""
    for incident_id in set(incident_ids):
        entries = feedback_of(connection, incident_id)
        truth = current_truth(entries)
        text = truth.model_dump_json() if truth else None
        affected = _merged_with(connection, incident_id)
        if truth is None:
            affected &= incidents.c.truth.is_not(None)
        for each in connection.scalars(sa.select(incidents.c.id).where(affected)).all():
            connection.execute(incidents.update().where(incidents.c.id == each).values(truth=text))
            outcome = first_outcome(answers_of(connection, each), entries, truth) if truth else None
            list_answer(connection, each, outcome=outcome)


def _merged_with(connection: sa.Connection, incident_id: str) -> sa.ColumnElement[bool]:
    root = connection.execute(sa.select(ROOT).where(incidents.c.id == incident_id)).scalar_one()
    return sa.or_(incidents.c.id == root, incidents.c.merged_into == root)


@dataclass(frozen=True)
class Delivery:
    """The state of one incident's delivery to one exporter."""

    # The incident's last published revision; 0 before the first success.
    revision: int = 0
    receipt: Receipt | None = None
    # The number of the retry that is waiting in the queue; 0 when none is.
    retry: int = 0
    error: str | None = None


def deliveries_of(connection: sa.Connection, incident_id: str) -> dict[str, Delivery]:
    rows = connection.execute(deliveries.select().where(deliveries.c.incident_id == incident_id))
    return {
        row["exporter"]: Delivery(**{field.name: row[field.name] for field in fields(Delivery)})
        for row in rows.mappings()
    }


def failed_deliveries(
    connection: sa.Connection, exporters: Collection[str]
) -> list[tuple[str, str, int]]:
    """The exporter, incident and `retry` of each that last failed, least recently tried first."""
    query = sa.select(*deliveries.c["exporter", "incident_id", "retry"]).where(
        deliveries.c.exporter.in_(exporters), deliveries.c.error.is_not(None)
    )
    rows = connection.execute(query.order_by(deliveries.c.tried_at))
    return [(row.exporter, row.incident_id, row.retry) for row in rows]


def save_delivery(
    connection: sa.Connection, incident_id: str, exporter: str, delivery: Delivery
) -> None:
    key = {"incident_id": incident_id, "exporter": exporter}
    upsert(connection, deliveries, **key, **asdict(delivery), tried_at=time.time())


def packed_model(connection: sa.Connection, name: str) -> bytes | None:
    packed = connection.scalar(sa.select(models.c.packed).where(models.c.name == name))
    return None if packed is None else bytes(packed)


def save_model(connection: sa.Connection, name: str, packed: bytes, now: float) -> None:
    upsert(connection, models, name=name, packed=packed, fitted_at=now)
