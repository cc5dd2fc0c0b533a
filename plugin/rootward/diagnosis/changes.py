"""How much a change says of an onset: by its timing, its kind, and how often it happens."""

from collections import defaultdict
from typing import NamedTuple

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context
from rootward.model import Change, Service

_MECHANISMS = {"rollout": "bad_release", "deploy": "bad_release", "config": "config_change"}


class RecentChange(NamedTuple):
    """A change that came `ahead` seconds before an onset. Its `weight` is from 0 to 1."""

    change: Change
    ahead: float
    weight: float

    @property
    def mechanism(self) -> str | None:
        return _MECHANISMS.get(self.change.kind) if self.weight >= th.TELLING_CHANGE else None

    def clause(self, context: Context) -> str:
        """Such as "cart was rolled out (cart:v2) 3 min before the onset"."""
        words, when = context.words, "right at the onset"
        if self.ahead >= 1:
            when = f"{words.seconds(self.ahead)} before the onset"
        elif self.ahead < -context.snapshot.step:
            when = f"{words.seconds(-self.ahead)} after the onset"
        return f"{self.change.clause(words.name(self.change.service))} {when}"


class Sequel(NamedTuple):
    """What has become of a change, and what to do now that undoing it is no longer the answer."""

    clause: str
    advice: str


def sequel(change: Change, context: Context) -> Sequel | None:
    """None while the change is still in force, as far as the snapshot shows."""
    words = context.words
    later = [each for each in context.snapshot.changes if _supersedes(each, change)]
    if last := max(later, key=lambda each: each.at, default=None):
        when = words.time(last.at)
        if change.previous and last.detail == change.previous:
            advice = "It has been rolled back. Check that the trouble ends, then compare the two."
            return Sequel(f"{change.previous} was restored at {when}", advice)
        advice = "It has been changed again since. Check whether that ended the trouble."
        return Sequel(f"{last.clause(words.name(last.service))} again at {when}", advice)
    if change.until:
        advice = "The change is no longer seen. Check whether it was undone, or its replicas died."
        return Sequel(
            f"{change.detail or 'it'} was last seen at {words.time(change.until)}", advice
        )
    return None


def _supersedes(later: Change, change: Change) -> bool:
    if later.service != change.service or later.at <= change.at:
        return False
    if change.kind == "config":
        return later.kind == "config" and later.detail == change.detail
    if later.kind == change.kind == "rollout" and change.detail and later.previous:
        # Another container of the pod has versions of its own.
        return later.previous in change.detail or later.detail in change.previous
    # The steps of one rollout have no detail, or the same.
    is_release = later.kind == change.kind in ("rollout", "deploy")
    return is_release and later.detail not in ("", change.detail)


class RecentChanges:
    def __init__(self, context: Context) -> None:
        self._snapshot = snapshot = context.snapshot
        self._latest = context.detection.window.tolerance * snapshot.step
        self._by_service: dict[Service, list[Change]] = defaultdict(list)
        self._by_revision: dict[str, set[Service]] = defaultdict(set)
        for change in snapshot.changes:
            # What comes late in an earlier incident is its repair.
            is_repair = any(
                (start + end) / 2 < change.at <= end for start, end in snapshot.incidents
            )
            if not is_repair:
                self._by_service[change.service].append(change)
                if change.kind == "deploy" and change.detail:
                    self._by_revision[change.detail].add(change.service)

    def before(self, service: Service, onset: int) -> list[RecentChange]:
        """The weightiest of each kind, in that order. `onset` is a sample."""
        found = []
        for change in self._by_service.get(service, ()):
            ahead = float(self._snapshot.times[onset] - change.at)
            if (
                -self._latest <= ahead <= th.RECENT_CHANGE
                and (rare := self._rarity(change)) > th.ROUTINE_CHANGE
            ):
                weight = self._timeliness(ahead) * rare * _gravity(change)
                found.append(RecentChange(change, ahead, weight))
        by_kind: dict[str, RecentChange] = {}
        for recent in sorted(found, key=lambda each: (-each.weight, abs(each.ahead))):
            by_kind.setdefault(recent.change.kind, recent)
        return list(by_kind.values())

    def _timeliness(self, ahead: float) -> float:
        """Scrapes blur the order by a step. What comes later still is more likely a response."""
        step = self._snapshot.step
        if ahead < -step:
            return (step / ahead) ** 2
        half = min(th.HALF_CHANGE_SAMPLES * step, max(th.HALF_CHANGE_SECONDS, step))
        return 1 / (1 + max(ahead - step, 0) / half)

    def _rarity(self, change: Change) -> float:
        if change.is_restart:
            return 1.0  # Their repeats are a fault of their own.
        repeats = sum(
            other.kind == change.kind
            and other.at < change.at
            and (change.kind != "config" or other.detail == change.detail)
            for other in self._by_service[change.service]
        )
        # One commit gives a new revision to all that its repository deploys, changed or not.
        repeats += len(self._by_revision.get(change.detail, set()) - {change.service})
        return 1 / (1 + (repeats / th.HALF_CHANGE_REPEATS) ** 2)


def _gravity(change: Change) -> float:
    """How likely it is to have altered what the component does."""
    match change.kind:
        case "rollout" if not change.detail:
            return th.UNVERSIONED_ROLLOUT
        case "deploy":
            return th.MINOR_CHANGE
        case "scaling":
            # More replicas are the usual answer to trouble, and seldom its cause.
            is_count = change.detail.isdecimal() and change.previous.isdecimal()
            is_fewer = is_count and int(change.detail) < int(change.previous)
            return th.MINOR_CHANGE if is_fewer else 0.0
    return 1.0
