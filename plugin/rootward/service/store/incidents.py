"""Reads and writes of incidents, with their alerts, reports and earlier occurrences."""

import json
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Incident, Report, Suspect, Truth
from rootward.model.alert import PastIncident
from rootward.model.report import identity
from rootward.service.store.listings import list_answer
from rootward.service.store.schema import (
    IS_UNHEARD,
    ROOT,
    episodes,
    incidents,
    snapshots,
    upsert,
)

# A merge is provisional until the first diagnosis, and until then the root does not show it.
_SHOWN_BY = sa.case((incidents.c.report.is_(None), incidents.c.id), else_=ROOT)

# Every webhook runs these, and building a statement costs more than running it.
_THIS = sa.bindparam("incident", type_=sa.Text)
_REVISE = (
    incidents.update().where(incidents.c.id == _THIS).values(revision=incidents.c.revision + 1)
)
_ENDS = (
    sa.select(sa.func.count(), sa.func.count(episodes.c.ends_at), sa.func.max(episodes.c.ends_at))
    .select_from(episodes.join(incidents))
    .where(
        (incidents.c.id == _THIS)
        | ((incidents.c.merged_into == _THIS) & incidents.c.report.is_not(None))
    )
)

_MOST_FOUND = 3
# No index covers a report's cause, and this runs for every message, so the search is bounded.
_MOST_SEARCHED = 2000
_MOST_PARSED = 50

_IDS: sa.BindParameter[list[str]] = sa.bindparam("ids", expanding=True)
_STILL_FIRING = (
    sa.select(ROOT.label("root"), incidents.c.id)
    .where(incidents.c.id.in_(_IDS) | incidents.c.merged_into.in_(_IDS))
    .where(incidents.c.report.is_not(None))
    .where(
        sa.exists().where(episodes.c.incident_id == incidents.c.id, episodes.c.ends_at.is_(None))
    )
    .order_by(incidents.c.number)
)


@dataclass(frozen=True)
class IncidentRecord:
    """An incident with its alerts, among them those of the incidents merged into it."""

    number: int
    incident: Incident
    report: Report | None
    revision: int
    truth: Truth | None = None
    # Whether it was opened in shadow mode, and so is never posted.
    shadow: bool = False


def find_incident(connection: sa.Connection, incident_id: str) -> IncidentRecord | None:
    found = read_records(connection, incidents.select().where(incidents.c.id == incident_id))
    return found[0] if found else None


def with_feedback(connection: sa.Connection) -> list[IncidentRecord]:
    """The incidents with a responder's feedback, newest first."""
    query = incidents.select().where(incidents.c.truth.is_not(None))
    return read_records(connection, query.order_by(incidents.c.number.desc()))


def shown_report(connection: sa.Connection, incident_id: str) -> Report | None:
    """The report of the incident's root."""
    root = sa.select(ROOT).where(incidents.c.id == incident_id).correlate(None).scalar_subquery()
    stored = connection.scalar(sa.select(incidents.c.report).where(incidents.c.id == root))
    return Report.model_validate_json(stored) if stored else None


def own_alerts(connection: sa.Connection, incident_id: str) -> list[Alert]:
    """The incident's alerts without those of the incidents merged into it, oldest first."""
    rows = connection.execute(
        sa.select(episodes.c.alert, episodes.c.ends_at)
        .where(episodes.c.incident_id == incident_id)
        .order_by(episodes.c.starts_at_ms, episodes.c.fingerprint)
    )
    return [_alert(text, ends_at) for text, ends_at in rows]


def packed_snapshot(connection: sa.Connection, incident_id: str) -> bytes:
    query = sa.select(snapshots.c.packed).where(snapshots.c.incident_id == incident_id)
    return bytes(connection.execute(query).scalar_one())


def still_firing_in(connection: sa.Connection, incident_ids: Collection[str]) -> list[str]:
    """For each of these roots, the newest of its incidents whose own alerts fire, if any."""
    if not incident_ids:
        return []
    rows = connection.execute(_STILL_FIRING, {"ids": sorted(incident_ids)})
    return list({row.root: row.id for row in rows}.values())


def save_report(
    connection: sa.Connection, incident_id: str, report: Report, snapshot: bytes
) -> None:
    revise(connection, incident_id, report=report.model_dump_json())
    upsert(connection, snapshots, incident_id=incident_id, packed=snapshot)
    list_answer(connection, incident_id)


def revise(connection: sa.Connection, incident_id: str, **values: Any) -> None:
    """Update an incident and increment its revision, so that it can be published again."""
    connection.execute(_REVISE, {"incident": incident_id, "changed_at": time.time(), **values})


def update_statuses(connection: sa.Connection, incident_ids: Iterable[str]) -> None:
    """Revise incidents whose alerts have changed. Each is resolved when all its alerts are."""
    for incident_id in incident_ids:
        total, ended, last_end = connection.execute(_ENDS, {"incident": incident_id}).one()
        revise(connection, incident_id, resolved_at=last_end if ended == total else None)


def read_records(connection: sa.Connection, query: sa.Select[Any]) -> list[IncidentRecord]:
    """The incidents that `query` selects, each with its alerts. One that expired still fires."""
    rows = connection.execute(query).mappings().all()
    ids = [row["id"] for row in rows]
    alerts = defaultdict(list)
    reported_end = sa.case((IS_UNHEARD, None), else_=episodes.c.ends_at)
    for owner, root, text, ends_at in connection.execute(
        sa.select(incidents.c.id, _SHOWN_BY, episodes.c.alert, reported_end)
        .select_from(episodes.join(incidents))
        .where(incidents.c.id.in_(ids) | incidents.c.merged_into.in_(ids))
        .order_by(episodes.c.starts_at_ms, episodes.c.fingerprint)
    ):
        alert = _alert(text, ends_at)
        for incident_id in {owner, root}:
            alerts[incident_id].append(alert)
    return [_record(dict(row), alerts[row["id"]]) for row in rows]


def _alert(text: str, ends_at: float | None) -> Alert:
    alert = Alert.model_validate_json(text)
    if ends_at is None:
        return alert
    end = datetime.fromtimestamp(ends_at, UTC)
    return alert.model_copy(update={"status": "resolved", "ends_at": end})


def _record(row: Mapping[str, Any], alerts: Sequence[Alert]) -> IncidentRecord:
    end = None if row["resolved_at"] is None else datetime.fromtimestamp(row["resolved_at"], UTC)
    resolved = end is not None and all(alert.status == "resolved" for alert in alerts)
    return IncidentRecord(
        number=row["number"],
        incident=Incident(
            id=row["id"],
            status="resolved" if resolved else "firing",
            alerts=tuple(alerts),
            opened_at=datetime.fromtimestamp(row["opened_at"], UTC),
            resolved_at=end if resolved else None,
            unheard_since=None if resolved else end,
            merged_into=row["merged_into"],
        ),
        report=Report.model_validate_json(row["report"]) if row["report"] else None,
        revision=row["revision"],
        truth=Truth.model_validate_json(row["truth"]) if row["truth"] else None,
        shadow=row["muted"] == "shadow",
    )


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
