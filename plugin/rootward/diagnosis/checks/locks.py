"""Is a database's lock keeping queries waiting, and how old is the transaction behind it?"""

from collections.abc import Iterator

import numpy as np

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING, Anomaly
from rootward.model import Kpi

# The common signals that show waiting, the more direct first, and the one that shows the blocker.
_WAITING = ("blocked_sessions", "active_sessions")
_AGE = "transaction_age"
# Fewer extra sessions than this, on average, are no queue.
_FEWEST_WAITING = 0.5


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        locks = (a for a in context.anomalies_of(candidate) if a.signal.mechanism == "lock")
        if not (lock := next((each for each in locks if each.strength >= CONVINCING), None)):
            continue
        name = context.words.name(candidate.service)
        if _waiting(lock, context) < _FEWEST_WAITING:
            yield Finding(candidate, "idle_lock", 1, f"No query is seen waiting at {name}")
        else:
            yield Finding(candidate, "lock", 1, _blocker(lock, context), "lock")


def _waiting(lock: Anomaly, context: Context) -> float:
    """The extra sessions during the lock; NaN if they are not measured."""
    for signal in _WAITING:
        if baseline := context.detection.baselines.get(Kpi(lock.kpi.service, signal)):
            expected, level = baseline.means(lock.span)
            return level - expected
    return np.nan


def _blocker(lock: Anomaly, context: Context) -> str:
    service, words = lock.kpi.service, context.words
    ages = context.snapshot.series.get(Kpi(service, _AGE), np.empty(0))[lock.span]
    if not len(ages := ages[np.isfinite(ages)]):
        return ""
    is_open = lock.span.stop >= context.detection.window.stop - 1
    state, age = ("has been", ages[-1]) if is_open else ("was", ages.max())
    return (
        f"the oldest transaction in {words.name(service)}, the likely blocker,"
        f" {state} open for {words.seconds(age)}"
    )
