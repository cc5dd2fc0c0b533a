"""Groups a webhook's alerts into incidents, and enqueues their jobs in the same transaction.

An incident holds the alerts of one rule and group that began together. Those that come later, or
return, may have another cause. So they open an incident of their own, which is merged into the
earlier one provisionally, until its diagnosis decides. Merged incidents are one outage, which
goes by the id of the incident that the others are merged into.
"""

import hashlib
import json
import secrets
import time
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import sqlalchemy as sa

from rootward.model import Alert
from rootward.model.alert import Notification
from rootward.service.incidents.diagnosing import DiagnosisJob
from rootward.service.incidents.episodes import (
    FLAP_FOR_SECONDS,
    JOIN_WITHIN_SECONDS,
    TOGETHER_SECONDS,
    Histories,
    Key,
    add_episodes,
    after_hearing,
    distinct_episodes,
    find_related,
    save_changes,
)
from rootward.service.publishing import Publisher
from rootward.service.store.database import Database
from rootward.service.store.incidents import still_firing_in, update_statuses
from rootward.service.store.schema import ROOT, episodes, groups, incidents, upsert
from rootward.sources.prometheus.scope_index import ScopeLabels

# These fire to prove that alerting works, or only to inhibit other alerts.
_HEARTBEATS = frozenset({"watchdog", "deadmansswitch", "deadmanswitch", "infoinhibitor"})

