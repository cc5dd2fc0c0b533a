"""The summary causal graph between anomalies, derived from who calls whom.

Latency, errors and outages travel from callee to caller, traffic from caller to callee, and a
service's resources act on its own latency and errors. An edge exists only where the cause is big
enough for the effect, and carries as `share` how much of the effect it can account for.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import log
from typing import NamedTuple

import networkx as nx

from rootward.diagnosis._anomaly import CONVINCING, Anomaly
from rootward.diagnosis._aspects import Aspect, aspect_of
from rootward.diagnosis._detect import Detection
from rootward.diagnosis._sizes import NEGLIGIBLE, Sizes
from rootward.model import Family, Service, Snapshot, Symptom, family

# Callees explain their caller when together they cover this much of its rise. It is well under one
# because rates, histogram buckets and percentiles measure so roughly.
_ENOUGH = 0.3
# The share of a cause whose size cannot be compared with its effect's.
_PLAUSIBLE = 0.6
_SURGE = log(1.5)
# Below this error ratio, retries are too few to slow a caller.
_RETRIED = 0.05


class Vertex(NamedTuple):
    service: Service
    aspect: Aspect


class _Link(NamedTuple):
    cause: Vertex
    share: float
    via: tuple[Service, ...] = ()  # Services in between that show nothing themselves.


@dataclass(frozen=True)
class CausalGraph:
    """`anomalies` lists each vertex's anomalies, strongest first."""

    edges: nx.DiGraph
    anomalies: Mapping[Vertex, list[Anomaly]]
    symptoms: tuple[Vertex, ...]
    calls: nx.DiGraph
    sizes: Sizes
    retried: frozenset[Service]  # Those that get extra traffic from a failing caller's retries.

    @cached_property
    def has_topology(self) -> bool:
        return not nx.is_empty(self.calls)

    def lead(self, vertex: Vertex) -> Anomaly:
        return self.anomalies[vertex][0]


def build_causal_graph(detection: Detection, snapshot: Snapshot) -> CausalGraph:
    calls = nx.DiGraph(sorted(call for call in snapshot.graph.calls if call[0] != call[1]))
    calls.add_edges_from((kpi.caller, kpi.service) for kpi in detection.courses if kpi.caller)
    calls.add_nodes_from(kpi.service for kpi in detection.courses)
    anomalies = _by_vertex(detection, calls)
    retries = _retries(anomalies, detection, calls)
    retried = frozenset(
        v.service for v in retries if anomalies.pop(v)[0].strength >= CONVINCING / 2
    )
    symptoms = tuple(dict.fromkeys(v for s in snapshot.symptoms for v in _alerted(s, anomalies)))
    graph = CausalGraph(nx.DiGraph(), anomalies, symptoms, calls, Sizes(detection, calls), retried)

    graph.edges.add_nodes_from(anomalies)
    for vertex in anomalies:
        for link in _causes(graph, vertex):
            graph.edges.add_edge(link.cause, vertex, share=link.share, via=link.via)
    return graph


def _by_vertex(detection: Detection, calls: nx.DiGraph) -> dict[Vertex, list[Anomaly]]:
    misleading = _misleading_views(detection, calls)
    anomalies = defaultdict(list)
    for anomaly in sorted(detection.anomalies, key=lambda anomaly: -anomaly.strength):
        kpi, aspect = anomaly.kpi, anomaly.aspect
        if aspect is Aspect.SURGE and (anomaly.rise < _SURGE or kpi.caller or not anomaly.usual):
            continue
        is_misleading = aspect is Aspect.LATENCY and (kpi.caller, kpi.service) in misleading
        owner = kpi.caller if kpi.caller and is_misleading else kpi.service
        anomalies[Vertex(owner, aspect)].append(anomaly)
    return dict(anomalies)


def _retries(vertices: Collection[Vertex], detection: Detection, calls: nx.DiGraph) -> set[Vertex]:
    """Extra traffic that starts inside the system, at a failing service, is an effect."""
    counted = {k.service for k in detection.courses if family(k.signal) is Family.TRAFFIC}
    surging = calls.subgraph(v.service for v in vertices if v.aspect is Aspect.SURGE)
    genuine = set()
    for service in surging:
        is_entry = counted.isdisjoint(calls.predecessors(service))
        is_failing = Vertex(service, Aspect.ERRORS) in vertices
        if is_entry or not (surging.in_degree(service) or is_failing):
            genuine |= {service, *nx.descendants(surging, service)}
    return {Vertex(service, Aspect.SURGE) for service in surging if service not in genuine}


def _misleading_views(detection: Detection, calls: nx.DiGraph) -> set[tuple[Service, Service]]:
    """Calls that seem slow only to a caller who is short of CPU, or finds nearly all calls slow."""
    witnesses, starved = defaultdict(set), set()
    for anomaly in detection.anomalies:
        if anomaly.strength >= CONVINCING and anomaly.aspect is Aspect.LATENCY:
            witnesses[anomaly.kpi.service].add(anomaly.kpi.caller)
        elif anomaly.strength >= CONVINCING and family(anomaly.kpi.signal) is Family.CPU:
            starved.add(anomaly.kpi.service)
    own = (kpi for kpi in detection.courses if not kpi.caller)
    timed = {kpi.service for kpi in own if family(kpi.signal) is Family.LATENCY}
    views = set()
    for caller, callees in calls.adjacency():
        alone = sum(witnesses[callee] == {caller} for callee in callees)
        if alone >= max(2, 0.7 * len(callees)):
            views.update((caller, callee) for callee in callees)
        elif caller in starved:
            views.update((caller, c) for c in callees if c in timed and witnesses[c] <= {caller})
    return views


