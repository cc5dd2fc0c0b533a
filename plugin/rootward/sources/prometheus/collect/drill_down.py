"""The queries after the first pass: more services, and the suspects' slices and nodes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rootward.model import Gap, GapKind, Kpi, Service, Slice, Snapshot, Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Client, Reader
from rootward.sources.prometheus.client.responses import Axis, Series
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.changes import after_the_start
from rootward.sources.prometheus.collect.components import (
    Layout,
    along_edges,
    nodes_of,
    request_nodes,
    request_services,
    with_hosts,
    with_series,
)
from rootward.sources.prometheus.collect.fetch import Fetch, FetchedSeries
from rootward.sources.prometheus.collect.neighbourhood import warning_gaps, with_gaps
from rootward.sources.prometheus.collect.screen import Screen
from rootward.sources.prometheus.collect.series_queries import SeriesQueries
from rootward.sources.prometheus.collect.tenants import TenantFetch
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.sources import BoundSource, PlannedQuery
from rootward.sources.prometheus.presets.schema import FAILURES, LIMIT

_SLICED = ("traffic", FAILURES, "errors", "latency", "cpu", "memory", "up")
# A slice with one of these keys is worth naming even if it is the only one.
_NAMING_KEYS = ("queue",)
# Only the worst of these matters. Replicas are compared as groups, which a selection would bias.
_RANKED_KEYS = ("route", "queue", "database")
_MOST_SLICES, _MOST_RANKED, _WORST = 200, 10_000, 10
_LEAST_RANKED_STEPS = 4
# A split reads all of a suspect's series again. This many cost the server several seconds.
_MOST_SERIES = 50_000

# The deadline of each round that reads more services, as a share of the configured timeout.
_TIMEOUT_FACTOR = 1 / 3


@dataclass(frozen=True)
class Origin:
    """What the first pass found out, and later queries reuse."""

    client: Client
    catalog: Catalog
    axis: Axis
    has_calls: bool
    since: float  # When the alert's condition may have begun.
    queries: SeriesQueries
    alerted: Sequence[Service]


@dataclass(frozen=True)
class FirstPass:
    """A snapshot before the drill-down. `origin` is None if it has no series.

    The `examined` components were read or screened. Nothing is known yet of the `deferred` ones.
    """

    snapshot: Snapshot
    origin: Origin | None = None
    examined: Set[Service] = frozenset()
    deferred: Collection[Service] = ()

    def unread_among(self, services: Iterable[Service]) -> list[Service]:
        unread = (s for s in services if s in self.snapshot.screened or s in self.deferred)
        return list(dict.fromkeys(unread))

    def callees(self, callers: Collection[Service]) -> list[Service]:
        """With the callers themselves. The snapshot lacks the calls to what is deferred."""
        topology = self.origin and self.origin.catalog.topology
        return topology.dependencies(callers, through=set(callers)) if topology else []

    def with_the_rest(self) -> "FirstPass":
        """The same pass, with the deferred services screened, and read in full if they moved."""
        if not (origin := self.origin):
            return self
        services = [*sorted(self.examined), *self.deferred]
        layout = Layout(origin.catalog, set(services), origin.has_calls)
        screen = Screen(origin.client.reader(), layout, origin.axis, origin.alerted, origin.since)
        coarse, wanted = screen.apply(services)
        quiet = {s: names for s, names in coarse.screened.items() if s in self.deferred}
        snapshot = replace(
            with_gaps(self.snapshot, *coarse.gaps),
            screened={**self.snapshot.screened, **quiet},
            signals={**coarse.signals, **self.snapshot.signals},
            queries=(*self.snapshot.queries, *coarse.queries),
        )
        widened = FirstPass(snapshot, origin, layout.examined)
        return widened.extended(self.unread_among(wanted))

    def extended(self, services: Sequence[Service]) -> "FirstPass":
        """The same pass, with these screened or deferred services read in full."""
        if not self.origin:
            return self
        catalog, reader = self.origin.catalog, self.origin.client.reader(_TIMEOUT_FACTOR)
        fetch, read = Fetch(reader, catalog, self.origin.axis), set(services)
        request_services(fetch, catalog, services)
        screened = {s: names for s, names in self.snapshot.screened.items() if s not in read}
        layout = Layout(catalog, self.examined | read, self.origin.has_calls)
        snapshot = layout.add_to(replace(self.snapshot, screened=screened))
        self.origin.queries.note(fetched := along_edges(fetch.read(), snapshot))
        snapshot = with_series(snapshot, fetch, fetched)
        snapshot = with_gaps(snapshot, *warning_gaps(reader.warnings))
        changes = after_the_start(snapshot.changes, snapshot.times)
        deferred = dict.fromkeys(each for each in self.deferred if each not in read)
        return FirstPass(replace(snapshot, changes=changes), self.origin, layout.examined, deferred)

    def drill_down(self, snapshot: Snapshot, suspects: Sequence[Service]) -> Snapshot:
        """Adds the suspects' slices and node signals to this snapshot, or one fitted from it."""
        if not self.origin or not suspects:
            return snapshot
        catalog, reader = self.origin.catalog, self.origin.client.reader().optional()
        fetch = Fetch(reader, catalog, self.origin.axis)
        known = {kpi.service.name for kpi in snapshot.series if not kpi.service.namespace}
        nodes = [node for node in nodes_of(suspects, catalog) if node not in known]
        request_nodes(fetch, catalog, nodes)
        tenants = TenantFetch(
            Fetch(reader, catalog, self.origin.axis), catalog, snapshot, self.origin.since
        )
        planner = _SlicePlanner(reader, catalog, self.origin.axis, self.origin.since)
        if planned := planner.plan(suspects):
            fetch.request(planned, sorted(suspects), may_widen=False)
        self.origin.queries.note(fetched := fetch.read())
        slices = _slices_in(fetched, snapshot.series)
        snapshot = with_series(snapshot, fetch, [e for e in fetched if e.planned.kind == "node"])
        snapshot = with_gaps(snapshot, *planner.gaps, *warning_gaps(reader.warnings))
        snapshot = with_gaps(tenants.add_to(replace(snapshot, slices=slices)), *tenants.fetch.gaps)
        return with_hosts(snapshot, catalog, {kpi.service for kpi in snapshot.series}, nodes)


