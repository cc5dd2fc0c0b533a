"""Runs planned queries for some services, and turns the results into KPI series."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from rootward.model import Gap, GapKind, Kpi, Service, Signal, Values
from rootward.model.signals import with_units
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Pending, Reader
from rootward.sources.prometheus.client.responses import Axis, Row
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.discovery.capabilities import Capabilities
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.names import first_value
from rootward.sources.prometheus.discovery.sources import BoundSource, Entity, PlannedQuery
from rootward.sources.prometheus.presets.schema import FAILURES, LIMIT

# Up to 40 MB of JSON.
_MOST_SAMPLES = 1_000_000
# What a pattern adds around its names.
_PATTERN_BYTES = 20
_LEAST_PATTERN_BYTES = 500
# Any query costs about as much as the series of this many names.
_QUERY_NAMES = 100

# By the union key of a planned query, the label values that name its services.
_Names = Mapping[str, Collection[str]]


class FetchedSeries(NamedTuple):
    """One series of a planned query. `split` is its value of the query's `by` label."""

    planned: PlannedQuery
    kpi: Kpi
    split: str
    values: Values
    labels: Mapping[str, str]

    @property
    def identity(self) -> object:
        """What the series of all signals about one thing have in common."""
        own = frozenset(item for item in self.labels.items() if item[0] != promql.UNION_LABEL)
        return self.planned.bound, self.planned.slice_key, own


class _BatchQuery(NamedTuple):
    """One query. Only the series for `names` are used, though it may return others."""

    text: str
    names: _Names


class _FetchRequest(NamedTuple):
    reader: Reader
    planned_by_key: Mapping[str, PlannedQuery]
    services: frozenset[Service]
    answers: Sequence[tuple[_Names, Pending[list[Row]]]]


class _FailureCoverage(NamedTuple):
    """The entities whose failures were fetched, except for the names in failed batches."""

    entities: Collection[Entity]
    failed_names: Collection[str]


