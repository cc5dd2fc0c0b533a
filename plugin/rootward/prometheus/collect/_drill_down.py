"""The queries after the first pass: more services, and the suspects' slices and nodes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from rootward.model import Gap, GapKind, Kpi, Service, Slice, Snapshot, Values
from rootward.prometheus.client import Axis, Client
from rootward.prometheus.collect._changes import after_the_start
from rootward.prometheus.collect._fetch import (
    Fetch,
    FetchedSeries,
)
from rootward.prometheus.collect._gaps import warning_gaps
from rootward.prometheus.collect._hosts import nodes_of, request_nodes, with_hosts
from rootward.prometheus.collect._layout import Layout
from rootward.prometheus.collect._series import along_edges, request_services, with_series
from rootward.prometheus.discovery import Catalog, PlannedQuery, signals_of
from rootward.prometheus.presets import FAILURES, LIMIT

_SLICED = ("traffic", FAILURES, "errors", "latency", "cpu", "memory", "up")
# A slice with one of these keys is worth naming even if it is the only one.
_NAMING_KEYS = ("queue",)
_MOST_SLICES = 200
# The deadline of each later round, as a share of the configured timeout.
_TIMEOUT_FACTOR = 1 / 3


@dataclass(frozen=True)
class Origin:
    """What the first pass found out, and later queries reuse."""

    client: Client
    catalog: Catalog
    axis: Axis
    layout: Layout


@dataclass(frozen=True)
class FirstPass:
    """A snapshot before the drill-down. `origin` is None if it has no series."""

    snapshot: Snapshot
    origin: Origin | None = None

    def extended(self, services: Sequence[Service]) -> "FirstPass":
        """The same pass, with these screened services read in full."""
        if not self.origin:
            return self
        catalog, reader = self.origin.catalog, self.origin.client.reader(_TIMEOUT_FACTOR)
        fetch, read = Fetch(reader, catalog, self.origin.axis), set(services)
        request_services(fetch, catalog, services)
        screened = {s: names for s, names in self.snapshot.screened.items() if s not in read}
        snapshot = self.origin.layout.add_to(replace(self.snapshot, screened=screened))
        snapshot = with_series(snapshot, fetch, along_edges(fetch.read(), snapshot))
        gaps = tuple(dict.fromkeys([*snapshot.gaps, *warning_gaps(reader.warnings)]))
        changes = after_the_start(snapshot.changes, snapshot.times)
        return replace(self, snapshot=replace(snapshot, changes=changes, gaps=gaps))

    def drill_down(self, snapshot: Snapshot, suspects: Sequence[Service]) -> Snapshot:
        """Adds the suspects' slices and node signals to this snapshot, or one fitted from it."""
        if not self.origin or not suspects:
            return snapshot
        catalog, reader = self.origin.catalog, self.origin.client.reader(_TIMEOUT_FACTOR)
        fetch = Fetch(reader, catalog, self.origin.axis)
        fetch.request(list(_slice_queries(catalog, suspects)), sorted(suspects), may_widen=False)
        known = {kpi.service.name for kpi in snapshot.series if not kpi.service.namespace}
        nodes = [node for node in nodes_of(suspects, catalog) if node not in known]
        request_nodes(fetch, catalog, nodes)
        fetched = fetch.read()
        slices, gaps_over_limit = _slices(
            (each for each in fetched if each.planned.slice_key), snapshot.series
        )
        snapshot = with_series(snapshot, fetch, [e for e in fetched if e.planned.kind == "node"])
        gaps = (*snapshot.gaps, *gaps_over_limit, *warning_gaps(reader.warnings))
        snapshot = replace(snapshot, slices=slices, gaps=tuple(dict.fromkeys(gaps)))
        return with_hosts(snapshot, catalog, {kpi.service for kpi in snapshot.series}, nodes)


def _slice_queries(catalog: Catalog, suspects: Sequence[Service]) -> Iterator[PlannedQuery]:
    """Queries every source, since the one that gave a KPI may lack the slice labels."""
    for bound, entities in catalog.entities.items():
        source = bound.source
        assigned = {
            each
            for each in entities
            if each.service in suspects and (source.reference or not each.caller)
        }
        if not assigned or source.node or source.change:
            continue
        for key, names in source.slice_labels().items():
            for signal in signals_of(bound) if (by := tuple(bound.labels(names))) else ():
                if signal in _SLICED or not (source.is_about_services or LIMIT in signal):
                    yield PlannedQuery(bound, signal, entities, assigned, key, by)


def _slices(
    fetched: Iterable[FetchedSeries], kpis: Collection[Kpi]
) -> tuple[dict[Slice, Values], list[Gap]]:
    """For each KPI and key, the slices of the first source that has several; and any gaps."""
    candidates: dict[tuple[Kpi, str, PlannedQuery], dict[str, Values]] = defaultdict(dict)
    for planned, kpi, split, values in fetched:
        if split and kpi in kpis:
            candidates[kpi, planned.slice_key, planned].setdefault(split, values)
    slices: dict[Slice, Values] = {}
    done, gaps_over_limit = set(), []
    for (kpi, key, _), siblings in candidates.items():
        if len(siblings) > _MOST_SLICES:
            gaps_over_limit.append(
                Gap(GapKind.TRUNCATED, f"{kpi.service.name} has too many {key}s to compare them.")
            )
        elif (len(siblings) > 1 or key in _NAMING_KEYS) and (kpi, key) not in done:
            done.add((kpi, key))
            slices |= {Slice(kpi, key, value): siblings[value] for value in sorted(siblings)}
    return slices, gaps_over_limit
