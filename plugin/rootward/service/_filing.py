"""Which incident each alert of a webhook belongs to."""

import hashlib
import json
import secrets
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Notification
from rootward.service import _store as store
from rootward.service._schema import episodes, groups, incidents

# One alert that fires for days must not draw all later trouble in its group into an old message.
JOIN_WITHIN_SECONDS = 3600

_Key = tuple[str, int]


@dataclass(frozen=True)
class Filed:
    """What a webhook did. `grown` took its new alerts and now has `size`; it may be `opened`."""

    incident_ids: list[str]
    changed: set[str]
    opened: str | None
    grown: str | None
    size: int


@dataclass(frozen=True)
class _Episode:
    incident_id: str
    alert: Alert


def file(connection: sa.Connection, notification: Notification, now: float) -> Filed:
    """Store a webhook's alerts. The same webhook again changes nothing."""
    alerts = _distinct(notification.alerts, now)
    known = _episodes_like(connection, alerts.values())
    changed = _end_episodes(connection, known.values(), alerts.values())
    owners = {known[key].incident_id for key in alerts if key in known}
    opened, grown, size = None, None, 0
    if new := [alert for key, alert in alerts.items() if key not in known]:
        grown = _incident_to_join(connection, notification, owners, now)
        if grown is None:
            grown = opened = _open(connection, now)
        size = _add(connection, grown, notification, new, now)
        owners.add(grown)
        changed.add(grown)
    for incident_id in changed:
        _update_status(connection, incident_id)
    return Filed(sorted(owners), changed, opened, grown, size)


def _key(alert: Alert) -> _Key:
    # Milliseconds, because senders differ in how many more digits they keep.
    seconds = int(alert.starts_at.replace(microsecond=0).timestamp())
    return alert.fingerprint, seconds * 1000 + alert.starts_at.microsecond // 1000


def _distinct(alerts: Iterable[Alert], now: float) -> dict[_Key, Alert]:
    """One alert an episode, where resolved wins and has an end."""
    distinct: dict[_Key, Alert] = {}
    for alert in alerts:
        if alert.status == "resolved":
            end = alert.ends_at or max(alert.starts_at, datetime.fromtimestamp(now, UTC))
            distinct[_key(alert)] = alert.model_copy(update={"ends_at": end})
        else:
            distinct.setdefault(_key(alert), alert)
    return distinct


def _episodes_like(connection: sa.Connection, alerts: Iterable[Alert]) -> dict[_Key, _Episode]:
    fingerprints = sorted({alert.fingerprint for alert in alerts})
    rows = connection.execute(episodes.select().where(episodes.c.fingerprint.in_(fingerprints)))
    return {
        (row.fingerprint, row.starts_at_ms): _Episode(
            row.incident_id, Alert.model_validate_json(row.alert)
        )
        for row in rows
    }


def _end_episodes(
    connection: sa.Connection, known: Iterable[_Episode], alerts: Iterable[Alert]
) -> set[str]:
    """End what `alerts` show to be over, and return the incidents concerned.

    An end also ends earlier episodes of the same alert, whose own end never came. It is final:
    a late `firing` from a second Alertmanager does not undo it.
    """
    ends = defaultdict(list)
    for alert in alerts:
        if alert.ends_at:
            ends[alert.fingerprint].append(alert.ends_at)
    rows = []
    for episode in known:
        alert = episode.alert
        end = min((end for end in ends[alert.fingerprint] if end >= alert.starts_at), default=None)
        if end and alert.status == "firing":
            ended = alert.model_copy(update={"status": "resolved", "ends_at": end})
            rows.append(_row(episode.incident_id, ended))
    if rows:
        same_key = [column == sa.bindparam(column.name) for column in episodes.primary_key]
        connection.execute(episodes.delete().where(*same_key), rows)
        connection.execute(episodes.insert(), rows)
    return {row["incident_id"] for row in rows}


def _incident_to_join(
    connection: sa.Connection, notification: Notification, owners: set[str], now: float
) -> str | None:
    """The incident, firing and still recent, of this group or of the webhook's other alerts."""
    of_group = sa.select(groups.c.incident_id).where(groups.c.key == _group_key(notification))
    incident_id: str | None = connection.scalar(
        sa.select(incidents.c.id)
        .where(incidents.c.id.in_(sorted(owners.union(connection.scalars(of_group)))))
        .where(incidents.c.resolved_at.is_(None), incidents.c.grew_at > now - JOIN_WITHIN_SECONDS)
        .order_by(incidents.c.number.desc())
        .limit(1)
    )
    return incident_id


def _open(connection: sa.Connection, now: float) -> str:
    # Random, so that a fresh database never claims an annotation or a message of an earlier one.
    incident_id = secrets.token_hex(6)
    connection.execute(incidents.insert().values(id=incident_id, opened_at=now, grew_at=now))
    return incident_id


def _add(
    connection: sa.Connection,
    incident_id: str,
    notification: Notification,
    alerts: Sequence[Alert],
    now: float,
) -> int:
    connection.execute(episodes.insert(), [_row(incident_id, alert) for alert in alerts])
    update = incidents.update().where(incidents.c.id == incident_id)
    connection.execute(update.values(grew_at=now, truncated=notification.truncated))
    store.put(
        connection,
        groups,
        key=_group_key(notification),
        incident_id=incident_id,
        receiver=notification.receiver,
        labels=notification.group_labels,
    )
    size = sa.select(sa.func.count()).where(episodes.c.incident_id == incident_id)
    return connection.execute(size).scalar_one()


def _update_status(connection: sa.Connection, incident_id: str) -> None:
    ends = episodes.c.ends_at
    total, ended, last_end = connection.execute(
        sa.select(sa.func.count(), sa.func.count(ends), sa.func.max(ends)).where(
            episodes.c.incident_id == incident_id
        )
    ).one()
    store.revise(connection, incident_id, resolved_at=last_end if ended == total else None)


def _group_key(notification: Notification) -> str:
    # Two receivers can have the same group key, which can also be too long for an index.
    both = json.dumps([notification.receiver, notification.group_key])
    return hashlib.sha256(both.encode()).hexdigest()


def _row(incident_id: str, alert: Alert) -> dict[str, Any]:
    fingerprint, starts_at_ms = _key(alert)
    return {
        "fingerprint": fingerprint,
        "starts_at_ms": starts_at_ms,
        "incident_id": incident_id,
        "ends_at": alert.ends_at.timestamp() if alert.ends_at else None,
        "alert": alert.model_dump_json(),
    }