class Fetch:
    """Range queries on one time axis. Start each with `request`, then `read` them all.

    A gauge's sample still counts when it is `lag` seconds later than its interval allows.
    """

    def __init__(self, reader: Reader, catalog: Catalog, axis: Axis, lag: float = 0) -> None:
        self.queries: list[str] = []
        self._reader, self._catalog, self._axis, self._lag = reader, catalog, axis, lag
        self._optional = reader.optional()
        self._requests: list[_FetchRequest] = []
        self._unread: dict[tuple[GapKind, str], list[str]] = defaultdict(list)

    def request(
        self, group: Sequence[PlannedQuery], services: Collection[Service], *, may_widen: bool
    ) -> None:
        """Starts the queries. With `may_widen`, an alert storm shares one for the whole fleet."""
        reader = self._optional if group[0].kind == "change" else self._reader
        keyed = {str(index): planned for index, planned in enumerate(group)}
        writer = _QueryWriter(
            keyed, self._catalog.capabilities, self._axis, self._reader.rewrite, self._lag
        )
        queries = writer.for_names({key: planned.names(services) for key, planned in keyed.items()})
        wider = writer.for_fleet() if may_widen and len(queries) == 1 else None
        self.queries += [self._reader.rewrite(query.text) for query in queries]
        answers = [
            (names, reader.range(text, self._axis, wider, writer.share(names)))
            for text, names in queries
        ]
        self._requests.append(_FetchRequest(reader, keyed, frozenset(services), answers))

    def read(self) -> list[FetchedSeries]:
        """Waits for the series. They come in source order, with failures turned into errors."""
        fetched: list[FetchedSeries] = []
        coverage: dict[tuple[BoundSource, str, str], _FailureCoverage] = {}
        while self._requests:
            request = self._requests.pop(0)
            answered, failed = self._wait_for(request)
            for names, rows in answered:
                fetched += self._series_in(rows, names, request)
            for key, planned in request.planned_by_key.items():
                if planned.signal == FAILURES and (answered or not failed):
                    unknown = {name for names in failed for name in names.get(key, ())}
                    coverage[planned.bound, planned.slice_key, planned.only] = _FailureCoverage(
                        planned.assigned, unknown
                    )
        order = {bound: index for index, bound in enumerate(self._catalog.entities)}
        series = _weighted(list(_with_errors(fetched, coverage)))
        return sorted(series, key=lambda each: order[each.planned.bound])

    @property
    def fits_the_fleet(self) -> bool:
        return fits_the_fleet(self._catalog, self._axis)

    @property
    def gaps(self) -> list[Gap]:
        return [
            Gap(kind, f"Could not read {', '.join(dict.fromkeys(names))}. {reason}")
            for (kind, reason), names in self._unread.items()
        ]

    def _wait_for(
        self, request: _FetchRequest
    ) -> tuple[list[tuple[_Names, list[Row]]], list[_Names]]:
        """The batches that succeeded, with their rows, and those that failed."""
        answered, failed, reasons = [], [], []
        for names, answer in request.answers:
            try:
                answered.append((names, request.reader.wait(answer)))
            except QueryError as error:
                failed.append(names)
                reasons.append(str(error))
        if reasons:
            extent = " in full" if answered else ""
            self._unread[request.reader.failure_kind, reasons[0]] += [
                _description(planned) + extent for planned in request.planned_by_key.values()
            ]
        return answered, failed

    def _series_in(
        self, rows: Iterable[Row], names: _Names, request: _FetchRequest
    ) -> Iterator[FetchedSeries]:
        for labels, values in rows:
            planned = request.planned_by_key.get(key := promql.union_key(labels))
            if planned and labels.get(planned.bound.name_label.key) in names.get(key, ()):
                entity = self._catalog.entity_of(planned.bound, labels)
                if entity and entity in planned.assigned and entity.service in request.services:
                    kpi = Kpi(entity.service, planned.signal, entity.caller)
                    split = first_value(labels, planned.by)
                    yield FetchedSeries(planned, kpi, split, values, labels)


def merged(fetched: Iterable[FetchedSeries]) -> dict[Kpi, Values]:
    """One series for each KPI. Later series fill in the samples that earlier ones lack."""
    series: dict[Kpi, Values] = {}
    for planned, kpi, _, values, _ in (each for each in fetched if LIMIT not in each.kpi.signal):
        if (earlier := series.get(kpi)) is None:
            series[kpi] = values
        elif planned.bound.source.reference and not planned.bound.source.fills:
            series[kpi] = _combined(planned, kpi.signal, earlier, values)
        else:
            series[kpi] = np.where(np.isnan(earlier), values, earlier)
    return {kpi: series[kpi] for kpi in sorted(series, key=_reading_order)}


def _combined(planned: PlannedQuery, name: str, first: Values, second: Values) -> Values:
    """Joins the series of two names for one component. Amounts add up; else the worse counts."""
    signal = planned.bound.preset.signal(name)
    is_least = planned.bound.signals.get(name, "").startswith("$min")
    if is_least or (signal and signal.bad == "low"):
        return np.fmin(first, second)
    if signal and signal.unit in ("per_second", "count"):
        return np.where(np.isnan(first), second, first + np.nan_to_num(second))
    return np.fmax(first, second)


def _reading_order(kpi: Kpi) -> tuple[Service, Service, str]:
    return kpi.service, kpi.caller or Service(""), kpi.signal


def limits_of(fetched: Iterable[FetchedSeries]) -> dict[Kpi, float]:
    """The latest value of each limit. Zero, by custom, means that there is none."""
    limits: dict[Kpi, float] = {}
    for _, kpi, _, values, _ in (each for each in fetched if LIMIT in each.kpi.signal):
        if len(seen := values[np.isfinite(values)]) and seen[-1] > 0:
            limits.setdefault(kpi._replace(signal=kpi.signal.removesuffix(LIMIT)), float(seen[-1]))
    return limits


