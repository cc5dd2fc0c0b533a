"""The episodes of alerts: each is one stretch of firing, known by its fingerprint and start."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import sqlalchemy as sa

from rootward.model import Alert
from rootward.service.store.listings import list_alerts
from rootward.service.store.schema import ROOT, episodes, incidents

# An alert that returns this soon is flapping.
FLAP_WITHIN_SECONDS = 900
# Starts this close are one moment: two replicas, or two rules, are evaluated up to a minute apart.
TOGETHER_SECONDS = 60
# One alert that fires for days must not draw all later alerts with its cause into an old message.
JOIN_WITHIN_SECONDS = 3600
# An outage that never stops flapping or growing gets a new message each day.
FLAP_FOR_SECONDS = 86_400

Key = tuple[str, int]

# Every webhook runs these, and building a statement costs more than running it.
_EPISODES = (
    sa.select(*episodes.c["fingerprint", "starts_at_ms", "ends_at", "expired", "incident_id"], ROOT)
    .select_from(episodes.join(incidents))
    .where(episodes.c.fingerprint.in_(sa.bindparam("fingerprints")))
    .where(episodes.c.ends_at.is_(None) | (episodes.c.ends_at >= sa.bindparam("since")))
)
_UPDATE_EPISODE = episodes.update().where(
    episodes.c.fingerprint == sa.bindparam("print"), episodes.c.starts_at_ms == sa.bindparam("ms")
)
_ADD_EPISODE = episodes.insert()


@dataclass(frozen=True)
class KnownEpisode:
    """`is_guess` means that no webhook reported `end`. One that is not stored has no incident."""

    start: float
    end: float | None = None
    is_guess: bool = False
    incident_id: str = ""
    outage_id: str = ""

    @property
    def reported_end(self) -> float | None:
        return None if self.is_guess else self.end

    def is_duplicate_of(self, other: "KnownEpisode") -> bool:
        """Whether the two are one firing, as the replicas of an HA pair each saw it."""
        first, second = sorted((self, other), key=lambda each: each.start)
        overlap = first.reported_end is None or second.start <= first.reported_end
        return overlap and second.start - first.start <= TOGETHER_SECONDS

    def is_flap_of(self, other: "KnownEpisode") -> bool:
        first, second = sorted((self, other), key=lambda each: each.start)
        return second.start - (first.end or first.start) <= FLAP_WITHIN_SECONDS


# The episodes of each fingerprint, by their start in milliseconds.
Histories = dict[str, dict[int, KnownEpisode]]


def distinct_episodes(alerts: Iterable[Alert]) -> dict[Key, Alert]:
    """One alert for each episode. A resolved one wins over a firing one."""
    found: dict[Key, Alert] = {}
    for alert in alerts:
        if alert.status == "resolved" or _key(alert) not in found:
            found[_key(alert)] = alert
    return found


def _key(alert: Alert) -> Key:
    # Milliseconds, because senders differ in how many more digits they keep.
    seconds = int(alert.starts_at.replace(microsecond=0).timestamp())
    return alert.fingerprint, seconds * 1000 + alert.starts_at.microsecond // 1000


def find_related(connection: sa.Connection, alerts: Mapping[Key, Alert]) -> Histories:
    """The stored episodes with these alerts' fingerprints, except those that ended long before."""
    known: Histories = {fingerprint: {} for fingerprint, _ in alerts}
    since = min(start for _, start in alerts) / 1000 - FLAP_WITHIN_SECONDS
    rows = connection.execute(_EPISODES, {"fingerprints": sorted(known), "since": since})
    for fingerprint, ms, *fields in rows:
        known[fingerprint][ms] = KnownEpisode(ms / 1000, *fields)
    return known


def after_hearing(known: Histories, alerts: Mapping[Key, Alert], now: float) -> Histories:
    """The episodes once these alerts are heard. The order of webhooks makes no difference."""
    heard: Histories = defaultdict(dict)
    for (fingerprint, ms), alert in alerts.items():
        episode = known[fingerprint].get(ms) or KnownEpisode(ms / 1000)
        heard[fingerprint][ms] = _heard(episode, alert, now)
    return {name: _with_implied_ends(history | heard[name]) for name, history in known.items()}


def _heard(episode: KnownEpisode, alert: Alert, now: float) -> KnownEpisode:
    """A reported end is final: a late `firing` does not undo it. Of two, the later counts."""
    ends = [episode.reported_end, alert.ends_at.timestamp() if alert.ends_at else None]
    unstated = max(episode.start, now) if alert.status == "resolved" else None
    end = max((each for each in ends if each is not None), default=unstated)
    return replace(episode, end=end, is_guess=False)


def _with_implied_ends(history: Mapping[int, KnownEpisode]) -> dict[int, KnownEpisode]:
    """An episode whose own end never came is over once its alert ends, or starts anew."""
    ends = [each.reported_end for each in history.values() if each.reported_end is not None]

    def ended(episode: KnownEpisode) -> KnownEpisode:
        if episode.reported_end is not None:
            return episode
        restarts = (e.start for e in history.values() if e.start > episode.start + TOGETHER_SECONDS)
        end = min([*restarts, *(each for each in ends if each >= episode.start)], default=None)
        return episode if end is None else replace(episode, end=end, is_guess=True)

    return {ms: ended(episode) for ms, episode in history.items()}


def save_changes(
    connection: sa.Connection,
    known: Histories,
    current: Histories,
    alerts: Mapping[Key, Alert],
    now: float,
) -> set[str]:
    """Update the episodes that are stored. Return the incidents that this changes."""
    rows, changed = [], set()
    for fingerprint, history in known.items():
        for ms, before in history.items():
            after = current[fingerprint][ms]
            if after != before or (after.end is None and (fingerprint, ms) in alerts):
                rows.append({"print": fingerprint, "ms": ms, **_state(after, now)})
            if after.end != before.end:
                changed |= {before.incident_id, before.outage_id}
    if rows:
        connection.execute(_UPDATE_EPISODE, rows)
    return changed


def add_episodes(
    connection: sa.Connection,
    incident_id: str,
    alerts: Mapping[Key, Alert],
    current: Histories,
    now: float,
) -> None:
    rows = [
        {
            "fingerprint": fingerprint,
            "starts_at_ms": ms,
            "incident_id": incident_id,
            "alert": alert.model_dump_json(),
            **_state(current[fingerprint][ms], now),
        }
        for (fingerprint, ms), alert in alerts.items()
    ]
    connection.execute(_ADD_EPISODE, rows)
    list_alerts(connection, incident_id, list(alerts.values()))


def _state(episode: KnownEpisode, now: float) -> dict[str, Any]:
    return {"ends_at": episode.end, "expired": episode.is_guess, "heard_at": now}
