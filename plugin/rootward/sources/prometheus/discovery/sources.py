"""Binds the presets' sources to a server's names, and assigns each signal of each entity to one."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Literal, NamedTuple

from rootward.model import Service
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.discovery.intervals import Ranges
from rootward.sources.prometheus.discovery.names import (
    NameIndex,
    NameLabel,
    ResolvedSelector,
    name_labels,
)
from rootward.sources.prometheus.presets.loading import BUILT_IN
from rootward.sources.prometheus.presets.schema import (
    FAILURES,
    LIMIT,
    MACRO,
    Preset,
    Source,
    TemplateSelector,
    matchers_in,
    metrics_in,
    selectors_in,
)

# The labels that name a scrape target, the best first.
TARGET_LABELS = ("service", "app", "job")
_COUNTERS = ("rate", "buckets")
# A process that stays down for longer than this is not seen to restart.
_SPREAD_SECONDS = 300.0
# Room for the names of one component.
_NAMES_BYTES = 1000

# Beyond this many names, and half of all, a list costs the server more than it saves.
_MANY_NAMES = 150

Kind = Literal["service", "call", "component", "node", "change"]


@dataclass(frozen=True, eq=False)
class BoundSource:
    """A preset's source, bound to one choice of the labels that hold its names.

    `signals` holds the templates whose metrics this server has. `presence_selectors` select
    the series that show which services, calls or nodes exist.
    """

    preset: Preset
    source: Source
    name_index: NameIndex
    name_label: NameLabel
    caller_label: NameLabel | None
    signals: Mapping[str, str]
    presence_selectors: Sequence[ResolvedSelector]

    @property
    def signal_names(self) -> list[str]:
        """With failures that have their own counter, which does not exist until the first one."""
        counters = metrics_in(self.source.signals.get(FAILURES, ""))
        selectors = (TemplateSelector(name, ()) for name in counters)
        has_never_failed = counters and not self.name_index.resolve(
            selectors, otlp=self.source.otlp
        )
        return [*self.signals, FAILURES] if has_never_failed else [*self.signals]

    @cached_property
    def metrics_by_signal(self) -> Mapping[str, set[str]]:
        """The metrics that each signal and its limit are made of."""
        found: dict[str, set[str]] = {}
        for signal, template in self.signals.items():
            found.setdefault(signal.removesuffix(LIMIT), set()).update(metrics_in(template))
        return found

    @property
    def location_labels(self) -> list[str]:
        """The labels that say which scrape target reports on a component or a node, and where."""
        source = self.source
        if source.is_about_services or source.caller or source.change:
            return []
        if source.node and self.name_label.label != "instance":
            return []
        address = source.service.address if source.service else ()
        return self.labels([*TARGET_LABELS, "instance", *address])

    @cached_property
    def api_labels(self) -> list[str]:
        """The labels that say which API a service serves."""
        return self.labels(self.source.service.serves) if self.source.service else []

    def relabel(self, labels: Mapping[str, str]) -> Mapping[str, str]:
        """An alert's labels, as a result of this source's queries would have them."""
        labels = self.name_label.relabel(labels)
        return self.caller_label.relabel(labels) if self.caller_label else labels

    def labels(self, names: Sequence[str]) -> list[str]:
        return self.name_index.label_candidates(names, dotted=_is_dotted(self.presence_selectors))

    def entities_query(self, seconds: float) -> str:
        """A query with a series for each service, call or node seen in the last `seconds`."""
        seen = _seen(self.presence_selectors, self._name_matchers(None, 0), seconds)
        return self._grouped("count", seen, [*self.location_labels, *self.api_labels])

    def count_query(
        self, signal: str, names: Collection[str], by: Sequence[str], seconds: float
    ) -> str:
        """A query for how many parts the labels `by` would split the signal into.

        It counts the parts of each size, and gives that size, in series, as the label `size`.
        """
        macros = MACRO.finditer(self.signals[signal])
        read = [each for m in macros for each in _resolve(self.source, m[2], self.name_index)]
        # A histogram's sum has the labels of its count.
        selectors = [each for each in read if not each.metric.endswith("_sum")] or read
        seen = _seen(selectors, self._name_matchers(names, _NAMES_BYTES), seconds)
        return f'count_values("size", {promql.aggregate("count", by, seen)})'

    def selector_count(self, signal: str) -> int:
        """The number of selectors in the signal's query. Each repeats the list of names."""
        used = signal.removesuffix(LIMIT)
        repeats = 2 * (used != signal and used in self.source.worst_of)
        macros = MACRO.finditer(self.signals[signal] + repeats * self.signals[used])
        return sum(
            len(_resolve(self.source, macro[2], self.name_index)) * (1 + (macro[1] == "spread"))
            for macro in macros
        )

    def query(
        self,
        signal: str,
        ranges: Ranges,
        names: Collection[str] | None,
        room: int = _NAMES_BYTES,
        by: Sequence[str] = (),
        only: str = "",
    ) -> str:
        """The signal's query for these `names`, or for all, split `by` further labels."""
        matchers = ",".join(filter(None, (self._name_matchers(names, room), only)))
        parts = self.labels(self.source.worst_of.get(signal.removesuffix(LIMIT), ()))

        def expand(macro: re.Match[str]) -> str:
            kind, selectors = macro[1], _resolve(self.source, macro[2], self.name_index)
            inner = " or ".join(_over_time(kind, each, matchers, ranges) for each in selectors)
            aggregation = "sum" if kind in (*_COUNTERS, "resets", "spread") else kind
            kept = ["le", *by, *parts] if kind == "buckets" else [*by, *parts]
            if self.source.distinct:
                inner = self._grouped("max", inner, [*kept, *self.labels(self.source.distinct)])
            return self._grouped(aggregation, inner, kept)

        query = MACRO.sub(expand, self.signals[signal])
        if parts and LIMIT in signal:  # That of the highest part, and 0 if it has none.
            used = MACRO.sub(expand, self.signals[signal.removesuffix(LIMIT)])
            highest = promql.aggregate("topk", self._keys(by), f"1, {used}")
            query = f"({query}) and {highest} or 0 * {highest}"
        return promql.aggregate("max", self._keys(by), query) if parts else query

    def _name_matchers(self, names: Collection[str] | None, room: int) -> str:
        own = self.name_label.matchers(names, room)
        return f"{own},{self.caller_label.matchers()}" if self.caller_label else own

    def _grouped(self, aggregation: str, inner: str, by: Sequence[str]) -> str:
        for name_label in filter(None, (self.caller_label, self.name_label)):
            inner = name_label.relabelled(inner)
        return promql.aggregate(aggregation, self._keys(by), inner)

    def _keys(self, by: Sequence[str]) -> list[str]:
        naming = filter(None, (self.caller_label, self.name_label))
        return [*by, *(label for n in naming for label in (n.key, *n.namespaces, *n.qualifiers))]


