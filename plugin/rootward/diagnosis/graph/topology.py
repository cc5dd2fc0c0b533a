"""Which components depend on which, as far as that is known or possible."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

import networkx as nx

from rootward.model import Edge, Kpi, Service, Snapshot
from rootward.model.components import EdgeKind


class Topology:
    """`calls` has the known edges that requests take: those of the kinds `calls` and `uses`.

    `measured` has the components that have one of the `kpis`, or were screened.
    """

    def __init__(self, snapshot: Snapshot, kpis: Collection[Kpi]) -> None:
        self.kind = snapshot.kind
        self.calls = nx.DiGraph(sorted(call for call in snapshot.calls if call[0] != call[1]))
        edges = sorted(edge for edge in snapshot.edges if edge.basis != "graph" and not edge.pod)
        partial = {edge[:2] for edge in edges}
        seen = ((kpi.caller, kpi.service) for kpi in kpis if kpi.caller)
        self.calls.add_edges_from(call for call in seen if call not in partial)
        self._is_learned = snapshot.graph_source == "learned"
        # Whether a missing call means that there is none. A learned graph finds only some.
        # A graph has no calls to show for an alerted service that makes none.
        self.measured = dict.fromkeys([*(kpi.service for kpi in kpis), *snapshot.screened]).keys()
        services = {each for each in self.measured if self.kind(each).edge == "calls"}
        is_leaf = snapshot.graph_source != "none" and services <= {
            s.service for s in snapshot.symptoms
        }
        is_known = is_leaf or not nx.is_empty(self.calls)
        self.is_complete = is_known and not self._is_learned
        used = {callee for _, callee in self.calls.edges} if self.is_complete else set()
        self.calls.add_nodes_from(kpi.service for kpi in kpis)
        # Where the calls are known, a screened service matters only if one leads to it.
        self.calls.add_nodes_from(() if self.is_complete else snapshot.screened)
        self._hosts: dict[Service, dict[Service, Edge]] = defaultdict(dict)
        for edge in edges:
            if edge.kind == "runs_on":
                self._hosts[edge.source][edge.target] = edge
            elif edge.source != edge.target:
                self.calls.add_edge(edge.source, edge.target, basis=edge.basis)
        self._pods: dict[Service, dict[str, Service]] = defaultdict(dict)
        for edge in sorted(edge for edge in snapshot.edges if edge.pod):
            self._hosts[edge.source][edge.target] = edge._replace(pod="")
            self._pods[edge.source][edge.pod] = edge.target
        self.callers = [each for each in self.calls if self.kind(each).edge == "calls"]
        stores = (each for each in self.calls if self.kind(each).edge == "uses")
        # The data stores that the call graph does not know.
        self.shared = [store for store in stores if store not in used]

    def knows_calls_of(self, service: Service) -> bool:
        """Data stores and nodes call nothing."""
        return self.is_complete or self.kind(service).edge != "calls"

    def dependencies(self, service: Service, *, guess: bool = False) -> Iterator[Edge]:
        """The `calls` and `uses` edges from a component.

        With no evidence, it may use any data store. With `guess`, it may also call any service.
        """
        known = self.calls.succ.get(service, {})
        is_caller = self.kind(service).edge == "calls"
        guessed = self.callers if guess and not self.knows_calls_of(service) else ()
        for target in dict.fromkeys([*guessed, *known, *(self.shared if is_caller else ())]):
            if target != service:
                yield self._edge(service, target)

    def users(self, store: Service) -> list[Service]:
        """The services that use a data store, or may."""
        if self.kind(store).edge != "uses":
            return []
        return self.callers if store in self.shared else list(self.calls.predecessors(store))

    def hosts(self, service: Service, pod: str | None = None) -> list[Edge]:
        """The `runs_on` edges that hold for all of a service's replicas, or for the one `pod`."""
        pods = self._pods.get(service, {})
        nodes = set(pods.values())
        others = nodes - {pods.get(pod or "")} if len(nodes) > 1 else set()
        return [edge for edge in self._hosts.get(service, {}).values() if edge.target not in others]

    def tenants(self, host: Service) -> Collection[Edge]:
        return self.by_host.get(host, ())

    @cached_property
    def by_host(self) -> Mapping[Service, list[Edge]]:
        tenants = defaultdict(list)
        for edge in (edge for hosts in self._hosts.values() for edge in hosts.values()):
            tenants[edge.target].append(edge)
        return tenants

    def _edge(self, source: Service, target: Service) -> Edge:
        kind: EdgeKind = "uses" if self.kind(target).edge == "uses" else "calls"
        if (found := self.calls.get_edge_data(source, target)) is None:
            return Edge(source, target, kind, "possible")
        return Edge(
            source, target, kind, found.get("basis", "learned" if self._is_learned else "measured")
        )
