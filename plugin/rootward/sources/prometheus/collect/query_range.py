"""Chooses the time range to fetch. Incidents close in time share one, and so share queries."""

import math
import threading
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import Alert, Values
from rootward.sources.prometheus.alerts.rule_index import MatchedAlert
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.rule_series import read_course
from rootward.sources.prometheus.discovery.capabilities import Capabilities
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.intervals import DAY, HOUR

# Remote write and some servers hold back the newest samples for about this long.
INGESTION_DELAY = 60.0
_POINTS = 360
# What set off an alert that has fired for days lies where it began.
_LONGEST_AFTER_ALERT = HOUR
_LONGEST_REUSE = 60.0
# From this sample interval on, the default history already has a step for every sample or two.
_SLOW_PERIOD = 10.0
_STEPS_IN_LOOKBACK = 8
_SHORTEST_HISTORY = 600.0
# The steps of a look at the alerted series: over the planned range, and over a day.
_LOOK_STEPS, _DAY_STEPS = 48, 288
_LOOK_SHARE = 0.2
# A steady climb makes a sixth of its rise in each sixth of the range.
_LEAST_CLIMB = 0.05


class QueryRange(NamedTuple):
    """An incident's time range. `fired` is the first alert's start, `history` the setting."""

    fired: float
    end: float
    history: float | None
    is_ongoing: bool = False

    def start(
        self, capabilities: Capabilities, lookback: float | None, *, is_large: bool = False
    ) -> float:
        history = self.history or _history(capabilities, lookback, is_large)
        if self.is_ongoing:
            # A diagnosis takes at least the first quarter of its range for normal.
            history = max(history, (self.end - self.fired) / 2)
        quantum = history / 8
        return self.end - (self.end - self.fired) // quantum * quantum - history

    def axis(self, catalog: Catalog, lookback: float | None, earliest: float) -> Axis:
        is_large = catalog.is_large
        start = max(earliest, self.start(catalog.capabilities, lookback, is_large=is_large))
        return catalog.capabilities.interval.axis(start, self.end, _most_points(is_large))


class RecentEnds:
    """The end times of recent query ranges, which are reused so that queries hit the cache."""

    def __init__(self) -> None:
        # How long an end time may be reused. `set_interval` fits it to the sample interval.
        self._reuse_seconds = 2.0
        self._ends: deque[float] = deque(maxlen=8)
        self._lock = threading.Lock()

    def set_interval(self, capabilities: Capabilities) -> None:
        self._reuse_seconds = min(2 * capabilities.interval.period, _LONGEST_REUSE)

    def range_of(
        self, alerts: Sequence[Alert], now: float, history: float | None, *, ongoing: bool
    ) -> QueryRange:
        fired = [min(now, alert.starts_at.timestamp()) for alert in alerts]
        # An alert that was posted without a start has the year 1, which says nothing.
        fired = [moment for moment in fired if moment > 0] or [now]
        latest = now if ongoing else min(now, max(fired) + _LONGEST_AFTER_ALERT)
        end = self._end(latest, max(fired))
        return QueryRange(max(min(fired), end - DAY), end, history, ongoing)

    def _end(self, latest: float, fired: float) -> float:
        """A recent end time that is after `fired` and close to `latest`; or else `latest`."""
        with self._lock:
            fresh = [end for end in self._ends if latest - self._reuse_seconds < end <= latest]
            if fresh and max(fresh) >= fired:
                return max(fresh)
            self._ends.append(latest)
            return latest


def from_healthy_start(
    reader: Reader, alerts: Sequence[MatchedAlert], catalog: Catalog, axis: Axis, *, may_widen: bool
) -> Axis:
    """`axis`, doubled up to a day until the first alert's series is healthy at its start."""
    span, readable = axis.step * axis.points, [each for each in alerts if each.analysis.series]
    # A shorter range is all that the server has, or has the fine step that a quick rule needs.
    if not (readable and HOUR <= span < DAY):
        return axis
    first = min(readable, key=lambda each: each.alert.starts_at)
    reader = reader.hurried(_LOOK_SHARE)
    look = Axis(axis.end, math.floor(span / _LOOK_STEPS), _LOOK_STEPS)
    day = Axis(axis.end, DAY / _DAY_STEPS, _DAY_STEPS)
    try:
        if _begins_healthy(*read_course(reader, first, look, may_widen=may_widen)):
            return axis
        values, results = read_course(reader, first, day, may_widen=False)
    except QueryError:  # The rule's own query will leave a gap if it fails too.
        return axis
    span = axis.end - axis.start
    while span < DAY:
        span = min(2 * span, DAY)
        within = day.times >= axis.end - span
        if _begins_healthy(values[within], results[within]):
            break
    # Nothing is gained if the series is no older, or the rule's condition has held all day.
    is_older = np.isfinite(values[day.times < axis.start - day.step]).any()
    if not is_older or _begins_failing(results[within]):
        return axis
    interval = catalog.capabilities.interval
    return interval.axis(axis.end - span, axis.end, _most_points(catalog.is_large))


def default_step(catalog: Catalog) -> float:
    is_large = catalog.is_large
    return catalog.capabilities.interval.step(
        _default_history(catalog.capabilities, is_large) / _most_points(is_large)
    )


def _begins_healthy(values: Values, results: Values) -> bool:
    return not (_begins_failing(results) or _begins_climbing(values))


def _begins_failing(results: Values) -> bool:
    """Whether the rule's condition held for over a third of the range's first quarter."""
    return bool(np.mean(~np.isnan(results[: len(results) // 4])) > 1 / 3)


def _begins_climbing(values: Values) -> bool:
    """Whether the first three sixths of the range each bring the series nearer to its worst."""
    parts = [part[np.isfinite(part)] for part in np.array_split(values, 6)]
    early, late = parts[:3], np.concatenate(parts[3:])
    if not all(map(len, [*early, late])):
        return False
    levels = [np.median(part) for part in early]
    noise = np.median(np.abs(np.diff(np.concatenate(early))))
    rise = late.max() - levels[0]
    return bool(rise > 0 and np.diff(levels).min() > max(_LEAST_CLIMB * rise, noise))


def _history(capabilities: Capabilities, lookback: float | None, is_large: bool) -> float:
    # Most of the range must precede the fault, however long the rule took to fire.
    needed = min(math.ceil(4 * (lookback or 0) / HOUR) * HOUR, DAY)
    history = max(_default_history(capabilities, is_large), needed)
    period = capabilities.interval.period
    if lookback is None or period >= _SLOW_PERIOD:
        return history
    # A rule that fires within seconds leaves few samples of the fault, and none may be skipped.
    step = max(lookback / _STEPS_IN_LOOKBACK // period, 1) * period
    return min(history, max(step * _most_points(is_large), _SHORTEST_HISTORY))


def _default_history(capabilities: Capabilities, is_large: bool) -> float:
    """Two hours; one for a large fleet; or 288 samples where they are over a minute apart."""
    period = capabilities.interval.period
    if period > 60:
        return 288 * period
    return HOUR if is_large and period <= 30 else 2 * HOUR


def _most_points(is_large: bool) -> int:
    """In a large fleet, reading half as much halves the server's work."""
    return _POINTS // 2 if is_large else _POINTS
