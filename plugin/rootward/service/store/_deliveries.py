"""Reads and writes of each exporter's delivery state, within the caller's transaction."""

import time
from collections.abc import Collection
from dataclasses import asdict, dataclass, fields

import sqlalchemy as sa

from rootward.model import Receipt
from rootward.service.store._schema import deliveries
from rootward.service.store._upsert import upsert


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
