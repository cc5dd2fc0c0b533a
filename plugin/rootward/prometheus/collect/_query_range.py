"""Chooses the time range to fetch. Incidents close in time share one, and so share queries."""

import math
import threading
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from rootward.model import Alert
from rootward.prometheus.client import Axis
from rootward.prometheus.discovery import DAY, HOUR, Capabilities, Catalog

_POINTS = 360
# With more services and calls than this, the server's work is halved by reading half as much.
_LARGE_FLEET = 1000
# The cause of an alert that has fired for days lies where it began.
_LONGEST_AFTER_ALERT = HOUR
_LONGEST_REUSE = 60.0


class RecentEnds:
    """The end times of recent query ranges, which are reused so that queries hit the cache."""

    def __init__(self) -> None:
        # How long an end time may be reused. `set_interval` fits it to the sample interval.
        self._reuse_seconds = 2.0
        self._ends: deque[float] = deque(maxlen=8)
        self._lock = threading.Lock()

    def set_interval(self, capabilities: Capabilities) -> None:
        self._reuse_seconds = min(2 * capabilities.interval.period, _LONGEST_REUSE)

    def end(self, latest: float, fired: float) -> float:
        """A recent end time that is after `fired` and close to `latest`; or else `latest`."""
        with self._lock:
            fresh = [end for end in self._ends if latest - self._reuse_seconds < end <= latest]
            if fresh and max(fresh) >= fired:
                return max(fresh)
            self._ends.append(latest)
            return latest


class QueryRange(NamedTuple):
    """An incident's time range. `fired` is the first alert's start, `history` the setting."""

    fired: float
    end: float
    history: float | None

    @classmethod
    def around(
        cls, alerts: Sequence[Alert], now: float, history: float | None, recent_ends: RecentEnds
    ) -> "QueryRange":
        fired = [min(now, alert.starts_at.timestamp()) for alert in alerts]
        # An alert that was posted without a start has the year 1, which says nothing.
        fired = [moment for moment in fired if moment > 0] or [now]
        end = recent_ends.end(min(now, max(fired) + _LONGEST_AFTER_ALERT), max(fired))
        return cls(max(min(fired), end - DAY), end, history)

    def start(
        self, capabilities: Capabilities, lookback: float, *, is_large: bool = False
    ) -> float:
        # Most of the range must precede the fault, however long the rule took to fire.
        needed = min(math.ceil(4 * lookback / HOUR) * HOUR, DAY)
        history = self.history or max(_default_history(capabilities, is_large), needed)
        quantum = history / 8
        return self.end - (self.end - self.fired) // quantum * quantum - history

    def axis(self, catalog: Catalog, lookback: float, earliest: float) -> Axis:
        is_large = _is_large(catalog)
        start = max(earliest, self.start(catalog.capabilities, lookback, is_large=is_large))
        return catalog.capabilities.interval.axis(start, self.end, _most_points(is_large))


def default_step(catalog: Catalog) -> float:
    is_large = _is_large(catalog)
    return catalog.capabilities.interval.step(
        _default_history(catalog.capabilities, is_large) / _most_points(is_large)
    )


def _default_history(capabilities: Capabilities, is_large: bool) -> float:
    """Two hours; one for a large fleet; or 288 samples where they are over a minute apart."""
    period = capabilities.interval.period
    if period > 60:
        return 288 * period
    return HOUR if is_large and period <= 30 else 2 * HOUR


def _most_points(is_large: bool) -> int:
    return _POINTS // 2 if is_large else _POINTS


def _is_large(catalog: Catalog) -> bool:
    return len(catalog.topology.serving) + len(catalog.topology.calls) > _LARGE_FLEET