def bind_sources(
    preset: Preset, name_index: NameIndex, monitors: Collection[str] = ()
) -> Iterator[BoundSource]:
    for source in _with_prefixes(preset.all_sources, name_index.metrics):
        signals = {
            signal: template
            for signal, template in source.templates.items()
            if all(_resolve(source, macro[2], name_index) for macro in MACRO.finditer(template))
        }
        signals = {name: t for name, t in signals.items() if name.removesuffix(LIMIT) in signals}
        naming = source.service or source.node
        presence = _presence_selectors(source, signals, name_index)
        if not naming or not presence or (source.templates and not signals):
            continue
        dotted = _is_dotted(presence)
        labels = name_labels(naming, name_index, monitors, dotted=dotted)
        caller_labels = (
            name_labels(source.caller, name_index, monitors, dotted=dotted)
            if source.caller
            else [None]
        )
        for name_label, caller in product(labels, caller_labels):
            yield BoundSource(preset, source, name_index, name_label, caller, signals, presence)


def _with_prefixes(sources: Iterable[Source], metrics: Collection[str]) -> Iterator[Source]:
    """The sources, with a copy for each of `metrics` in place of one that takes any prefix.

    A pattern on `__name__` would be shorter, but some managed stores refuse it.
    """
    for source in sources:
        change = source.change
        if not (change and change.any_prefix and (macro := MACRO.search(change.query))):
            yield source
            continue
        ending = selectors_in(macro[2])[0].metric
        found = sorted(name for name in metrics if name == ending or name.endswith(f"_{ending}"))
        for name in (each for each in found if re.fullmatch(r"\w+", each, re.ASCII)):
            named = change.model_copy(
                update={"query": re.sub(rf"\b{ending}\b", name, change.query)}
            )
            yield source.model_copy(update={"change": named})


def _presence_selectors(
    source: Source, signals: Mapping[str, str], name_index: NameIndex
) -> list[ResolvedSelector]:
    if source.seen:
        return _resolve(source, source.seen, name_index)
    # Prefer traffic, since a failure counter may not exist yet.
    candidates = (
        template
        for signal, template in signals.items()
        if signal != FAILURES and LIMIT not in signal
    )
    macros = list(MACRO.finditer(signals.get("traffic") or next(candidates, "")))
    return _resolve(source, macros[-1][2], name_index) if macros else []


def _resolve(source: Source, selectors: str, name_index: NameIndex) -> list[ResolvedSelector]:
    where = matchers_in(source.where)
    return name_index.resolve(
        (TemplateSelector(name, (*where, *own)) for name, own in selectors_in(selectors)),
        otlp=source.otlp,
    )


def _is_dotted(presence_selectors: Sequence[ResolvedSelector]) -> bool:
    return "." in presence_selectors[0].metric