def _alerted(symptom: Symptom, anomalies: Mapping[Vertex, list[Anomaly]]) -> list[Vertex]:
    """The vertex that the alert names, then whatever else its service's callers would notice."""
    if symptom.service is None:
        return []
    noticed = [Aspect.LATENCY, Aspect.ERRORS, Aspect.OUTAGE]
    named = [aspect] if (aspect := aspect_of(symptom)) else noticed
    vertices = [Vertex(symptom.service, each) for each in dict.fromkeys([*named, *noticed])]
    return [
        vertex
        for vertex in vertices
        if vertex in anomalies
        and (vertex.aspect in named or anomalies[vertex][0].strength >= CONVINCING)
    ]


def _causes(graph: CausalGraph, vertex: Vertex) -> list[_Link]:
    service, aspect = vertex
    callers = [Vertex(caller, aspect) for caller in graph.calls.predecessors(service)]
    match aspect:
        case Aspect.SURGE:
            return _present(graph, callers)
        case Aspect.RESOURCE:
            return _present(graph, [Vertex(service, Aspect.SURGE)])
        case Aspect.OTHER:
            own = _present(graph, [Vertex(service, each) for each in Aspect if each is not aspect])
            felt = (Aspect.LATENCY, Aspect.ERRORS, Aspect.OUTAGE)
            callees = [Vertex(callee, each) for callee in _callees(graph, vertex) for each in felt]
            return own + _present(graph, callees, share=_PLAUSIBLE)
        case Aspect.OUTAGE:
            is_only_silent = family(graph.lead(vertex).kpi.signal) is Family.TRAFFIC
            return _present(graph, callers if is_only_silent else [])
    return _present(graph, [Vertex(service, Aspect.OUTAGE)]) or _causes_of_harm(graph, vertex)


def _causes_of_harm(graph: CausalGraph, vertex: Vertex) -> list[_Link]:
    """Callees cover what their sizes say. Causes that have no comparable size get the rest."""
    service, aspect = vertex
    links = list(_troubled_callees(graph, vertex))
    rest = 1 - sum(link.share for link in links)
    if rest > 1 - _ENOUGH:
        links, rest = [], 1.0

    resource = Vertex(service, Aspect.RESOURCE)
    if rest < _ENOUGH:
        # Waiting fills memory and queues, but it burns no CPU.
        burns = (
            resource in graph.anomalies and family(graph.lead(resource).kpi.signal) is Family.CPU
        )
        return links + _present(graph, [resource] if burns else [], share=_ENOUGH / 2)

    callees = _callees(graph, vertex)
    others = [resource, Vertex(service, Aspect.SURGE), *(Vertex(c, Aspect.OUTAGE) for c in callees)]
    links += _present(graph, others, share=rest)
    if aspect is Aspect.ERRORS:
        links += _timeouts(graph, service, callees, rest)
    if aspect is Aspect.LATENCY:  # Retries take time.
        failing = _present(graph, [Vertex(c, Aspect.ERRORS) for c in callees], rest * _PLAUSIBLE)
        links += [link for link in failing if graph.lead(link.cause).level >= _RETRIED]
    return links


def _timeouts(
    graph: CausalGraph, service: Service, callees: list[Service], rest: float
) -> list[_Link]:
    """The service's own waiting; or, as a rare call hardly shows in that, a very slow callee."""
    for slow, factor, share in (([service], 2, rest), (callees, 5, rest * _PLAUSIBLE)):
        links = _present(graph, [Vertex(each, Aspect.LATENCY) for each in slow], share)
        if links := [link for link in links if graph.lead(link.cause).rise >= log(factor)]:
            return links
    return []


def _troubled_callees(graph: CausalGraph, vertex: Vertex) -> Iterator[_Link]:
    """The nearest anomalous dependencies, looking through those too noisy or unmeasured to tell."""
    routes: deque[tuple[Service, ...]] = deque(
        (vertex.service, callee) for callee in _callees(graph, vertex)
    )
    seen = {vertex.service, *(route[-1] for route in routes)}
    anomalies = [a for a in graph.anomalies[vertex] if a.kpi.service == vertex.service]
    while routes and anomalies:
        route = routes.popleft()
        callee, via = route[-1], route[1:-1]
        share = graph.sizes.share(route, anomalies)
        if (cause := Vertex(callee, vertex.aspect)) in graph.anomalies:
            if share is None or share >= NEGLIGIBLE:
                yield _Link(cause, _PLAUSIBLE if share is None else share, via)
        elif share is None or share >= _ENOUGH:
            if (cause := Vertex(callee, Aspect.RESOURCE)) in graph.anomalies:
                yield _Link(cause, _PLAUSIBLE if share is None else share, via)
            further = [next_ for next_ in graph.calls.successors(callee) if next_ not in seen]
            seen.update(further)
            routes.extend((*route, next_) for next_ in further)


def _callees(graph: CausalGraph, vertex: Vertex) -> list[Service]:
    """With no topology at all, any service might be what the alerted one waits on."""
    if not graph.has_topology and vertex in graph.symptoms:
        return [service for service in graph.calls if service != vertex.service]
    return list(graph.calls.successors(vertex.service))


def _present(graph: CausalGraph, vertices: Iterable[Vertex], share: float = 1.0) -> list[_Link]:
    return [_Link(vertex, share) for vertex in vertices if vertex in graph.anomalies]
