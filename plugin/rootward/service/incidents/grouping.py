"""Groups the alerts of a webhook into incidents.

An incident holds the alerts of one rule and group that began together. Those that come later, or
return, may have another cause. So they open an incident of their own, which is merged into the
earlier one provisionally, until its diagnosis decides.
"""

import hashlib
import json
import secrets
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import sqlalchemy as sa

from rootward.model import Alert, Notification
from rootward.service import store
from rootward.service.incidents import episodes as _episodes
from rootward.service.incidents.episodes import TOGETHER_SECONDS, Histories, Key
from rootward.service.store import episodes, groups, incidents

# These fire to prove that alerting works, or only to inhibit other alerts.
_NAMES = frozenset({"watchdog", "deadmansswitch", "deadmanswitch", "infoinhibitor"})


def is_heartbeat(alert: Alert) -> bool:
    return alert.name.lower() in _NAMES or alert.labels.get("severity", "").lower() == "none"


# One alert that fires for days must not draw all later alerts with its cause into an old message.
JOIN_WITHIN_SECONDS = 3600
# An outage that never stops flapping or growing gets a new message each day.
FLAP_FOR_SECONDS = 86_400

# Every webhook runs these, and building a statement costs more than running it.
_OPEN = (
    sa.select(incidents.c.id, incidents.c.resolved_at, store.ROOT.label("root"))
    .where(incidents.c.opened_at > sa.bindparam("since"))
    .where(incidents.c.muted.is_not_distinct_from("shadow") == sa.bindparam("shadow"))
    .order_by(incidents.c.number.desc())
)
_OF_GROUP = _OPEN.select_from(groups.join(incidents)).where(groups.c.key == sa.bindparam("group"))
_AMONG = _OPEN.where(incidents.c.id.in_(sa.bindparam("ids")))
_SPAN = sa.select(
    sa.func.min(episodes.c.starts_at_ms),
    sa.func.max(episodes.c.ends_at),
    sa.func.count() - sa.func.count(episodes.c.ends_at),
).where(episodes.c.incident_id == sa.bindparam("incident"))
_UPDATE_INCIDENT = incidents.update().where(incidents.c.id == sa.bindparam("incident"))
_ADD_INCIDENT = incidents.insert()


@dataclass(frozen=True)
class GroupingResult:
    """`incident_ids` report the alerts. In `changed`, alerts ended or fired again.

    `grown` has the incidents that got new alerts, each with the one that reports them.
    """

    incident_ids: list[str]
    changed: set[str]
    grown: dict[str, str]


def assign_to_incidents(
    connection: sa.Connection, notification: Notification, now: float, *, shadow: bool = False
) -> GroupingResult:
    """Store a webhook's alerts, each in its incident. Repeating a webhook changes nothing."""
    alerts = _episodes.distinct(each for each in notification.alerts if not is_heartbeat(each))
    if not alerts:
        return GroupingResult([], set(), {})
    known = _episodes.find_related(connection, alerts)
    current = _episodes.updated(known, alerts, now)
    changed = _episodes.save_changes(connection, known, current, alerts, now)
    owners = {known[name][ms].root for name, ms in alerts if ms in known[name]}
    new = {key: alert for key, alert in alerts.items() if key[1] not in known[key[0]]}

    grown = {}
    for place, added in _by_twin(new, current).items():
        if place is None:
            flapped = _flapped_in(added, current)
            place = _place(connection, notification, added, flapped, now, shadow=shadow)
        incident_id, root = place
        grown[incident_id] = root
        _episodes.add(connection, incident_id, added, current, now)
        for each in {incident_id, root}:
            connection.execute(_UPDATE_INCIDENT, {"incident": each, "grew_at": now})
    store.update_statuses(connection, changed | {*grown, *grown.values()})
    return GroupingResult(sorted(owners | {*grown.values()}), changed, grown)


def _by_twin(
    new: Mapping[Key, Alert], current: Histories
) -> dict[tuple[str, str] | None, dict[Key, Alert]]:
    """The alerts by the incident and the root that have their twin; under None, those without."""
    found: dict[tuple[str, str] | None, dict[Key, Alert]] = defaultdict(dict)
    for (name, ms), alert in new.items():
        history = current[name]
        twins = (each for each in history.values() if each.root and each.is_twin_of(history[ms]))
        found[next(((each.incident_id, each.root) for each in twins), None)][name, ms] = alert
    return found


def _flapped_in(new: Collection[Key], current: Histories) -> set[str]:
    """The roots in which one of the `new` alerts was active shortly before, or after."""
    return {
        episode.root
        for name, ms in new
        for episode in current[name].values()
        if episode.root and episode.is_flap_of(current[name][ms])
    }


def _place(
    connection: sa.Connection,
    notification: Notification,
    new: Collection[Key],
    flapped: set[str],
    now: float,
    *,
    shadow: bool,
) -> tuple[str, str]:
    """The incident for the `new` alerts, which is opened if need be, and its root."""
    group = _group_key(notification)
    growth = {"truncated": notification.truncated}
    wanted = {"group": group, "shadow": shadow, "since": now - JOIN_WITHIN_SECONDS}
    latest = connection.execute(_OF_GROUP, wanted).first()
    if latest and _began_with(connection, latest.id, new):
        connection.execute(_UPDATE_INCIDENT, {"incident": latest.id, **growth})
        return latest.id, latest.root
    wanted |= {"ids": sorted(flapped), "since": now - FLAP_FOR_SECONDS}
    earlier = connection.execute(_AMONG, wanted).first() if flapped else None
    if not earlier and latest and latest.resolved_at is None:
        earlier = latest
    root = earlier.root if earlier else None
    # Random, so that a fresh database never claims a message of an earlier one.
    incident_id = secrets.token_hex(6)
    muted = "shadow" if shadow else "merged" if root else None
    opening = {"id": incident_id, "opened_at": now, "grew_at": now, "merged_into": root}
    connection.execute(_ADD_INCIDENT, {**opening, **growth, "muted": muted})
    store.upsert(
        connection,
        groups,
        key=group,
        incident_id=incident_id,
        receiver=notification.receiver,
        labels=notification.group_labels,
    )
    return incident_id, root or incident_id


def _began_with(connection: sa.Connection, incident_id: str, new: Collection[Key]) -> bool:
    """Whether the `new` alerts began together with the incident's own, before those had ended."""
    first_ms, last_end, firing = connection.execute(_SPAN, {"incident": incident_id}).one()
    start = max(ms for _, ms in new) / 1000
    return bool(abs(start - first_ms / 1000) <= TOGETHER_SECONDS and (firing or start <= last_end))


def _group_key(notification: Notification) -> str:
    # Two receivers can have the same group key, which can also be too long for an index.
    both = json.dumps([notification.receiver, notification.group_key])
    return hashlib.sha256(both.encode()).hexdigest()