def meanings_of(fetched: Iterable[FetchedSeries]) -> dict[str, Signal]:
    meanings: dict[str, Signal] = {}
    units: dict[str, str] = {}
    for planned, name in dict.fromkeys((each.planned, each.kpi.signal) for each in fetched):
        if signal := planned.bound.preset.signal(name):
            meanings.setdefault(name, signal)
        if unit := planned.bound.preset.unit(name):
            units.setdefault(name, unit)
    return with_units(meanings, units)


def fits_the_fleet(catalog: Catalog, axis: Axis) -> bool:
    """Whether one answer can hold a series for every service, or for every call."""
    return _fits_one_answer(max(len(catalog.topology.services), len(catalog.topology.calls)), axis)


def _fits_one_answer(series: int, axis: Axis) -> bool:
    return series * axis.points <= _MOST_SAMPLES


@dataclass(frozen=True)
class _QueryWriter:
    """Writes the PromQL for a group of planned queries, whose keys are numbers."""

    planned_by_key: Mapping[str, PlannedQuery]
    capabilities: Capabilities
    axis: Axis
    rewrite: Callable[[str], str] = str
    lag: float = 0

    def for_names(self, names: _Names) -> list[_BatchQuery]:
        """The fewest queries that cover `names`: one, except in a very large fleet."""
        needed = {k: names[k] for k, p in self.planned_by_key.items() if names[k] and _has_query(p)}
        if self._is_fleet_small:
            return self._combined(needed)
        batches = ([(key, batch) for batch in self._batches(key, needed[key])] for key in needed)
        rounds = (dict(filter(None, each)) for each in zip_longest(*batches))
        return [query for each in rounds for query in self._write(each, each, promql.LONGEST_QUERY)]

    def for_fleet(self) -> str | None:
        """A single query for the whole fleet, or None if that would be too large."""
        if not self._is_fleet_small:
            return None
        queries = self.for_names(
            {key: planned.all_names for key, planned in self.planned_by_key.items()}
        )
        return queries[0].text if len(queries) == 1 else None

    def share(self, names: _Names) -> float:
        """What a query for `names` costs, as a part of one for the whole fleet."""
        fleet = sum(len(planned.all_names) for planned in self.planned_by_key.values())
        return (sum(map(len, names.values())) + _QUERY_NAMES) / (fleet + _QUERY_NAMES)

    @property
    def _is_fleet_small(self) -> bool:
        return _fits_one_answer(
            sum(len(planned.entities) for planned in self.planned_by_key.values()), self.axis
        )

    def _combined(self, names: _Names) -> list[_BatchQuery]:
        """Unbatched queries. A list of names that is too long or saves little is widened."""
        narrow = [key for key in names if not self.planned_by_key[key].is_nearly_all(names[key])]
        return self._write(names, narrow, self._pattern_budget(names, narrow))

    def _batches(self, key: str, names: Collection[str]) -> Iterator[set[str]]:
        """Splits `names` into batches that fit a query, in order, so the nearest come first."""
        sizes, budget = self.planned_by_key[key].sizes, self._pattern_budget([key], [key])
        batch: set[str] = set()
        length = samples = 0
        for name in names:
            more_length, more_samples = promql.pattern_bytes(name), sizes[name] * self.axis.points
            if batch and (length + more_length > budget or samples + more_samples > _MOST_SAMPLES):
                yield batch
                batch, length, samples = set(), 0, 0
            batch.add(name)
            length, samples = length + more_length, samples + more_samples
        yield batch

    def _pattern_budget(self, keys: Collection[str], listing: Collection[str]) -> int:
        """The bytes for each name pattern in a union of `keys`, of which `listing` have one."""
        bare = promql.union({key: self._text(key, None, 0) for key in keys})
        repeats = sum(
            self.planned_by_key[key].bound.selector_count(self.planned_by_key[key].signal)
            for key in listing
        )
        spare = promql.LONGEST_QUERY - len(self.rewrite(bare))
        return max(spare // max(repeats, 1) - _PATTERN_BYTES, _LEAST_PATTERN_BYTES)

    def _write(self, names: _Names, listing: Collection[str], budget: int) -> list[_BatchQuery]:
        texts = {
            key: self._text(key, names[key] if key in listing else None, budget) for key in names
        }
        return [_BatchQuery(text, names) for text in promql.unions(texts, self.rewrite)]

    def _text(self, key: str, names: Collection[str] | None, budget: int) -> str:
        planned = self.planned_by_key[key]
        ranges = self.capabilities.ranges(planned.bound, self.axis.step)
        ranges = ranges._replace(gauge=ranges.gauge + self.lag)
        query = planned.bound.query(planned.signal, ranges, names, budget, planned.by, planned.only)
        # Most samples of failures are zero, and so is a missing one where there is traffic.
        return f"({query}) > 0" if planned.signal == FAILURES else query


def _has_query(planned: PlannedQuery) -> bool:
    """False for failures whose counter does not exist yet."""
    return planned.signal in planned.bound.signals


def _with_errors(
    fetched: Sequence[FetchedSeries],
    coverage: Mapping[tuple[BoundSource, str, str], _FailureCoverage],
) -> Iterator[FetchedSeries]:
    """Turns failures into error ratios. Traffic without a failure series has a ratio of 0."""
    failures = {each.identity: each.values for each in fetched if each.kpi.signal == FAILURES}
    for each in fetched:
        planned, (service, signal, caller) = each.planned, each.kpi
        if signal != FAILURES:
            yield each
        read = coverage.get((planned.bound, planned.slice_key, planned.only))
        if signal != "traffic" or not read:
            continue
        name = each.labels[planned.bound.name_label.key]
        if (service, caller) in read.entities and name not in read.failed_names:
            failed = failures.get(each.identity)
            total = np.where(each.values > 0, each.values, np.nan)
            # The two counters are not always read at the same scrape.
            errors = 0 * total if failed is None else np.minimum(np.fmax(failed, 0) / total, 1)
            if not np.isnan(errors).all():
                yield each._replace(kpi=Kpi(service, "errors", caller), values=errors)


def _weighted(fetched: Sequence[FetchedSeries]) -> Iterator[FetchedSeries]:
    """Averages latency and errors over the names for one callee, such as its APIs, by traffic."""
    traffic = {each.identity: each.values for each in fetched if each.kpi.signal == "traffic"}
    parts: dict[tuple[PlannedQuery, Kpi, str], list[tuple[Values, Values]]] = defaultdict(list)
    for each in fetched:
        is_mean = each.planned.bound.source.reference and each.kpi.signal in ("latency", "errors")
        weight = traffic.get(each.identity) if is_mean else None
        if each.kpi.signal == "healthy_replicas" and each.planned.bound.name_label.form == "host":
            weight = np.ones_like(each.values)  # Each address is one replica.
        if weight is not None:
            parts[each.planned, each.kpi, each.split].append((each.values, weight))
        else:
            yield each
    for key, pairs in parts.items():
        values, weights = np.array(pairs).swapaxes(0, 1)
        total = np.nansum(weights * np.isfinite(values), axis=0)
        mean = np.fmax.reduce(values)  # Where there is no traffic to go by.
        np.divide(np.nansum(values * weights, axis=0), total, out=mean, where=total > 0)
        yield FetchedSeries(*key, mean, {})


def _description(planned: PlannedQuery) -> str:
    if planned.slice_key or planned.kind in ("node", "change"):
        return "the suspects' slices" if planned.slice_key else f"the {planned.kind}s"
    if not planned.bound.source.is_about_services:
        return f"the metrics of {planned.bound.preset.name}"
    if LIMIT in planned.signal:
        return "the limits"
    return "errors" if planned.signal == FAILURES else planned.signal