class _Split(NamedTuple):
    """The signals of one suspect in one source, split `by` the labels of one key."""

    bound: BoundSource
    key: str
    by: tuple[str, ...]
    suspect: Service
    names: frozenset[str]


class _SlicePlanner:
    """Has the server count each label's values, and rank them if they are many.

    Both are instant queries with short answers. No `limit` is sent, since old servers ignore it.
    """

    def __init__(self, reader: Reader, catalog: Catalog, axis: Axis, since: float) -> None:
        self.gaps: list[Gap] = []
        self._reader, self._catalog, self._axis = reader, catalog, axis
        self._trouble_seconds = max(axis.end - since, _LEAST_RANKED_STEPS * axis.step)

    def plan(self, suspects: Sequence[Service]) -> list[PlannedQuery]:
        whole, crowded = [], []
        counted = self._ask({each: self._counting(each) for each in self._splits(suspects)})
        for split, counts in counted.items():
            (values, series), name, key = _extent(counts), split.suspect.name, split.key
            if values == 1 and key not in _NAMING_KEYS:
                continue
            if values > (_MOST_RANKED if key in _RANKED_KEYS else _MOST_SLICES):
                text = f"{name} has too many {key}s to compare them."
            elif series > _MOST_SERIES:
                text = f"{name} has too many series to compare its {key}s."
            elif values > _MOST_SLICES:
                crowded.append(split)
                text = f"{name} has so many {key}s that only the worst and busiest were compared."
            else:
                whole.append(split)
                continue
            self.gaps.append(Gap(GapKind.TRUNCATED, text))
        ranked = self._ask({each: self._ranking(each) for each in crowded})
        matchers = {split: _matchers(split.by, worst) for split, worst in ranked.items()}
        together = defaultdict(set)
        for split, only in (dict.fromkeys(whole, "") | matchers).items():
            together[split.bound, split.key, split.by, only].add(split.suspect)
        planned = []
        for (bound, key, by, only), services in together.items():
            entities = self._catalog.entities[bound]
            assigned = {e for e in entities if e.service in services and _is_split(bound, e.caller)}
            planned += [
                PlannedQuery(bound, s, entities, assigned, key, by, only) for s in _signals(bound)
            ]
        return planned

    def _splits(self, suspects: Sequence[Service]) -> Iterator[_Split]:
        """In every source, since the one that gave a KPI may lack the labels."""
        for bound, entities in self._catalog.entities.items():
            names: dict[Service, set[str]] = defaultdict(set)
            for entity, own in entities.items():
                if entity.service in suspects and _is_split(bound, entity.caller):
                    names[entity.service].update(own)
            for key, labels in bound.source.slice_labels().items():
                if by := tuple(bound.labels(labels)):
                    yield from (
                        _Split(bound, key, by, s, frozenset(names[s])) for s in sorted(names)
                    )

    def _counting(self, split: _Split) -> Iterator[str]:
        """Over the whole history, since a range query returns the values that are gone too."""
        bound, seconds = split.bound, self._axis.step * self._axis.points
        for signal in _signals(bound):
            if signal != FAILURES:  # They are a part of the traffic.
                yield bound.count_query(signal, split.names, split.by, seconds)

    def _ranking(self, split: _Split) -> Iterator[str]:
        bound = split.bound
        ranges = self._catalog.capabilities.ranges(bound, self._trouble_seconds)
        levels = {
            name: f"({bound.query(name, ranges, split.names, by=split.by)})"
            for name in _signals(bound)
            if name in bound.signals
        }
        for name, level in levels.items():
            signal = bound.preset.signal(name)
            function = "bottomk" if signal and signal.bad == "low" else "topk"
            share = f" / {levels['traffic']}" if name == FAILURES and "traffic" in levels else ""
            yield f"{function}({_WORST}, {level}{share} >= 0)"  # The comparison drops NaN.

    def _ask(self, queries: Mapping[_Split, Iterable[str]]) -> dict[_Split, list[Series]]:
        """The series that answer each split's queries. A split without any is left out."""
        asked = list(dict.fromkeys((split, q) for split, own in queries.items() for q in own))
        texts = {str(key): query for key, (_, query) in enumerate(asked)}
        unions = promql.unions(texts, self._reader.rewrite)
        found = defaultdict(list)
        try:
            for pending in [self._reader.instant(each, self._axis.end) for each in unions]:
                for series in self._reader.wait(pending):
                    found[asked[int(promql.union_key(series.labels))][0]].append(series)
        except QueryError as error:
            text = f"Could not read the suspects' slices. {error}"
            self.gaps.append(Gap(self._reader.failure_kind, text))
            return {}
        return {split: found[split] for split in queries if split in found}


