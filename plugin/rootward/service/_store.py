"""Reads and writes of incidents, each within the caller's transaction."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Incident, Receipt, Report, Truth
from rootward.service._schema import deliveries, episodes, incidents, models, snapshots


@dataclass(frozen=True)
class Record:
    """An incident, and how far the work on it has come."""

    number: int
    incident: Incident
    report: Report | None
    revision: int
    alerts_diagnosed: int
    truncated: int
    truth: Truth | None = None


@dataclass(frozen=True)
class Delivery:
    """What one exporter has made of one incident."""

    # The incident's revision that the outside shows; 0 before the first success.
    revision: int = 0
    receipt: Receipt | None = None
    # The number of the retry that is waiting in the queue; 0 when none is.
    retry: int = 0
    error: str | None = None


def find(connection: sa.Connection, incident_id: str) -> Record | None:
    found = _records(connection, incidents.select().where(incidents.c.id == incident_id))
    return found[0] if found else None


def newest(connection: sa.Connection, limit: int, before: int | None = None) -> list[Record]:
    query = incidents.select().order_by(incidents.c.number.desc()).limit(limit)
    if before is not None:
        query = query.where(incidents.c.number < before)
    return _records(connection, query)


def count_firing(connection: sa.Connection) -> int:
    query = sa.select(sa.func.count()).where(incidents.c.resolved_at.is_(None))
    return connection.execute(query).scalar_one()


def mark_diagnosed(connection: sa.Connection, incident: Incident) -> None:
    update = incidents.update().where(incidents.c.id == incident.id)
    connection.execute(update.values(alerts_diagnosed=len(incident.alerts)))


def save_report(
    connection: sa.Connection, incident_id: str, report: Report, snapshot: bytes
) -> None:
    revise(connection, incident_id, report=report.model_dump_json())
    put(connection, snapshots, incident_id=incident_id, packed=snapshot)


def save_truth(connection: sa.Connection, incident_id: str, truth: Truth) -> None:
    update = incidents.update().where(incidents.c.id == incident_id)
    connection.execute(update.values(truth=truth.model_dump_json()))


def revise(connection: sa.Connection, incident_id: str, **values: Any) -> None:
    """Change an incident in a way that the exporters have to catch up with."""
    update = incidents.update().where(incidents.c.id == incident_id)
    connection.execute(update.values(revision=incidents.c.revision + 1, **values))


def packed_snapshot(connection: sa.Connection, incident_id: str) -> bytes:
    query = sa.select(snapshots.c.packed).where(snapshots.c.incident_id == incident_id)
    return bytes(connection.execute(query).scalar_one())


def deliveries_of(connection: sa.Connection, incident_id: str) -> dict[str, Delivery]:
    rows = connection.execute(deliveries.select().where(deliveries.c.incident_id == incident_id))
    return {
        row["exporter"]: Delivery(**{field.name: row[field.name] for field in fields(Delivery)})
        for row in rows.mappings()
    }


def save_delivery(
    connection: sa.Connection, incident_id: str, exporter: str, delivery: Delivery
) -> None:
    put(connection, deliveries, incident_id=incident_id, exporter=exporter, **asdict(delivery))


def packed_model(connection: sa.Connection, name: str) -> bytes | None:
    packed = connection.scalar(sa.select(models.c.packed).where(models.c.name == name))
    return None if packed is None else bytes(packed)


def save_model(connection: sa.Connection, name: str, packed: bytes, now: float) -> None:
    put(connection, models, name=name, packed=packed, fitted_at=now)


def put(connection: sa.Connection, table: sa.Table, **row: Any) -> None:
    """Insert a row, or overwrite the one with its key. Writers take turns, so this cannot race."""
    same_key = [column == row[column.name] for column in table.primary_key]
    if not connection.execute(table.update().where(*same_key).values(row)).rowcount:
        connection.execute(table.insert().values(row))


def _records(connection: sa.Connection, query: sa.Select[Any]) -> list[Record]:
    rows = connection.execute(query).mappings().all()
    alerts = defaultdict(list)
    for incident_id, alert in connection.execute(
        sa.select(episodes.c.incident_id, episodes.c.alert)
        .where(episodes.c.incident_id.in_([row["id"] for row in rows]))
        .order_by(episodes.c.starts_at_ms, episodes.c.fingerprint)
    ):
        alerts[incident_id].append(Alert.model_validate_json(alert))
    return [_record(dict(row), alerts[row["id"]]) for row in rows]


def _record(row: Mapping[str, Any], alerts: Sequence[Alert]) -> Record:
    resolved = row["resolved_at"] is not None
    return Record(
        number=row["number"],
        incident=Incident(
            id=row["id"],
            status="resolved" if resolved else "firing",
            alerts=tuple(alerts),
            opened_at=datetime.fromtimestamp(row["opened_at"], UTC),
            resolved_at=datetime.fromtimestamp(row["resolved_at"], UTC) if resolved else None,
            merged_into=row["merged_into"],
        ),
        report=Report.model_validate_json(row["report"]) if row["report"] else None,
        revision=row["revision"],
        alerts_diagnosed=row["alerts_diagnosed"],
        truncated=row["truncated"],
        truth=Truth.model_validate_json(row["truth"]) if row["truth"] else None,
    )
