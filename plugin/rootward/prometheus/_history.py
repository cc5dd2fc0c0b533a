"""Reads days of samples, in slices that are small enough to trouble nobody."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from rootward.model import CallGraph, Kpi, Service, Snapshot, Values
from rootward.prometheus._gaps import NO_SERVICES, partial_answers
from rootward.prometheus._pull import Pull, merged, units_of
from rootward.prometheus.api import Axis, Client, QueryError
from rootward.prometheus.incident import usual_step
from rootward.prometheus.presets import Preset
from rootward.prometheus.survey import HOUR, Atlas, chart, survey

_SERVICES_PER_BATCH = 100
# Prometheus holds all of a query's points in memory at once.
_POINTS_PER_SLICE = 720
_MOST_SERIES = 20_000
# Nobody waits for these, so each slice may take this many times the timeout.
_PATIENCE = 4


class Table(NamedTuple):
    """The series of a query: for each of `labels`, a row with a value for each of `times`."""

    times: Values
    labels: list[dict[str, str]]
    rows: list[npt.NDArray[Any]]
    gaps: tuple[str, ...] = ()


def query_history(client: Client, query: str, axis: Axis, dtype: npt.DTypeLike) -> Table:
    rows: dict[tuple[tuple[str, str], ...], npt.NDArray[Any]] = {}
    warnings, cut = [], []
    for place, piece in axis.slices(_POINTS_PER_SLICE):
        reader = client.reader(_PATIENCE)
        for labels, values in reader.wait(reader.range(query, piece)):
            if (key := tuple(sorted(labels.items()))) not in rows:
                if len(rows) == _MOST_SERIES:
                    cut = [f"Only the first {_MOST_SERIES:,} series of the query were read."]
                    continue
                rows[key] = np.full(axis.points, np.nan, dtype)
            rows[key][place] = values
        warnings += reader.warnings
    keys, gaps = sorted(rows), (*cut, *partial_answers(warnings))
    return Table(axis.times, [dict(key) for key in keys], [rows[key] for key in keys], gaps)


def fleet_history(
    client: Client, presets: Sequence[Preset], now: float, span: float, step: float | None
) -> Snapshot:
    return _joined(_batches(client, presets, now, span, step))


def _batches(
    client: Client, presets: Sequence[Preset], now: float, span: float, step: float | None
) -> Iterator[Snapshot]:
    try:
        reader = client.reader(_PATIENCE)
        surveyed = survey(reader, presets, now)
        start, pace = surveyed.start(reader, now - span), surveyed.pace
        atlas = chart(reader, surveyed, min(max(2 * HOUR, surveyed.probed), now - start))
    except QueryError as error:
        yield Snapshot(gaps=(str(error),))
        return
    points = round(span / pace.step(step or usual_step(atlas)))
    axis = pace.axis(start, now, max(points, 1))
    topology = atlas.topology
    services = sorted(topology.serving or topology.services)
    if not services:
        yield Snapshot(gaps=(*atlas.gaps, NO_SERVICES))
    for first in range(0, len(services), _SERVICES_PER_BATCH):
        some = services[first : first + _SERVICES_PER_BATCH]
        batch = _batch(client, atlas, some, axis)
        yield replace(batch, gaps=(*atlas.gaps, *batch.gaps))
        if batch.gaps and not batch.series:
            return  # The server is in trouble, so it is left in peace.


def _joined(batches: Iterator[Snapshot]) -> Snapshot:
    """One snapshot, which shares the batches' arrays and begins with the first sample."""
    every = list(batches)
    series = {kpi: values for batch in every for kpi, values in batch.series.items()}
    gaps = tuple(dict.fromkeys(gap for batch in every for gap in batch.gaps))
    if not series:
        return Snapshot(gaps=gaps or ("Prometheus has no samples of these services.",))
    first = min(int(np.isnan(values).argmin()) for values in series.values())
    calls = tuple(call for batch in every for call in batch.graph.calls)
    return Snapshot(
        times=every[0].times[first:],
        series={kpi: values[first:] for kpi, values in series.items()},
        graph=CallGraph(every[0].graph.source, calls),
        gaps=gaps,
        units={signal: unit for batch in every for signal, unit in batch.units.items()},
    )


def _batch(client: Client, atlas: Atlas, services: Sequence[Service], axis: Axis) -> Snapshot:
    series: dict[Kpi, npt.NDArray[Any]] = {}
    units: dict[str, str] = {}
    gaps: list[str] = []
    # The newest first, for they matter most if the server gives up.
    for place, piece in reversed(list(axis.slices(_POINTS_PER_SLICE))):
        reader = client.reader(_PATIENCE)
        pull = Pull(reader, atlas, piece)
        for parts in atlas.plan:
            if parts[0].kind == "service" and not parts[0].is_percentile:
                pull.ask(parts, services, shares=False)
        found = pull.read()
        for kpi, values in merged(found).items():
            if kpi not in series:
                series[kpi] = np.full(axis.points, np.nan, np.float32)
            series[kpi][place] = values
        units |= units_of(found)
        gaps += [*pull.gaps, *partial_answers(reader.warnings)]
        if pull.gaps and not found:
            break
    graph = atlas.topology.graph(services, atlas.topology.services)
    return Snapshot(axis.times, series, graph, gaps=tuple(dict.fromkeys(gaps)), units=units)
