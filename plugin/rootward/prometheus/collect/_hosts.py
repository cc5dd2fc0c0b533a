"""Fetches nodes and their disks, and says which components may run on them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from rootward.model import Component, ComponentKind, Edge, Gap, GapKind, Kpi, Service, Snapshot
from rootward.prometheus.collect._fetch import Fetch
from rootward.prometheus.discovery import Catalog

MOST_NODES = 40
_MOST_DISKS = 8


def nodes_of(services: Iterable[Service], catalog: Catalog) -> list[str]:
    return list(dict.fromkeys(node for service in services for node in catalog.nodes_of(service)))


def request_nodes(fetch: Fetch, catalog: Catalog, nodes: Sequence[str]) -> None:
    read = nodes[:MOST_NODES]
    hosts = [*map(Service, read), *(disk for node in read for disk in catalog.disks.get(node, ()))]
    for group in catalog.plan:
        if group[0].kind == "node":
            fetch.request(group, hosts, may_widen=len(catalog.measured_nodes) <= 5 * MOST_NODES)


def with_hosts(
    snapshot: Snapshot,
    catalog: Catalog,
    services: Collection[Service],
    nodes: Collection[str],
    alerted: Collection[Service] = (),
) -> Snapshot:
    """Adds these nodes and their fullest disks as components, with the edges from `services`."""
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
    return replace(
        snapshot,
        series={kpi: row for kpi, row in snapshot.series.items() if kpi.service not in dropped},
        components={**snapshot.components, **components},
        edges=tuple(dict.fromkeys([*snapshot.edges, *edges])),
        gaps=tuple(dict.fromkeys([*snapshot.gaps, *gaps])),
    )


def _usage(snapshot: Snapshot, disk: Service) -> float:
    """The highest share of its space or inodes that a disk used, or -1 if it has no series."""
    rows = (snapshot.series.get(Kpi(disk, signal)) for signal in ("disk_full", "inodes_full"))
    return max(
        (float(np.fmax.reduce(row, initial=0)) for row in rows if row is not None), default=-1
    )
