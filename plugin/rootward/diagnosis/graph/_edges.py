"""The summary causal graph's edges, derived from who calls whom.

Latency, errors and outages travel from callee to caller, traffic from caller to callee, and a
service's resources act on its own latency and errors. An edge exists only where the cause is big
enough for the effect, and carries as `share` how much of the effect it can account for.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import expm1, log
from typing import NamedTuple

from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.detect._roles import Role
from rootward.diagnosis.graph._alignment import Alignments
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.diagnosis.graph._sizes import NEGLIGIBLE
from rootward.model import Family, Service, family

# Callees explain their caller when together they cover this much of its rise. It is well under one
# because rates, histogram buckets and percentiles measure so roughly.
_ENOUGH = 0.3
# The share of a cause whose size cannot be compared with its effect's.
_PLAUSIBLE = 0.6
# The same when neither the call nor the meaning of the effect is known.
_CONCEIVABLE = 0.15
# Below this error ratio, retries are too few to slow a caller.
_RETRIED = 0.05
# The most that a failure costs, with its retries and back-off, in multiples of the usual latency.
_RETRY_COST = 4.0


class _Link(NamedTuple):
    cause: Vertex
    share: float
    via: tuple[Service, ...] = ()  # Services in between that show nothing themselves.


def connect(graph: CausalGraph, alignments: Alignments) -> CausalGraph:
    edges = graph.edges.copy()
    for vertex in graph.anomalies:
        for link in _causes(graph, vertex, alignments):
            edges.add_edge(link.cause, vertex, share=link.share, via=link.via)
    return replace(graph, edges=edges)


def _causes(graph: CausalGraph, vertex: Vertex, alignments: Alignments) -> list[_Link]:
    service, role = vertex
    callers = [Vertex(caller, role) for caller in graph.demand.predecessors(service)]
    match role:
        case Role.TRAFFIC:
            return _present(graph, callers)
        case Role.SATURATION:
            return _present(graph, [Vertex(service, Role.TRAFFIC)])
        case Role.OTHER:
            own = _present(graph, [Vertex(service, each) for each in Role if each is not role])
            felt = (Role.LATENCY, Role.ERRORS, Role.AVAILABILITY)
            callees = [Vertex(callee, each) for callee in _callees(graph, vertex) for each in felt]
            return own + _present(
                graph, callees, _PLAUSIBLE if graph.has_topology else _CONCEIVABLE
            )
        case Role.AVAILABILITY:
            is_only_silent = family(graph.lead(vertex).kpi.signal) is Family.TRAFFIC
            return _present(graph, callers if is_only_silent else [])
    return _present(graph, [Vertex(service, Role.AVAILABILITY)]) or _causes_of_harm(
        graph, vertex, alignments
    )


def _causes_of_harm(graph: CausalGraph, vertex: Vertex, alignments: Alignments) -> list[_Link]:
    """Callees cover what their sizes say. Causes that have no comparable size get the rest."""
    service, role = vertex
    links = _timely(_troubled_callees(graph, vertex), vertex, graph, alignments)
    rest = 1 - sum(link.share for link in links)
    if rest > 1 - _ENOUGH:
        links, rest = [], 1.0

    resource = Vertex(service, Role.SATURATION)
    if rest < _ENOUGH:
        # Waiting fills memory and queues, but it burns no CPU.
        own = _present(graph, [resource])
        if not own or family(graph.lead(resource).kpi.signal) is not Family.CPU:
            return links
        # A callee that calls back may only be returning this service's own delay.
        returned = sum(
            link.share for link in links if graph.in_one_cycle(service, link.cause.service)
        )
        return [*links, _Link(resource, min(max(returned, _ENOUGH / 2), 1))]

    callees = _callees(graph, vertex)
    needed = callees if graph.has_topology else graph.down
    others = [
        resource,
        Vertex(service, Role.TRAFFIC),
        *(Vertex(c, Role.AVAILABILITY) for c in needed),
    ]
    links += _present(graph, others, share=rest)
    if role is Role.ERRORS:
        links += _timeouts(graph, service, callees, rest)
    else:
        links += _timely(_retries(graph, vertex, callees, rest), vertex, graph, alignments)
    return links


def _retries(
    graph: CausalGraph, slow: Vertex, callees: list[Service], rest: float
) -> Iterator[_Link]:
    """Retries take time, but only that of a few more calls for each failure."""
    growth = max(expm1(graph.lead(slow).residual), 1e-9)
    for link in _present(graph, [Vertex(callee, Role.ERRORS) for callee in callees]):
        if (failures := graph.lead(link.cause).level) >= _RETRIED:
            yield link._replace(share=min(rest * _PLAUSIBLE, _RETRY_COST * failures / growth))


def _timely(
    links: Iterable[_Link], effect: Vertex, graph: CausalGraph, alignments: Alignments
) -> list[_Link]:
    """A caller feels a callee at once. What it was putting up with unharmed explains nothing."""
    anomaly, timely = graph.lead(effect), []
    # A faint effect is noticed late, and so are rare failures: their onsets refute nothing.
    is_sharp = anomaly.strength >= CONVINCING and effect.role is Role.LATENCY
    for link in links:
        cause = alignments[link.cause]
        if is_sharp and (cause.lead > alignments[effect].lead or not cause.is_together):
            fresh = graph.sizes.growth(graph.lead(link.cause), anomaly.onset)
            link = link._replace(share=min(link.share, 1) * fresh)
        if link.share >= NEGLIGIBLE:
            timely.append(link)
    return timely


def _timeouts(
    graph: CausalGraph, service: Service, callees: list[Service], rest: float
) -> list[_Link]:
    """The service's own waiting; or, as a rare call hardly shows in that, a very slow callee."""
    for slow, factor, share in (([service], 2, rest), (callees, 5, rest * _PLAUSIBLE)):
        links = _present(graph, [Vertex(each, Role.LATENCY) for each in slow], share)
        if links := [link for link in links if graph.lead(link.cause).residual >= log(factor)]:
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
        if (cause := Vertex(callee, vertex.role)) in graph.anomalies:
            if share is None or share >= NEGLIGIBLE:
                yield _Link(cause, _PLAUSIBLE if share is None else share, via)
        elif share is None or share >= _ENOUGH:
            if (cause := Vertex(callee, Role.SATURATION)) in graph.anomalies:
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
