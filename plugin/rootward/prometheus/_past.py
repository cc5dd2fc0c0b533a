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
from rootward.prometheus import _promql as promql

if TYPE_CHECKING:
    from rootward.prometheus._collector import Collector

_SLICE = 6 * 3600.0
# Prometheus itself takes a series for gone after five minutes without a sample.
_LONGEST_GAP = 330.0
_NOT_THE_ALERTS = ("__name__", "alertstate")

_Labels = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class PastAlerts:
    """Episodes, the oldest first. Those in `earlier` began before the period, at a time unknown."""

    began: tuple[Alert, ...]
    earlier: tuple[Alert, ...]


@dataclass
class _Run:
    """Samples with no pause among them longer than `patience`."""

    first: float
    last: float
    patience: float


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
    runs: dict[_Labels, list[_Run]] = {}
    for index in range(1, count + 1):
        for series in collector.instant(query, end - span * (count - index) / count):
            own = (pair for pair in series.labels.items() if pair[0] not in _NOT_THE_ALERTS)
            # vmalert ends an episode with a sample that is no number.
            _extend(runs.setdefault(tuple(sorted(own)), []), series.times[series.values > 0])
        on_slice(index, count)
    alerts = sorted(
        (_alert(labels, run, end) for labels, own_runs in runs.items() for run in own_runs),
        key=lambda alert: (alert.starts_at, alert.fingerprint),
    )
    earlier = sum(alert.starts_at.timestamp() < start for alert in alerts)
    return PastAlerts(tuple(alerts[earlier:]), tuple(alerts[:earlier]))


def _extend(runs: list[_Run], times: Values) -> None:
    if runs:
        times = times[times > runs[-1].last]
    if not len(times):
        return
    gaps = np.diff(times)
    # One evaluation may be missed. With two, the alert has resolved and fired again.
    patience = min(2.5 * float(np.median(gaps)), _LONGEST_GAP) if len(gaps) else _LONGEST_GAP
    for part in np.split(times, np.flatnonzero(gaps > patience) + 1):
        if runs and part[0] - runs[-1].last <= min(patience, runs[-1].patience):
            runs[-1].last = float(part[-1])
        else:
            runs.append(_Run(float(part[0]), float(part[-1]), patience))


def _alert(labels: _Labels, run: _Run, end: float) -> Alert:
    is_over = end - run.last > run.patience
    return Alert(
        fingerprint=hashlib.sha256(json.dumps(labels).encode()).hexdigest()[:16],
        status="resolved" if is_over else "firing",
        labels=dict(labels),
        starts_at=datetime.fromtimestamp(run.first, UTC),
        ends_at=datetime.fromtimestamp(run.last, UTC) if is_over else None,
    )
