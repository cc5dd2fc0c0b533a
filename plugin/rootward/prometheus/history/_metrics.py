"""Reads days of samples, in time slices small enough not to overload the server."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.model import CallGraph, Gap, GapKind, Kpi, Service, Signal, Snapshot, Values
from rootward.prometheus.client import Axis, Client, QueryError
from rootward.prometheus.collect import (
    NO_SAMPLES,
    NO_SERVICES,
    Fetch,
    default_step,
    meanings_of,
    merged,
    units_of,
    warning_gaps,
)
from rootward.prometheus.discovery import HOUR, Catalog, build_catalog, probe_capabilities
from rootward.prometheus.presets import LIMIT, Preset

_SERVICES_PER_BATCH = 100
# Prometheus holds all of a query's points in memory at once.
_POINTS_PER_SLICE = 720
_MOST_SERIES = 20_000
# These run in the background, so each slice may take this many times the timeout.
_TIMEOUT_FACTOR = 4


class QueryHistory(NamedTuple):
    """The series of a query: for each of `labels`, a row with a value for each of `times`."""

    times: Values
    labels: list[dict[str, str]]
    rows: list[npt.NDArray[Any]]
    gaps: tuple[str, ...] = ()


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


def _joined(batches: Sequence[Snapshot]) -> Snapshot:
    """Joins the batches into one snapshot that starts at the first sample, without copying."""
    series = {kpi: values for batch in batches for kpi, values in batch.series.items()}
    gaps = tuple(dict.fromkeys(gap for batch in batches for gap in batch.gaps))
    if not series:
        return Snapshot(gaps=gaps or (NO_SAMPLES,))
    first = min(int(np.isnan(values).argmin()) for values in series.values())
    calls = tuple(call for batch in batches for call in batch.graph.calls)
    return Snapshot(
        times=batches[0].times[first:],
        series={kpi: values[first:] for kpi, values in series.items()},
        graph=CallGraph(batches[0].graph.source, calls),
        gaps=gaps,
        units={signal: unit for batch in batches for signal, unit in batch.units.items()},
        signals={name: each for batch in batches for name, each in batch.signals.items()},
    )


def _batch(client: Client, catalog: Catalog, services: Sequence[Service], axis: Axis) -> Snapshot:
    series: dict[Kpi, npt.NDArray[Any]] = {}
    units: dict[str, str] = {}
    signals: dict[str, Signal] = {}
    gaps: list[str] = []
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
        units |= units_of(fetched)
        signals |= meanings_of(fetched)
        gaps += [*fetch.gaps, *warning_gaps(reader.warnings)]
        if fetch.gaps and not fetched:
            break
    graph = catalog.topology.graph(services, catalog.topology.services)
    return Snapshot(
        axis.times, series, graph, gaps=tuple(dict.fromkeys(gaps)), units=units, signals=signals
    )