# Every webhook runs these, and building a statement costs more than running it.
_OPEN = (
    sa.select(incidents.c.id, incidents.c.resolved_at, ROOT.label("outage_id"))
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
class Ingester:
    database: Database
    diagnosis_job: DiagnosisJob
    publisher: Publisher
    shadow: bool = False
    scope_labels: tuple[str, ...] | None = None

    def receive(self, notification: Notification) -> list[str]:
        """Store the alerts and enqueue their jobs. Return their incidents' ids."""
        parts = _split_by_rule_and_scope(notification, ScopeLabels(self.scope_labels))
        return sorted({incident_id for part in parts for incident_id in self._receive(part)})

    def _receive(self, notification: Notification) -> list[str]:
        with self.database.writing() as connection:
            grouped = assign_to_incidents(connection, notification, time.time(), shadow=self.shadow)
            # When some alerts end, the cause may have recovered, or the rest may have another.
            for incident_id in {*grouped.grown, *still_firing_in(connection, grouped.changed)}:
                self.diagnosis_job.request(connection, incident_id)
            # An outage could look resolved until its new alerts are diagnosed, so it waits.
            for incident_id in grouped.changed - {*grouped.grown.values()}:
                self.publisher.request(connection, incident_id)
        return grouped.incident_ids


def _split_by_rule_and_scope(notification: Notification, names: ScopeLabels) -> list[Notification]:
    """One notification for each, as if the sender had grouped by those labels too."""
    by_scope: dict[tuple[tuple[str, str], ...], list[Alert]] = defaultdict(list)
    for alert in notification.alerts:
        labels = {**names.of(alert.labels), "alertname": alert.name}
        own = labels.items() - notification.group_labels.items()
        by_scope[tuple(sorted(own))].append(alert)
    return [
        notification.model_copy(
            update={
                "group_key": notification.group_key + (json.dumps(scope) if scope else ""),
                "alerts": tuple(alerts),
            }
        )
        for scope, alerts in by_scope.items()
    ]


class _Place(NamedTuple):
    incident_id: str
    outage_id: str


@dataclass(frozen=True)
class GroupingResult:
    """`incident_ids` report the alerts. In `changed`, alerts ended or fired again.

    `grown` has the incidents that got new alerts, each with its outage.
    """

    incident_ids: list[str]
    changed: set[str]
    grown: dict[str, str]


def assign_to_incidents(
    connection: sa.Connection, notification: Notification, now: float, *, shadow: bool = False
) -> GroupingResult:
    """Store a webhook's alerts, each in its incident. Repeating a webhook changes nothing."""
    alerts = distinct_episodes(each for each in notification.alerts if not _is_heartbeat(each))
    if not alerts:
        return GroupingResult([], set(), {})
    known = find_related(connection, alerts)
    current = after_hearing(known, alerts, now)
    changed = save_changes(connection, known, current, alerts, now)
    outages = {known[name][ms].outage_id for name, ms in alerts if ms in known[name]}
    new = {key: alert for key, alert in alerts.items() if key[1] not in known[key[0]]}

    grown = {}
    for place, added in _by_place_of_duplicate(new, current).items():
        if place is None:
            flapped = _flapped_in(added, current)
            place = _place(connection, notification, added, flapped, now, shadow=shadow)
        grown[place.incident_id] = place.outage_id
        add_episodes(connection, place.incident_id, added, current, now)
        for each in set(place):
            connection.execute(_UPDATE_INCIDENT, {"incident": each, "grew_at": now})
    update_statuses(connection, changed | {*grown, *grown.values()})
    return GroupingResult(sorted(outages | {*grown.values()}), changed, grown)


def _is_heartbeat(alert: Alert) -> bool:
    return alert.name.lower() in _HEARTBEATS or alert.labels.get("severity", "").lower() == "none"


def _by_place_of_duplicate(
    new: Mapping[Key, Alert], current: Histories
) -> dict[_Place | None, dict[Key, Alert]]:
    """An alert that another replica has sent already goes where that one is. None has the rest."""
    found: dict[_Place | None, dict[Key, Alert]] = defaultdict(dict)
    for (name, ms), alert in new.items():
        places = (
            _Place(each.incident_id, each.outage_id)
            for each in current[name].values()
            if each.outage_id and each.is_duplicate_of(current[name][ms])
        )
        found[next(places, None)][name, ms] = alert
    return found


def _flapped_in(new: Collection[Key], current: Histories) -> set[str]:
    """The outages in which one of the `new` alerts was active shortly before, or after."""
    return {
        episode.outage_id
        for name, ms in new
        for episode in current[name].values()
        if episode.outage_id and episode.is_flap_of(current[name][ms])
    }


def _place(
    connection: sa.Connection,
    notification: Notification,
    new: Collection[Key],
    flapped: set[str],
    now: float,
    *,
    shadow: bool,
) -> _Place:
    """Find or open the incident for the `new` alerts."""
    group = _group_key(notification)
    growth = {"truncated": notification.truncated}
    wanted = {"group": group, "shadow": shadow, "since": now - JOIN_WITHIN_SECONDS}
    latest = connection.execute(_OF_GROUP, wanted).first()
    if latest and _began_with(connection, latest.id, new):
        connection.execute(_UPDATE_INCIDENT, {"incident": latest.id, **growth})
        return _Place(latest.id, latest.outage_id)
    wanted |= {"ids": sorted(flapped), "since": now - FLAP_FOR_SECONDS}
    earlier = connection.execute(_AMONG, wanted).first() if flapped else None
    if not earlier and latest and latest.resolved_at is None:
        earlier = latest
    merged_into = earlier.outage_id if earlier else None
    # Random, so that a fresh database never claims a message of an earlier one.
    incident_id = secrets.token_hex(6)
    muted = "shadow" if shadow else "merged" if merged_into else None
    opening = {"id": incident_id, "opened_at": now, "grew_at": now, "merged_into": merged_into}
    connection.execute(_ADD_INCIDENT, {**opening, **growth, "muted": muted})
    upsert(
        connection,
        groups,
        key=group,
        incident_id=incident_id,
        receiver=notification.receiver,
        labels=notification.group_labels,
    )
    return _Place(incident_id, merged_into or incident_id)


def _began_with(connection: sa.Connection, incident_id: str, new: Collection[Key]) -> bool:
    """Whether the `new` alerts began together with the incident's own, before those had ended."""
    first_ms, last_end, firing = connection.execute(_SPAN, {"incident": incident_id}).one()
    start = max(ms for _, ms in new) / 1000
    return bool(abs(start - first_ms / 1000) <= TOGETHER_SECONDS and (firing or start <= last_end))


def _group_key(notification: Notification) -> str:
    # Two receivers can have the same group key, which can also be too long for an index.
    both = json.dumps([notification.receiver, notification.group_key])
    return hashlib.sha256(both.encode()).hexdigest()
