"""The episodes of alerts: each is one stretch of firing, known by its fingerprint and start."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert
from rootward.service import store
from rootward.service.store import episodes, incidents

# An alert that returns this soon is flapping.
FLAP_WITHIN_SECONDS = 900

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
_ADD_EPISODE = episodes.insert()


def _key(alert: Alert) -> _Key:
    # Milliseconds, because senders differ in how many more digits they keep.
    seconds = int(alert.starts_at.replace(microsecond=0).timestamp())
    return alert.fingerprint, seconds * 1000 + alert.starts_at.microsecond // 1000


def distinct(alerts: Iterable[Alert], now: float) -> dict[_Key, Alert]:
    """One alert for each episode. A resolved one wins over a firing one, and gets an end time."""
    found: dict[_Key, Alert] = {}
    for alert in alerts:
        if alert.status == "resolved":
            end = alert.ends_at or max(alert.starts_at, datetime.fromtimestamp(now, UTC))
            found[_key(alert)] = alert.model_copy(update={"ends_at": end})
        else:
            found.setdefault(_key(alert), alert)
    return found


def find_related(connection: sa.Connection, alerts: Mapping[_Key, Alert]) -> dict[_Key, _Episode]:
    """The stored episodes with these alerts' fingerprints, except those that ended long before."""
    fingerprints = sorted({fingerprint for fingerprint, _ in alerts})
    since = min(start for _, start in alerts) / 1000 - FLAP_WITHIN_SECONDS
    rows = connection.execute(_EPISODES, {"fingerprints": fingerprints, "since": since})
    return {(row.fingerprint, row.starts_at_ms): row for row in rows}


def update(
    connection: sa.Connection,
    known: Mapping[_Key, _Episode],
    alerts: Mapping[_Key, Alert],
    now: float,
) -> set[str]:
    """Record which episodes still fire and which ended. Return the incidents that this changes.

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
            values = {"ends_at": end, "expired": False, "heard_at": now}
            rows.append({"print": fingerprint, "ms": ms, **values})
        if end != episode.ends_at:
            changed |= {episode.incident_id, episode.root}
    if rows:
        connection.execute(_UPDATE_EPISODE, rows)
    return changed


def flapped_in(known: Iterable[_Episode], new: Sequence[Alert]) -> set[str]:
    """The incidents in which one of the `new` alerts was active shortly before, or after."""
    starts = {alert.fingerprint: alert.starts_at.timestamp() for alert in new}
    flapped = set()
    for episode in known:
        if (start := starts.get(episode.fingerprint)) is not None:
            began = episode.starts_at_ms / 1000
            if max(began - start, start - (episode.ends_at or began)) <= FLAP_WITHIN_SECONDS:
                flapped.add(episode.root)
    return flapped


def add(connection: sa.Connection, incident_id: str, alerts: Iterable[Alert], now: float) -> None:
    connection.execute(_ADD_EPISODE, [_row(incident_id, alert, now) for alert in alerts])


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