def _seen(selectors: Iterable[ResolvedSelector], matchers: str, seconds: float) -> str:
    return promql.sample_counts((each.text(matchers) for each in selectors), seconds)


def _over_time(macro: str, resolved: ResolvedSelector, matchers: str, ranges: Ranges) -> str:
    selector = resolved.text(matchers)
    if macro in _COUNTERS:
        # Native histograms have no `irate` before Prometheus 3.
        function = ranges.rate_function if resolved.histogram_function is None else "rate"
        seconds = ranges.counter
    elif macro == "resets":
        function, seconds = "resets", ranges.step + ranges.gauge
    elif macro == "spread":
        # VictoriaMetrics's `changes` would count the first sample of a series too.
        window = f"{selector}[{promql.duration(ranges.step + max(ranges.gauge, _SPREAD_SECONDS))}]"
        return f"(max_over_time({window}) - min_over_time({window}))"
    else:
        function, seconds = "last_over_time", ranges.gauge
    query = f"{function}({selector}[{promql.duration(seconds)}])"
    return f"{resolved.histogram_function}({query})" if resolved.histogram_function else query


class Entity(NamedTuple):
    """What a series describes: a component, a node by its name, or, with `caller`, a call."""

    service: Service
    caller: Service | None = None


@dataclass(eq=False)
class PlannedQuery:
    """One signal of one bound source, for those of its `entities` that are `assigned` to it.

    Its series are split by the first of the labels `by` that they have. In a drill-down,
    `slice_key` says what those labels mean, such as `pod` or `version`, and the matchers `only`
    may narrow it to some of their values.
    """

    bound: BoundSource
    signal: str
    entities: Mapping[Entity, Collection[str]]
    assigned: set[Entity] = field(default_factory=set)
    slice_key: str = ""
    by: tuple[str, ...] = ()
    only: str = ""

    @property
    def kind(self) -> Kind:
        source = self.bound.source
        if source.change or source.node:
            return "change" if source.change else "node"
        if source.caller:
            return "call"
        return "service" if source.is_about_services else "component"

    @property
    def is_percentile(self) -> bool:
        return "$buckets" in self.bound.signals.get(self.signal, "")

    @property
    def services(self) -> Collection[Service]:
        return self._names.keys()

    def names(self, services: Iterable[Service]) -> Collection[str]:
        """The source's label values for these services, in order."""
        known = self._names
        return dict.fromkeys(name for service in services for name in known.get(service, ()))

    @cached_property
    def all_names(self) -> Collection[str]:
        return self.names(self.services)

    def is_nearly_all(self, names: Collection[str]) -> bool:
        return len(names) == len(self.sizes) or len(names) > max(_MANY_NAMES, len(self.sizes) / 2)

    @cached_property
    def sizes(self) -> Mapping[str, int]:
        """For each label value, how many series it adds to a result."""
        return Counter(name for names in self.entities.values() for name in names)

    @cached_property
    def _names(self) -> Mapping[Service, tuple[str, ...]]:
        names: dict[Service, set[str]] = defaultdict(set)
        for entity in self.assigned:
            names[entity.service].update(self.entities[entity])
        return {service: tuple(sorted(own)) for service, own in names.items()}


def plan(
    by_source: Mapping[BoundSource, Mapping[Entity, Collection[str]]],
) -> list[list[PlannedQuery]]:
    """The planned queries, in groups that are sent together. The earliest source wins."""
    owners: dict[tuple[Kind, str], dict[Entity, str]] = defaultdict(dict)
    groups: dict[tuple[str, Kind, str], list[PlannedQuery]] = defaultdict(list)
    for bound, entities in by_source.items():
        preset, change = bound.preset.name, bound.source.change
        by_signal = {signal: PlannedQuery(bound, signal, entities) for signal in bound.signal_names}
        for signal, planned in by_signal.items():
            kind = "service" if planned.kind == "component" else planned.kind
            taken = {} if change else owners[kind, "errors" if signal == FAILURES else signal]
            for entity in entities:
                if entity not in taken or (bound.source.fills and taken[entity] == preset):
                    taken[entity] = preset
                    planned.assigned.add(entity)
            if change and change.detail:
                planned.by = tuple(bound.labels(change.detail))
        if FAILURES in by_signal and "traffic" in by_signal:
            by_signal["traffic"].assigned |= by_signal[FAILURES].assigned
        for planned in by_signal.values():
            # A mistake in a user's query must not cost the built-in presets their answers.
            author = "" if preset in BUILT_IN else preset
            if planned.assigned:
                groups[author, planned.kind, _batch_name(planned)].append(planned)
    return list(groups.values())


def _batch_name(planned: PlannedQuery) -> str:
    """Services are many, so each signal gets a query. The rest share fewer."""
    if planned.kind in ("node", "change"):
        return ""
    if not planned.bound.source.is_about_services:
        return planned.bound.preset.name
    return LIMIT if LIMIT in planned.signal else planned.signal
