"""Pulls the signals of some services, and lays them on one time axis."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rootward.model import Kpi, Service, Snapshot, Values
from rootward.prometheus._api import QueryError, Reader, Series
from rootward.prometheus._presets import Preset, Source
from rootward.prometheus._queries import Scope, service_in, source_index
from rootward.prometheus._timing import Cadence
from rootward.prometheus._topology import Topology

# Prometheus holds all of a query's points in memory at once, so long ranges go in slices.
_POINTS_PER_QUERY = 400


class _Request(NamedTuple):
    preset: Preset
    sources: Sequence[Source]
    signal: str
    query: str


@dataclass(frozen=True)
class Selection:
    """What to pull. `namespaces`, the alerts' own, settle which of two namesakes is meant."""

    topology: Topology
    services: Set[Service]
    with_calls: bool
    namespaces: Collection[str] = ()

    @property
    def scope(self) -> Scope:
        return Scope({service.name for service in self.services})


def pull(
    reader: Reader,
    presets: Sequence[Preset],
    cadences: Mapping[str, Cadence],
    selection: Selection,
    times: Values,
) -> Snapshot:
    """Where two presets have the same KPI, the earlier one's is kept."""
    step = float(times[1] - times[0])
    slices = np.array_split(times, -(-len(times) // _POINTS_PER_QUERY))
    requests = [
        request
        for preset in presets
        if preset.name in cadences
        for request in _requests(preset, cadences[preset.name], selection, step)
    ]
    answers = [
        [reader.range(request.query, part[0], part[-1], step) for part in slices]
        for request in requests
    ]
    graph = selection.topology.graph(selection.services)
    calls = set(graph.calls)
    series: dict[Kpi, Values] = {}
    units: dict[str, str] = {}
    failures: dict[str, list[str]] = defaultdict(list)
    for request in requests:
        try:
            # Popped, so that each answer is freed once it is laid out.
            found = [each for part in answers.pop(0) for each in reader.wait(part)]
        except QueryError as error:
            failures[str(error)].append(request.signal)
            continue
        for kpi, values in _kpis(request, found, selection, times).items():
            if kpi.caller is None or (kpi.caller, kpi.service) in calls:
                series.setdefault(kpi, values)
                if unit := request.preset.unit(kpi.signal):
                    units.setdefault(kpi.signal, unit)
    return Snapshot(
        times=times,
        series={kpi: series[kpi] for kpi in sorted(series, key=_reading_order)},
        graph=graph,
        gaps=tuple(
            f"Could not read {', '.join(dict.fromkeys(signals))}. {reason}"
            for reason, signals in failures.items()
        ),
        units=units,
        queries=tuple(request.query for request in requests),
    )


def _reading_order(kpi: Kpi) -> tuple[Service, Service, str]:
    return kpi.service, kpi.caller or Service(""), kpi.signal


def _requests(
    preset: Preset, cadence: Cadence, selection: Selection, step: float
) -> Iterator[_Request]:
    grouped: dict[tuple[str, bool], list[Source]] = defaultdict(list)
    for source in preset.sources:
        if selection.with_calls or not source.caller:
            for signal in source.signals:
                grouped[signal, source.caller is None].append(source)
    for (signal, _), sources in grouped.items():
        query = selection.scope.signal(sources, signal, cadence.ranges(step))
        yield _Request(preset, sources, signal, query)


def _kpis(
    request: _Request, found: Sequence[Series], selection: Selection, times: Values
) -> dict[Kpi, Values]:
    resolve, ignore = selection.topology.resolve, request.preset.ignore
    # For each KPI, its samples by the namespace that they came from.
    candidates: dict[Kpi, dict[str, Values]] = defaultdict(dict)
    indexed = [(source_index(each.labels, len(request.sources)), each) for each in found]
    for index, series in sorted(indexed, key=lambda pair: pair[0]):
        source = request.sources[index]
        labelled = service_in(series.labels, source.service, ignore)
        service = resolve(labelled)
        caller = resolve(service_in(series.labels, source.caller, ignore))
        if not labelled or not service or service not in selection.services:
            continue
        if (source.caller and not caller) or np.isnan(series.values).all():
            continue
        by_namespace = candidates[Kpi(service, request.signal, caller)]
        namespace = service.namespace or labelled.namespace
        _fill(by_namespace.setdefault(namespace, np.full(len(times), np.nan)), times, series)

    kpis = {}
    for kpi, by_namespace in candidates.items():
        alerted = [namespace for namespace in by_namespace if namespace in selection.namespaces]
        # Another namespace's service of the same name would be worse than a gap.
        if len(meant := alerted or list(by_namespace)) == 1:
            kpis[kpi] = by_namespace[meant[0]]
    return kpis


def _fill(values: Values, times: Values, series: Series) -> None:
    """Put each sample at the nearest time that has none. Some servers shift the timestamps."""
    positions = np.rint((series.times - times[0]) / (times[1] - times[0]))
    inside = (positions >= 0) & (positions < len(times))
    indices = positions[inside].astype(np.intp)
    values[indices] = np.where(np.isnan(values[indices]), series.values[inside], values[indices])
