"""Reads the signals and changes of some components in full, and adds them to a snapshot."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rootward.model import Component, ComponentKind, Edge, Gap, GapKind, Kpi, Service, Snapshot
from rootward.sources.prometheus.collect.changes import changes_in
from rootward.sources.prometheus.collect.fetch import (
    Fetch,
    FetchedSeries,
    limits_of,
    meanings_of,
    merged,
)
from rootward.sources.prometheus.collect.neighbourhood import with_gaps
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.sources import PlannedQuery
from rootward.sources.prometheus.presets.loading import BUILT_IN

MOST_NODES = 40
_MOST_DISKS = 8

# Buckets are most of what a server stores, so only the first services get percentiles.
_MOST_WITH_PERCENTILES = 100
# The signals of more services are read sooner side by side than in one query.
_MOST_JOINED = 40


class Layout(NamedTuple):
    """The layout of the `examined` components. Without `has_calls`, their graph is left empty."""

    catalog: Catalog
    examined: Set[Service]
    has_calls: bool

    def add_to(self, snapshot: Snapshot) -> Snapshot:
        """Screened services get only the calls and placements that bear on the other services."""
        catalog, examined, topology = self.catalog, self.examined, self.catalog.topology
        read = examined - snapshot.screened.keys()
        above = topology.dependents(read, examined) if snapshot.screened else read
        preset, graph = topology.graph(above, examined)
        calls = (call for call in graph if call[0] in read or call[1] in above)
        nodes = {each.target for service in read for each in catalog.placements.get(service, ())}
        tenants = (catalog.placements_by_node[node] for node in nodes)
        links = (
            Edge(source, target, catalog.kind(target).edge)
            for source in sorted(examined & topology.links.keys())
            for target in sorted(examined & topology.links[source])
        )
        components = {s: each for s, each in catalog.components.items() if s in examined}
        placements = sorted(edge for each in tenants for edge in each if edge.source in examined)
        kept = (edge for edge in snapshot.edges if not edge.pod)
        return replace(
            snapshot,
            components={**components, **snapshot.components},
            edges=tuple(dict.fromkeys([*links, *kept, *placements])),
        ).with_calls(preset, calls if self.has_calls else ())


def request_services(fetch: Fetch, catalog: Catalog, services: Sequence[Service]) -> None:
    # Cheap queries first. They are also the ones that a diagnosis needs most.
    groups = sorted(catalog.plan, key=lambda p: (p[0].is_percentile, p[0].kind != "service"))
    groups = [each for each in groups if each[0].kind != "node"]
    if len(services) <= _MOST_JOINED and not fetch.fits_the_fleet:
        # No query can serve a whole storm then, so each diagnosis sends as few as it can.
        joined = [planned for group in groups if _may_join(group[0]) for planned in group]
        groups = list(filter(None, [joined, *(each for each in groups if not _may_join(each[0]))]))
    for group in groups:
        most = _MOST_WITH_PERCENTILES if group[0].is_percentile else None
        fetch.request(group, services[:most], may_widen=True)


def _may_join(planned: PlannedQuery) -> bool:
    is_built_in = planned.bound.preset.name in BUILT_IN
    return is_built_in and planned.kind != "change" and not planned.is_percentile


def request_nodes(fetch: Fetch, catalog: Catalog, nodes: Sequence[str]) -> None:
    read = nodes[:MOST_NODES]
    hosts = [*map(Service, read), *(disk for node in read for disk in catalog.disks.get(node, ()))]
    for group in catalog.plan:
        if group[0].kind == "node":
            fetch.request(group, hosts, may_widen=len(catalog.measured_nodes) <= 5 * MOST_NODES)


def nodes_of(services: Iterable[Service], catalog: Catalog) -> list[str]:
    return list(dict.fromkeys(node for service in services for node in catalog.nodes_of(service)))


def percentile_gaps(catalog: Catalog, services: Sequence[Service]) -> list[Gap]:
    if len(services) <= _MOST_WITH_PERCENTILES or not any(p[0].is_percentile for p in catalog.plan):
        return []
    text = f"Percentiles were read for the nearest {_MOST_WITH_PERCENTILES} services."
    return [Gap(GapKind.TRUNCATED, text)]


def along_edges(fetched: Iterable[FetchedSeries], snapshot: Snapshot) -> list[FetchedSeries]:
    """Drops the series of the calls that the snapshot does not have."""
    calls = {edge[:2] for edge in snapshot.edges if not edge.pod}
    return [e for e in fetched if not e.kpi.caller or (e.kpi.caller, e.kpi.service) in calls]


def with_series(snapshot: Snapshot, fetch: Fetch, fetched: Sequence[FetchedSeries]) -> Snapshot:
    """Adds these series and changes, with the queries and gaps of the `fetch` that read them."""
    measured = [each for each in fetched if not each.planned.bound.source.change]
    changes = changes_in((e for e in fetched if e.planned.bound.source.change), snapshot.times)
    return replace(
        with_gaps(snapshot, *fetch.gaps),
        series={**snapshot.series, **merged(measured)},
        signals={**meanings_of(measured), **snapshot.signals},
        limits={**limits_of(measured), **snapshot.limits},
        changes=tuple(sorted((*snapshot.changes, *changes), key=lambda each: each.at)),
        queries=(*snapshot.queries, *fetch.queries),
    )


def with_hosts(
    snapshot: Snapshot,
    catalog: Catalog,
    services: Collection[Service],
    nodes: Collection[str],
    alerted: Collection[Service] = (),
) -> Snapshot:
    """Adds these nodes, their fullest disks and the zones, with the edges from `services`."""
    components = dict.fromkeys(map(Service, nodes), Component(ComponentKind.NODE))
    disks: dict[str, list[Service]] = {}
    dropped: set[Service] = set()
    gaps: list[Gap] = []
    for node in nodes:
        known = catalog.disks.get(node, {})
        usage = {disk: 2.0 if disk in alerted else _usage(snapshot, disk) for disk in known}
        measured = sorted((d for d in known if usage[d] >= 0), key=lambda d: (-usage[d], d))
        disks[node] = measured[:_MOST_DISKS]
        dropped.update(known.keys() - disks[node])
        components |= {disk: known[disk] for disk in disks[node]}
        if len(measured) > _MOST_DISKS:
            text = f"Only the {_MOST_DISKS} fullest filesystems of each node were examined."
            gaps = [Gap(GapKind.TRUNCATED, text)]
    edges = [
        Edge(service, host, "runs_on", "possible")
        for service in sorted(services)
        for node in catalog.nodes_of(service)
        if node in disks
        for host in (*([] if service in catalog.placements else [Service(node)]), *disks[node])
    ]
    for zone in _in_zones(snapshot, catalog.pod_index.zones):
        components[zone.target] = Component(ComponentKind.ZONE, place={"zone": zone.target.name})
        edges.append(zone)
    return replace(
        with_gaps(snapshot, *gaps),
        series={kpi: row for kpi, row in snapshot.series.items() if kpi.service not in dropped},
        components={**snapshot.components, **components},
        edges=tuple(dict.fromkeys([*snapshot.edges, *edges])),
    )


def _in_zones(snapshot: Snapshot, zones: Mapping[str, str]) -> Iterator[Edge]:
    """Places replicas in their nodes' zones, and a slice by zone as if it were a replica."""
    for edge in snapshot.edges:
        if edge.pod and (zone := zones.get(edge.target.name)):
            yield edge._replace(target=Service(zone))
    for part in snapshot.slices:
        if part.key == "zone":
            yield Edge(part.kpi.service, Service(part.value), "runs_on", pod=part.value)


def _usage(snapshot: Snapshot, disk: Service) -> float:
    """The highest share of its space or inodes that a disk used, or -1 if it has no series."""
    rows = (snapshot.series.get(Kpi(disk, signal)) for signal in ("disk_full", "inodes_full"))
    return max(
        (float(np.fmax.reduce(row, initial=0)) for row in rows if row is not None), default=-1
    )
