"""Assigns each signal of each entity to one source, so that nothing is queried twice."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from rootward.model import Service
from rootward.prometheus.discovery._bound_sources import BoundSource
from rootward.prometheus.presets import BUILT_IN, FAILURES, LIMIT

# Beyond this many names, and half of all, a list costs the server more than it saves.
_MANY_NAMES = 150

Kind = Literal["service", "call", "component", "node", "change"]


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
        by_signal = {signal: PlannedQuery(bound, signal, entities) for signal in signals_of(bound)}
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


def signals_of(bound: BoundSource) -> list[str]:
    """The source's signals, including failures whose counter does not exist yet."""
    return [*bound.signals, *([FAILURES] if bound.has_never_failed else [])]
