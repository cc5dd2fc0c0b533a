"""Past alerts, from the `ALERTS` series that Prometheus and vmalert write."""

import hashlib
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import numpy as np

from rootward.model import Alert, Values
from rootward.prometheus import promql

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector

_SLICE = 6 * 3600.0
# Prometheus treats a series as stale after five minutes without a sample.
_LONGEST_GAP = 330.0
_SYNTHETIC_LABELS = ("__name__", "alertstate")

_Labels = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class PastAlerts:
    """Alert episodes, oldest first. Those in `earlier` began before the period, time unknown."""

    began: tuple[Alert, ...]
    earlier: tuple[Alert, ...]


@dataclass
class _Episode:
    """One firing of an alert: samples that are at most `max_gap` seconds apart."""

    first: float
    last: float
    max_gap: float


def read_past_alerts(
    collector: "Collector",
    start: float,
    end: float,
    wanted: Mapping[str, Sequence[str]],
    on_slice: Callable[[int, int], None] = lambda done, total: None,
) -> PastAlerts:
    """The episodes with, for each label in `wanted`, one of its values. Raises `QueryError`.

    It reads the samples themselves: a range query would miss what fired between two steps.
    """
    matchers = [f"{name}=~{promql.string(promql.any_of(texts))}" for name, texts in wanted.items()]
    firing = promql.selector("ALERTS", 'alertstate="firing"', *matchers)
    span = end - start + _LONGEST_GAP
    count = math.ceil(span / _SLICE)
    # Slices overlap by a second, because servers differ in whether a range includes its start.
    query = f"{firing}[{promql.duration(math.ceil(span / count) + 1)}]"
    episodes: dict[_Labels, list[_Episode]] = {}
    for index in range(1, count + 1):
        for series in collector.instant(query, end - span * (count - index) / count):
            own = (pair for pair in series.labels.items() if pair[0] not in _SYNTHETIC_LABELS)
            # vmalert ends an episode with a NaN sample.
            _extend(episodes.setdefault(tuple(sorted(own)), []), series.times[series.values > 0])
        on_slice(index, count)
    alerts = sorted(
        (
            _alert(labels, episode, end)
            for labels, own_episodes in episodes.items()
            for episode in own_episodes
        ),
        key=lambda alert: (alert.starts_at, alert.fingerprint),
    )
    earlier = sum(alert.starts_at.timestamp() < start for alert in alerts)
    return PastAlerts(tuple(alerts[earlier:]), tuple(alerts[:earlier]))


def _extend(episodes: list[_Episode], times: Values) -> None:
    if episodes:
        times = times[times > episodes[-1].last]
    if not len(times):
        return
    gaps = np.diff(times)
    # One evaluation may be missed. With two, the alert has resolved and fired again.
    max_gap = min(2.5 * float(np.median(gaps)), _LONGEST_GAP) if len(gaps) else _LONGEST_GAP
    for stretch in np.split(times, np.flatnonzero(gaps > max_gap) + 1):
        if episodes and stretch[0] - episodes[-1].last <= min(max_gap, episodes[-1].max_gap):
            episodes[-1].last = float(stretch[-1])
        else:
            episodes.append(_Episode(float(stretch[0]), float(stretch[-1]), max_gap))


def _alert(labels: _Labels, episode: _Episode, end: float) -> Alert:
    is_over = end - episode.last > episode.max_gap
    return Alert(
        fingerprint=hashlib.sha256(json.dumps(labels).encode()).hexdigest()[:16],
        status="resolved" if is_over else "firing",
        labels=dict(labels),
        starts_at=datetime.fromtimestamp(episode.first, UTC),
        ends_at=datetime.fromtimestamp(episode.last, UTC) if is_over else None,
    )
