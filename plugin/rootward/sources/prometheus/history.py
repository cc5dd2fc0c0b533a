"""Reads long periods: days of metrics, and the alerts that fired in the past."""

import hashlib
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.model import Alert, Gap, GapKind, Kpi, Service, Signal, Snapshot, Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Client
from rootward.sources.prometheus.client.responses import Axis
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.fetch import Fetch, meanings_of, merged
from rootward.sources.prometheus.collect.neighbourhood import NO_SAMPLES, NO_SERVICES, warning_gaps
from rootward.sources.prometheus.collect.query_range import default_step
from rootward.sources.prometheus.discovery.capabilities import probe_capabilities
from rootward.sources.prometheus.discovery.catalog import Catalog, build_catalog
from rootward.sources.prometheus.discovery.intervals import HOUR
from rootward.sources.prometheus.presets.schema import LIMIT, Preset

if TYPE_CHECKING:
    from rootward.sources.prometheus.collector import Collector


_SERVICES_PER_BATCH = 100
# Prometheus holds all of a query's points in memory at once.
_POINTS_PER_SLICE = 720
_MOST_SERIES = 20_000
# These run in the background, so each slice may take this many times the timeout.
_TIMEOUT_FACTOR = 4

_SLICE = 6 * 3600.0
# Prometheus treats a series as stale after five minutes without a sample.
_LONGEST_GAP = 330.0
_SYNTHETIC_LABELS = ("__name__", "alertstate")

_Labels = tuple[tuple[str, str], ...]


class QueryHistory(NamedTuple):
    """The series of a query: for each of `labels`, a row with a value for each of `times`."""

    times: Values
    labels: list[dict[str, str]]
    rows: list[npt.NDArray[Any]]
    gaps: tuple[Gap, ...] = ()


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


def fleet_history(
    client: Client, presets: Sequence[Preset], now: float, span: float, step: float | None
) -> Snapshot:
    try:
        reader = client.reader(_TIMEOUT_FACTOR)
        capabilities = probe_capabilities(reader, presets, now)
        start, interval = capabilities.start(reader, now - span), capabilities.interval
        catalog = build_catalog(
            reader, capabilities, min(max(2 * HOUR, capabilities.probed_seconds), now - start)
        )
    except QueryError as error:
        return Snapshot(gaps=(Gap(GapKind.FAILED, str(error)),))
    points = round(span / interval.step(step or default_step(catalog)))
    axis = interval.axis(start, now, max(points, 1))
    topology = catalog.topology
    services = sorted(topology.serving or topology.services)
    if not services:
        return Snapshot(gaps=(*catalog.gaps, NO_SERVICES))
    batches = []
    for first in range(0, len(services), _SERVICES_PER_BATCH):
        batch = _batch(client, catalog, services[first : first + _SERVICES_PER_BATCH], axis)
        batches.append(replace(batch, gaps=(*catalog.gaps, *batch.gaps)))
        if batch.gaps and not batch.series:
            break  # The server is failing, so stop adding load.
    return _joined(batches)


def _batch(client: Client, catalog: Catalog, services: Sequence[Service], axis: Axis) -> Snapshot:
    series: dict[Kpi, npt.NDArray[Any]] = {}
    signals: dict[str, Signal] = {}
    gaps: list[Gap] = []
    # Newest first, since those matter most if the server starts failing.
    for place, piece in reversed(list(axis.slices(_POINTS_PER_SLICE))):
        reader = client.reader(_TIMEOUT_FACTOR)
        fetch = Fetch(reader, catalog, piece)
        for group in catalog.plan:
            if group[0].kind == "service" and not (
                group[0].is_percentile or LIMIT in group[0].signal
            ):
                fetch.request(group, services, may_widen=False)
        fetched = fetch.read()
        for kpi, values in merged(fetched).items():
            if kpi not in series:
                series[kpi] = np.full(axis.points, np.nan, np.float32)
            series[kpi][place] = values
        signals |= meanings_of(fetched)
        gaps += [*fetch.gaps, *warning_gaps(reader.warnings)]
        if fetch.gaps and not fetched:
            break
    snapshot = Snapshot(axis.times, series, gaps=tuple(dict.fromkeys(gaps)), signals=signals)
    return snapshot.with_calls(*catalog.topology.graph(services, catalog.topology.services))


def _joined(batches: Sequence[Snapshot]) -> Snapshot:
    """Joins the batches into one snapshot that starts at the first sample, without copying."""
    series = {kpi: values for batch in batches for kpi, values in batch.series.items()}
    gaps = tuple(dict.fromkeys(gap for batch in batches for gap in batch.gaps))
    if not series:
        return Snapshot(gaps=gaps or (NO_SAMPLES,))
    first = min(int(np.isnan(values).argmin()) for values in series.values())
    calls = tuple(call for batch in batches for call in batch.calls)
    return Snapshot(
        times=batches[0].times[first:],
        series={kpi: values[first:] for kpi, values in series.items()},
        gaps=gaps,
        signals={name: each for batch in batches for name, each in batch.signals.items()},
    ).with_calls(batches[0].graph_source, calls)


def query_history(client: Client, query: str, axis: Axis, dtype: npt.DTypeLike) -> QueryHistory:
    rows: dict[tuple[tuple[str, str], ...], npt.NDArray[Any]] = {}
    warnings, truncated = [], []
    for place, piece in axis.slices(_POINTS_PER_SLICE):
        reader = client.reader(_TIMEOUT_FACTOR)
        for labels, values in reader.wait(reader.range(query, piece)):
            if (key := tuple(sorted(labels.items()))) not in rows:
                if len(rows) == _MOST_SERIES:
                    text = f"Only the first {_MOST_SERIES:,} series of the query were read."
                    truncated = [Gap(GapKind.TRUNCATED, text)]
                    continue
                rows[key] = np.full(axis.points, np.nan, dtype)
            rows[key][place] = values
        warnings += reader.warnings
    keys, gaps = sorted(rows), (*truncated, *warning_gaps(warnings))
    return QueryHistory(axis.times, [dict(key) for key in keys], [rows[key] for key in keys], gaps)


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
    matchers = [promql.matcher(name, promql.any_of(texts)) for name, texts in wanted.items()]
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
