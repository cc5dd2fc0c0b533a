"""Gives each signal of each subject to one feed, so that the server computes nothing twice."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from rootward.model import Service
from rootward.prometheus.presets import BUILT_IN, FAILURES
from rootward.prometheus.survey._feeds import Feed

# Beyond this many names, and half of all, a list costs the server more than it saves.
_MANY_NAMES = 150

Kind = Literal["service", "call", "node", "change"]


class Subject(NamedTuple):
    """A service; a node, under its name; or, with `caller`, a call."""

    service: Service
    caller: Service | None = None


@dataclass(eq=False)
class Part:
    """One signal of one feed, for those of its `members` that are `assigned` to it.

    It is split by the first of the labels `by` that a series has, which stand for `key`.
    """

    feed: Feed
    signal: str
    members: Mapping[Subject, Collection[str]]
    assigned: set[Subject] = field(default_factory=set)
    key: str = ""
    by: tuple[str, ...] = ()

    @property
    def kind(self) -> Kind:
        source = self.feed.source
        if source.change or source.node:
            return "change" if source.change else "node"
        return "call" if source.caller else "service"

    @property
    def is_percentile(self) -> bool:
        return "$buckets" in self.feed.signals.get(self.signal, "")

    def names(self, services: Iterable[Service] | None) -> Collection[str]:
        """What the feed calls these services, in their order; or all that are assigned."""
        known = self._names
        asked = known if services is None else services
        return dict.fromkeys(name for service in asked for name in sorted(known.get(service, ())))

    def is_nearly_all(self, names: Collection[str]) -> bool:
        return len(names) == len(self.sizes) or len(names) > max(_MANY_NAMES, len(self.sizes) / 2)

    @cached_property
    def sizes(self) -> Mapping[str, int]:
        """For each name that the feed knows, how many series it adds to an answer."""
        return Counter(name for names in self.members.values() for name in names)

    @cached_property
    def _names(self) -> Mapping[Service, set[str]]:
        names: dict[Service, set[str]] = defaultdict(set)
        for subject in self.assigned:
            names[subject.service].update(self.members[subject])
        return dict(names)


def plan(members: Mapping[Feed, Mapping[Subject, Collection[str]]]) -> list[list[Part]]:
    """The parts, grouped into queries. The earliest feed that has a subject is asked about it."""
    owners: dict[tuple[Kind, str], dict[Subject, str]] = defaultdict(dict)
    queries: dict[tuple[str, Kind, str], list[Part]] = defaultdict(list)
    for feed, subjects in members.items():
        preset, change = feed.preset.name, feed.source.change
        parts = {signal: Part(feed, signal, subjects) for signal in signals_of(feed)}
        for signal, part in parts.items():
            taken = {} if change else owners[part.kind, "errors" if signal == FAILURES else signal]
            for subject in subjects:
                if subject not in taken or (feed.source.fills and taken[subject] == preset):
                    taken[subject] = preset
                    part.assigned.add(subject)
            if change and change.detail:
                part.by = tuple(feed.labels([change.detail]))
        if FAILURES in parts and "traffic" in parts:
            parts["traffic"].assigned |= parts[FAILURES].assigned
        for signal, part in parts.items():
            # A mistake in a user's query must not cost the built-in presets their answers.
            author = "" if preset in BUILT_IN else preset
            if part.assigned:
                is_small = part.kind in ("node", "change")
                queries[author, part.kind, "" if is_small else signal].append(part)
    return list(queries.values())


def signals_of(feed: Feed) -> list[str]:
    """Also its failures when they need no query."""
    return [*feed.signals, *([FAILURES] if feed.has_never_failed else [])]
