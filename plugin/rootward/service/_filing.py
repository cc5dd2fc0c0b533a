"""Which incident each alert of a webhook belongs to."""

import hashlib
import json
import secrets
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert, Notification
from rootward.service import _store as store
from rootward.service._schema import episodes, groups, incidents

# One alert that fires for days must not draw all later trouble in its group into an old message.
JOIN_WITHIN_SECONDS = 3600
# An alert that returns this soon is flapping. One that flaps for ever gets a message a day.
FLAP_WITHIN_SECONDS = 900
FLAP_FOR_SECONDS = 86_400

_Key = tuple[str, int]
_Episode = sa.Row[Any]

# Every webhook runs these, and building a statement costs more than running it.
_EPISODES = (
    sa.select(
        *(column for column in episodes.c if column.name != "alert"), store.ROOT.label("root")
    )
    .select_from(episodes.join(incidents))
    .where(episodes.c.fingerprint.in_(sa.bindparam("fingerprints")))
    .where(episodes.c.ends_at.is_(None) | (episodes.c.ends_at >= sa.bindparam("since")))
)
_UPDATE_EPISODE = episodes.update().where(
    episodes.c.fingerprint == sa.bindparam("print"), episodes.c.starts_at_ms == sa.bindparam("ms")
)
_CANDIDATES = (
    sa.select(*incidents.c["id", "opened_at", "grew_at", "resolved_at", "muted"])
    .where(
        incidents.c.id.in_(sa.bindparam("ids"))
        | incidents.c.id.in_(
            sa.select(groups.c.incident_id).where(groups.c.key == sa.bindparam("group"))
        )
    )
    .order_by(incidents.c.number.desc())
)
_UPDATE_INCIDENT = incidents.update().where(incidents.c.id == sa.bindparam("incident"))
_ADD_INCIDENT, _ADD_EPISODE = incidents.insert(), episodes.insert()


@dataclass(frozen=True)
class Filed:
    """What a webhook did. `grown` took its new alerts; alerts of `changed` ended or came back."""

    incident_ids: list[str]
    changed: set[str]
    grown: str | None


def file(
    connection: sa.Connection, notification: Notification, now: float, *, shadow: bool = False
) -> Filed:
    """Store a webhook's alerts. The same webhook again changes nothing."""
    alerts = _distinct(notification.alerts, now)
    known = _episodes_like(connection, alerts)
    changed = _update_episodes(connection, known, alerts, now)
    owners = {known[key].root for key in alerts if key in known}
    grown = None
    if new := [alert for key, alert in alerts.items() if key not in known]:
        muted, flapped = "shadow" if shadow else None, _flapped(known.values(), new)
        grown = _incident_to_join(connection, notification, owners, flapped, muted, now)
        grown = _add(connection, grown, notification, new, muted, now)
        owners.add(grown)
    store.update_statuses(connection, changed | {grown} if grown else changed)
    return Filed(sorted(owners), changed, grown)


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


def _episodes_like(connection: sa.Connection, alerts: Mapping[_Key, Alert]) -> dict[_Key, _Episode]:
    """The stored episodes of these alerts, except those that were over well before."""
    fingerprints = sorted({fingerprint for fingerprint, _ in alerts})
    since = min(start for _, start in alerts) / 1000 - FLAP_WITHIN_SECONDS
    rows = connection.execute(_EPISODES, {"fingerprints": fingerprints, "since": since})
    return {(row.fingerprint, row.starts_at_ms): row for row in rows}


def _update_episodes(
    connection: sa.Connection,
    known: Mapping[_Key, _Episode],
    alerts: Mapping[_Key, Alert],
    now: float,
) -> set[str]:
    """Note which episodes go on and which are over, and return the incidents that this changes.

    An end also ends earlier episodes of the same alert, whose own end never came. It is final:
    a late `firing` from a second Alertmanager does not undo it. Only an expiry is undone.
    """
    ends = defaultdict(list)
    for alert in alerts.values():
        if alert.ends_at:
            ends[alert.fingerprint].append(alert.ends_at.timestamp())
    rows, changed = [], set()
    for (fingerprint, ms), episode in known.items():
        is_mentioned = (fingerprint, ms) in alerts
        if episode.ends_at is not None and not (episode.expired and is_mentioned):
            continue
        end = min((end for end in ends[fingerprint] if end >= ms / 1000), default=None)
        if end is not None or is_mentioned:
            news = {"ends_at": end, "expired": False, "heard_at": now}
            rows.append({"print": fingerprint, "ms": ms, **news})
        if end != episode.ends_at:
            changed |= {episode.incident_id, episode.root}
    if rows:
        connection.execute(_UPDATE_EPISODE, rows)
    return changed


def _flapped(known: Iterable[_Episode], new: Sequence[Alert]) -> set[str]:
    """The incidents in which one of the `new` alerts was active shortly before, or after."""
    starts = {alert.fingerprint: alert.starts_at.timestamp() for alert in new}
    flapped = set()
    for episode in known:
        if (start := starts.get(episode.fingerprint)) is not None:
            began = episode.starts_at_ms / 1000
            if max(began - start, start - (episode.ends_at or began)) <= FLAP_WITHIN_SECONDS:
                flapped.add(episode.root)
    return flapped


def _incident_to_join(
    connection: sa.Connection,
    notification: Notification,
    owners: set[str],
    flapped: set[str],
    muted: str | None,
    now: float,
) -> str | None:
    """The one that flapped, or a firing and recent one of this group or of its other alerts."""
    related = {"ids": sorted(owners | flapped), "group": _group_key(notification)}
    for row in connection.execute(_CANDIDATES, related).all():
        flaps = row.id in flapped and row.opened_at > now - FLAP_FOR_SECONDS
        is_recent = row.resolved_at is None and row.grew_at > now - JOIN_WITHIN_SECONDS
        if row.muted == muted and (flaps or is_recent):
            return str(row.id)
    return None


def _add(
    connection: sa.Connection,
    incident_id: str | None,
    notification: Notification,
    alerts: Sequence[Alert],
    muted: str | None,
    now: float,
) -> str:
    """Add the alerts to the incident, or to a new one."""
    growth = {"grew_at": now, "truncated": notification.truncated}
    if incident_id:
        connection.execute(_UPDATE_INCIDENT, {"incident": incident_id, **growth})
    else:
        # Random, so that a fresh database never claims a message of an earlier one.
        incident_id = secrets.token_hex(6)
        opening = {"id": incident_id, "opened_at": now, "muted": muted}
        connection.execute(_ADD_INCIDENT, opening | growth)
    connection.execute(_ADD_EPISODE, [_row(incident_id, alert, now) for alert in alerts])
    store.put(
        connection,
        groups,
        key=_group_key(notification),
        incident_id=incident_id,
        receiver=notification.receiver,
        labels=notification.group_labels,
    )
    return incident_id


def _group_key(notification: Notification) -> str:
    # Two receivers can have the same group key, which can also be too long for an index.
    both = json.dumps([notification.receiver, notification.group_key])
    return hashlib.sha256(both.encode()).hexdigest()


def _row(incident_id: str, alert: Alert, now: float) -> dict[str, Any]:
    fingerprint, starts_at_ms = _key(alert)
    return {
        "fingerprint": fingerprint,
        "starts_at_ms": starts_at_ms,
        "incident_id": incident_id,
        "heard_at": now,
        "ends_at": alert.ends_at.timestamp() if alert.ends_at else None,
        "alert": alert.model_dump_json(),
    }
