"""Says how a snapshot's components are connected, and where they run."""

from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

from rootward.model import Edge, Service, Snapshot
from rootward.prometheus.discovery import Catalog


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
        graph = topology.graph(above, examined)
        calls = (call for call in graph.calls if call[0] in read or call[1] in above)
        nodes = {each.node for service in read for each in catalog.placements.get(service, ())}
        tenants = (catalog.placements_by_node[node] for node in nodes)
        links = (
            Edge(source, target, catalog.kind(target).edge)
            for source in sorted(examined & topology.links.keys())
            for target in sorted(examined & topology.links[source])
        )
        components = {s: each for s, each in catalog.components.items() if s in examined}
        return replace(
            snapshot,
            graph=replace(graph, calls=tuple(calls) if self.has_calls else ()),
            placements=tuple(sorted(p for each in tenants for p in each if p.service in examined)),
            components={**components, **snapshot.components},
            edges=tuple(dict.fromkeys([*links, *snapshot.edges])),
        )
