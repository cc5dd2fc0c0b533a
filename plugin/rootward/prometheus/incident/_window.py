"""Which stretch of time to read. Incidents that are close in time get the very same one."""

import math
import threading
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from rootward.model import Alert
from rootward.prometheus.api import Axis
from rootward.prometheus.survey import DAY, HOUR, Atlas, Survey

_POINTS = 360
# With more services and calls than this, the server's work is halved by reading half as much.
_LARGE_FLEET = 1000
# The cause of an alert that has fired for days lies where it began.
_LONGEST_AFTERMATH = HOUR
_STALEST = 60.0


class Moments:
    """Remembers where recent windows ended."""

    def __init__(self) -> None:
        # For how long an end is as good as now. It is known once a server has been surveyed.
        self._freshness = 2.0
        self._ends: deque[float] = deque(maxlen=8)
        self._lock = threading.Lock()

    def learn(self, survey: Survey) -> None:
        self._freshness = min(2 * survey.pace.period, _STALEST)

    def end(self, latest: float, fired: float) -> float:
        """A recent end, if it shows the alert that `fired` and is hardly older than `latest`."""
        with self._lock:
            fresh = [end for end in self._ends if latest - self._freshness < end <= latest]
            if fresh and max(fresh) >= fired:
                return max(fresh)
            self._ends.append(latest)
            return latest


class Window(NamedTuple):
    """`fired` is the first alert's start, and `history` the setting of that name."""

    fired: float
    end: float
    history: float | None

    @classmethod
    def around(
        cls, alerts: Sequence[Alert], now: float, history: float | None, moments: Moments
    ) -> "Window":
        fired = [min(now, alert.starts_at.timestamp()) for alert in alerts]
        # An alert that was posted without a start has the year 1, which says nothing.
        fired = [moment for moment in fired if moment > 0] or [now]
        end = moments.end(min(now, max(fired) + _LONGEST_AFTERMATH), max(fired))
        return cls(max(min(fired), end - DAY), end, history)

    def start(self, survey: Survey, lookback: float, *, is_large: bool = False) -> float:
        # Most of the history has to lie before the trouble, however long the rule waited.
        needed = min(math.ceil(4 * lookback / HOUR) * HOUR, DAY)
        history = self.history or max(_usual_history(survey, is_large), needed)
        grain = history / 8
        return self.end - (self.end - self.fired) // grain * grain - history

    def axis(self, atlas: Atlas, lookback: float, earliest: float) -> Axis:
        is_large = _is_large(atlas)
        start = max(earliest, self.start(atlas.survey, lookback, is_large=is_large))
        return atlas.survey.pace.axis(start, self.end, _most_points(is_large))


def usual_step(atlas: Atlas) -> float:
    is_large = _is_large(atlas)
    return atlas.survey.pace.step(_usual_history(atlas.survey, is_large) / _most_points(is_large))


def _usual_history(survey: Survey, is_large: bool) -> float:
    """Two hours; but where that holds too few samples to show what is normal, 288 of them."""
    period = survey.pace.period
    if period > 60:
        return 288 * period
    return HOUR if is_large and period <= 30 else 2 * HOUR


def _most_points(is_large: bool) -> int:
    return _POINTS // 2 if is_large else _POINTS


def _is_large(atlas: Atlas) -> bool:
    return len(atlas.topology.serving) + len(atlas.topology.calls) > _LARGE_FLEET
