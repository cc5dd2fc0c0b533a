"""A snapshot, and the second round that looks closer at its suspects."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from rootward.model import Kpi, NodeKpi, Service, Slice, Snapshot, Values
from rootward.prometheus._gaps import partial_answers
from rootward.prometheus._pull import Found, Pull, merged, units_of
from rootward.prometheus.api import Axis, Client
from rootward.prometheus.presets import FAILURES
from rootward.prometheus.survey import Atlas, Part, Subject, signals_of

_SLICED = ("traffic", FAILURES, "errors", "latency", "cpu", "memory")
_MOST_SLICES = 200
MOST_NODES = 40
# The share of the timeout that the second round may add to the first.
_PATIENCE = 1 / 3


@dataclass(frozen=True)
class Origin:
    """Where a snapshot came from, and on which times."""

    client: Client
    atlas: Atlas
    axis: Axis


@dataclass(frozen=True)
class Examination:
    snapshot: Snapshot
    origin: Origin | None = None

    def drill_down(self, snapshot: Snapshot, suspects: Sequence[Service]) -> Snapshot:
        """Adds the suspects' slices and their nodes' signals to this or a richer snapshot."""
        if not self.origin or not suspects:
            return snapshot
        atlas, reader = self.origin.atlas, self.origin.client.reader(_PATIENCE)
        pull = Pull(reader, atlas, self.origin.axis)
        pull.ask(list(_sliced_parts(atlas, suspects)), sorted(suspects), shares=False)
        known = {key.node for key in snapshot.node_series}
        ask_for_nodes(pull, atlas, [n for n in nodes_of(suspects, atlas) if n not in known])
        found = pull.read()
        slices, crowded = _slices((each for each in found if each.part.key), snapshot.series)
        gaps = (*snapshot.gaps, *pull.gaps, *crowded, *partial_answers(reader.warnings))
        return replace(
            snapshot,
            slices=slices,
            node_series={**snapshot.node_series, **node_series(found)},
            units={**units_of(found), **snapshot.units},
            gaps=tuple(dict.fromkeys(gaps)),
            queries=(*snapshot.queries, *pull.queries),
        )


def nodes_of(services: Iterable[Service], atlas: Atlas) -> list[str]:
    placed = (placement for service in services for placement in atlas.placements.get(service, ()))
    return list(dict.fromkeys(placement.node for placement in placed))


def ask_for_nodes(pull: Pull, atlas: Atlas, nodes: Sequence[str]) -> None:
    for parts in atlas.plan:
        if parts[0].kind == "node":
            few = len(atlas.measured_nodes) <= 5 * MOST_NODES
            pull.ask(parts, [Service(node) for node in nodes[:MOST_NODES]], shares=few)


def node_series(found: Iterable[Found]) -> dict[NodeKpi, Values]:
    series = merged(each for each in found if each.part.kind == "node")
    return {NodeKpi(kpi.service.name, kpi.signal): values for kpi, values in series.items()}


def _sliced_parts(atlas: Atlas, suspects: Sequence[Service]) -> Iterator[Part]:
    """From every feed, for the one that gave a KPI may lack the labels that another has."""
    for feed, members in atlas.members.items():
        source = feed.source
        assigned = {Subject(service) for service in suspects} & members.keys()
        if not assigned or source.node or source.change:
            continue
        for key, names in source.slice_labels().items():
            for signal in signals_of(feed) if (by := tuple(feed.labels(names))) else ():
                if signal in _SLICED:
                    yield Part(feed, signal, members, assigned, key, by)


def _slices(found: Iterable[Found], kpis: Collection[Kpi]) -> tuple[dict[Slice, Values], list[str]]:
    """For each KPI and key, the slices of the first feed that has several; and what was cut."""
    offers: dict[tuple[Kpi, str, Part], dict[str, Values]] = defaultdict(dict)
    for part, kpi, split, values in found:
        if split and kpi in kpis:
            offers[kpi, part.key, part].setdefault(split, values)
    slices: dict[Slice, Values] = {}
    done, crowded = set(), []
    for (kpi, key, _), siblings in offers.items():
        if len(siblings) > _MOST_SLICES:
            crowded.append(f"{kpi.service.name} has too many {key}s to compare them.")
        elif len(siblings) > 1 and (kpi, key) not in done:
            done.add((kpi, key))
            slices |= {Slice(kpi, key, value): siblings[value] for value in sorted(siblings)}
    return slices, crowded
