"""Groups the alerts of a webhook into incidents."""

import hashlib
import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

import sqlalchemy as sa

from rootward.model import Alert, Notification
from rootward.service import store
from rootward.service.incidents import _episodes as episodes
from rootward.service.store import groups, incidents

# One alert that fires for days must not draw all later alerts in its group into an old message.
JOIN_WITHIN_SECONDS = 3600
# An alert that never stops flapping opens one incident a day.
FLAP_FOR_SECONDS = 86_400

# Every webhook runs these, and building a statement costs more than running it.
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
_ADD_INCIDENT = incidents.insert()


@dataclass(frozen=True)
class GroupingResult:
    """`grown` is the incident that got new alerts. In `changed`, alerts ended or fired again."""

    incident_ids: list[str]
    changed: set[str]
    grown: str | None


def assign_to_incidents(
    connection: sa.Connection, notification: Notification, now: float, *, shadow: bool = False
) -> GroupingResult:
    """Store a webhook's alerts, each in its incident. Repeating a webhook changes nothing."""
    alerts = episodes.distinct(notification.alerts, now)
    known = episodes.find_related(connection, alerts)
    changed = episodes.update(connection, known, alerts, now)
    owners = {known[key].root for key in alerts if key in known}
    grown = None
    if new := [alert for key, alert in alerts.items() if key not in known]:
        muted, flapped = "shadow" if shadow else None, episodes.flapped_in(known.values(), new)
        grown = _incident_to_join(connection, notification, owners, flapped, muted, now)
        grown = _add(connection, grown, notification, new, muted, now)
        owners.add(grown)
    store.update_statuses(connection, changed | {grown} if grown else changed)
    return GroupingResult(sorted(owners), changed, grown)


def _incident_to_join(
    connection: sa.Connection,
    notification: Notification,
    owners: set[str],
    flapped: set[str],
    muted: str | None,
    now: float,
) -> str | None:
    """The incident in which an alert flapped, or a recent, firing one of the group or alerts."""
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
    episodes.add(connection, incident_id, alerts, now)
    store.upsert(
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
