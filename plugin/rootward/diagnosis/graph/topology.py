"""Which components depend on which, as far as that is known or possible.

No call graph is complete. A known call adds an edge and rules none out, and a component without a
known caller may be called by anything.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache, cached_property

import networkx as nx

from rootward.model import ComponentKind, Edge, Kpi, Service, Snapshot


class Topology:
    """`calls` has the known edges that requests take: those of the kinds `calls` and `uses`.

    `measured` has the components that have one of the `kpis`, or were screened. `probes` are
    targets that may be the user's own front door, and so count as proxies.
    """

    def __init__(
        self, snapshot: Snapshot, kpis: Collection[Kpi], probes: Collection[Service] = ()
    ) -> None:
        self._snapshot, self._probes = snapshot, probes
        self.measured = dict.fromkeys([*(kpi.service for kpi in kpis), *snapshot.screened]).keys()
        edges = sorted(edge for edge in snapshot.edges if edge.source != edge.target)
        self.calls = nx.DiGraph([edge[:2] for edge in edges if edge.kind != "runs_on"])
        viewed = ((kpi.caller, kpi.service) for kpi in kpis if kpi.caller)
        seen = [call for call in viewed if not self.calls.has_edge(*call)]
        graph = [edge[:2] for edge in edges if edge.basis == "graph"]
        # Neither a learned call nor a proxy's says who else calls a service, or that nobody does.
        self._firm = nx.DiGraph(seen if snapshot.graph_source == "learned" else [*graph, *seen])
        self.calls.add_edges_from(seen)
        self.calls.add_nodes_from(self.measured)
        self._hosts: dict[Service, dict[Service, Edge]] = defaultdict(dict)
        self._pods: dict[Service, dict[str, set[Service]]] = defaultdict(dict)
        for edge in (edge for edge in edges if edge.kind == "runs_on"):
            self._hosts[edge.source][edge.target] = edge
            if edge.pod:
                self._pods[edge.source].setdefault(edge.pod, set()).add(edge.target)
        self.callers = [each for each in self.calls if self.kind(each).edge == "calls"]
        stores = (each for each in self.calls if self.kind(each).edge == "uses")
        # The data stores that any service may use.
        self.shared = [store for store in stores if not self.is_placed(store)]
        self.upstream, self.near = cache(self._upstream), cache(self._near)

    def kind(self, service: Service) -> ComponentKind:
        return ComponentKind.PROXY if service in self._probes else self._snapshot.kind(service)

    def is_node(self, service: Service) -> bool:
        return self.kind(service) is ComponentKind.NODE

    def is_placed(self, service: Service) -> bool:
        """Whether the call graph has a caller for it."""
        return bool(self._firm.pred.get(service))

    def may_call(self, caller: Service, callee: Service) -> bool:
        """Unless the calls go the other way. Only a probe calls a proxy unseen."""
        is_probed = caller in self._probes and callee not in self._probes
        is_proxy = self.kind(callee) is ComponentKind.PROXY and not is_probed
        is_callable = self.kind(callee).edge != "runs_on" and not is_proxy
        is_caller = self.kind(caller).edge == "calls" and caller != callee
        return is_caller and is_callable and callee not in self.upstream(caller)

    def may_guess(self, caller: Service, callee: Service) -> bool:
        """Whether a call that nothing shows is likely enough to be an edge of the causal graph."""
        is_open = not self.is_placed(callee) or caller in self._probes
        return is_open and self.may_call(caller, callee)

    def dependencies(self, service: Service) -> list[Service]:
        """What it is known to call or use, and the data stores that it may use."""
        shared = self.shared if self.kind(service).edge == "calls" else ()
        return list(dict.fromkeys([*self.calls.succ.get(service, ()), *shared]))

    def users(self, store: Service) -> list[Service]:
        """The services that use a data store, or may."""
        if self.kind(store).edge != "uses":
            return []
        return list(self.calls.predecessors(store)) if self.is_placed(store) else self.callers

    def hosts(self, service: Service, groups: Iterable[Iterable[str]] = ()) -> list[Edge]:
        """The `runs_on` edges that hold for a whole group of replicas, or else for all of them."""
        placed = self._pods.get(service, {})
        known = ([placed[pod] for pod in group if pod in placed] for group in groups)
        meant = list(filter(None, known)) or [list(placed.values())]
        return [
            edge
            for edge in self._hosts.get(service, {}).values()
            if not edge.pod or any(all(edge.target in hosts for hosts in each) for each in meant)
        ]

    def nodes(self, service: Service) -> list[Service]:
        """Those on which any of its replicas runs."""
        return list(filter(self.is_node, self._hosts.get(service, ())))

    def tenants(self, host: Service) -> Collection[Edge]:
        return self.by_host.get(host, ())

    @cached_property
    def by_host(self) -> Mapping[Service, list[Edge]]:
        tenants = defaultdict(list)
        for edge in (edge for hosts in self._hosts.values() for edge in hosts.values()):
            tenants[edge.target].append(edge)
        return tenants

    def _upstream(self, service: Service) -> set[Service]:
        """Those that are known to call it, directly or not."""
        return set(nx.ancestors(self._firm, service)) if service in self._firm else set()

    def _near(self, service: Service) -> set[Service]:
        """The component, what it depends on, their machines, and what it carries."""
        below = {service, *(nx.descendants(self.calls, service) if service in self.calls else ())}
        hosts = {edge.target for each in below for edge in self.hosts(each)}
        return below | hosts | {edge.source for edge in self.tenants(service)}