def _slices_in(fetched: Iterable[FetchedSeries], kpis: Collection[Kpi]) -> dict[Slice, Values]:
    """For each KPI and key, the slices of the first source that has several."""
    candidates: dict[tuple[Kpi, str, PlannedQuery], dict[str, Values]] = defaultdict(dict)
    for planned, kpi, split, values, _ in fetched:
        if planned.slice_key and split and kpi in kpis:
            candidates[kpi, planned.slice_key, planned].setdefault(split, values)
    slices: dict[Slice, Values] = {}
    done = set()
    for (kpi, key, _), siblings in candidates.items():
        if (len(siblings) > 1 or key in _NAMING_KEYS) and (kpi, key) not in done:
            done.add((kpi, key))
            slices |= {Slice(kpi, key, value): siblings[value] for value in sorted(siblings)}
    return slices


def _extent(counts: Iterable[Series]) -> tuple[float, float]:
    """The most values, and the most series, that any of a split's signals has."""
    totals: dict[str, Values] = defaultdict(lambda: np.zeros(2))
    for labels, _, parts in counts:
        size = float(labels.get("size", 1))
        totals[promql.union_key(labels)] += parts.sum() * np.array([1, size])
    values, series = np.max(list(totals.values()), axis=0)
    return values, series


def _is_split(bound: BoundSource, caller: Service | None) -> bool:
    source = bound.source
    return not (source.node or source.change) and bool(source.reference or not caller)


def _signals(bound: BoundSource) -> list[str]:
    has_few = bound.source.is_about_services
    return [s for s in bound.signal_names if s in _SLICED or not (has_few or LIMIT in s)]


def _matchers(labels: Sequence[str], worst: Sequence[Series]) -> str:
    patterns = {name: promql.any_of(s.labels.get(name, "") for s in worst) for name in labels}
    return ",".join(promql.matcher(name, each) for name, each in patterns.items())
