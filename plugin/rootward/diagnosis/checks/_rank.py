"""One ranking from what the methods found.

A vertex scores by the product of four beliefs: that its anomaly is real, that it began there, that
it accounts for the symptom, and that it moved when the symptom did.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import exp, log, prod, sqrt
from typing import NamedTuple

import networkx as nx

from rootward.diagnosis.detect._anomaly import AMBIGUOUS, CONVINCING
from rootward.diagnosis.graph._alignment import Alignment, Alignments
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.methods.easyrca import Findings
from rootward.model import Role, Service

# What is left of a suspect that nothing ties to the alert: a real cause may barely move it.
_UNRELATED = 0.3
# Measured shares fall short of one even when a single cause is all there is.
_AS_GOOD_AS_ALL = 0.7
# A cause this many times too big for its effect is probably not being waited for.
_OVERSHOOT = 4.0
# What is left of a slow or failing suspect when nobody knows what it calls.
_UNGUIDED = 0.7
# What is left of one that retries may have overloaded, though it may also have provoked them.
_OVERRUN = 0.8
# What is left of one that overshoots, however far.
_OVERSHOT = 0.5
# What is left of the first in a cycle of calls, where sizes explain each by the next.
_FIRST_IN_CYCLE = 0.8
# The originality of an anomaly that its causes cover, and what is added when they cover nothing.
# Defying time or a changed effect makes it one of EasyRCA's causes, and so worth listing.
_AS_A_CAUSE, _AS_AN_EFFECT = (0.3, 0.7), (0.03, 0.9)
# What an unrelated suspect gains when the symptom is too faint to tell, and again if it does harm.
_BENEFIT_OF_DOUBT = 0.08
# What is left of a suspect whose course is nothing like the symptom's, or begins late or early.
_UNLIKE, _LATE, _EARLY = 0.4, 0.6, 0.8
# The least likeness of an anomaly in the symptom's cluster.
_CLUSTERED = 0.9


class _Route(NamedTuple):
    share: float = 0.0
    vertices: tuple[Vertex, ...] = ()


def rank(
    graph: CausalGraph, root_causes: Findings[Vertex], alignments: Alignments
) -> list[Candidate]:
    routes = _routes_to_symptoms(graph)
    groups: dict[tuple[Service, bool], list[Vertex]] = defaultdict(list)
    for vertex in graph.anomalies:
        groups[vertex.service, vertex.role is Role.TRAFFIC].append(vertex)
    candidates = [
        _weigh(group, graph, root_causes, alignments, routes) for group in groups.values()
    ]
    # Among equals the largest rise wins, so that no order depends on a name.
    return sorted(candidates, key=lambda c: (-round(c.score, 9), -graph.lead(c.origin).residual))


def _routes_to_symptoms(graph: CausalGraph) -> Mapping[Vertex, _Route]:
    routes: dict[Vertex, _Route] = defaultdict(_Route)
    if not graph.symptoms:
        return routes
    covered = {v: sum(s for *_, s in graph.edges.in_edges(v, data="share")) for v in graph.edges}

    def loss(effect: Vertex, _: Vertex, edge: Mapping[str, float]) -> float:
        share = edge["share"] / min(max(covered[effect], _AS_GOOD_AS_ALL), 1)
        return -log(min(share, 1, max(sqrt(_OVERSHOOT / share), _OVERSHOT)))

    backwards = graph.edges.reverse(copy=False)
    losses, paths = nx.multi_source_dijkstra(backwards, graph.symptoms, weight=loss)
    for vertex, path in paths.items():
        routes[vertex] = _Route(exp(-losses[vertex]), tuple(reversed(path)))
    return routes


def _weigh(
    group: list[Vertex],
    graph: CausalGraph,
    root_causes: Findings[Vertex],
    alignments: Alignments,
    routes: Mapping[Vertex, _Route],
) -> Candidate:
    own = {
        v: graph.lead(v).strength * min(_originality(v, group, graph, root_causes), _news(v, graph))
        for v in group
    }
    fit = {v: _reach(v, routes[v], graph) * _timing(v, alignments[v]) for v in group}
    best = max(group, key=lambda vertex: own[vertex] * fit[vertex])
    # Anomalies of one service corroborate each other.
    belief = 1 - prod(1 - own[vertex] * min(fit[vertex] / fit[best], 1) for vertex in group)
    origin = _furthest_upstream(best, group, graph)
    others = sorted((v for v in group if v != origin), key=lambda vertex: -own[vertex])
    passed_on = 0 if origin.role is Role.TRAFFIC else _passed_on(best, group, graph)
    return Candidate(
        vertices=(origin, *(vertex for vertex in others if own[vertex] >= CONVINCING / 2)),
        cause=root_causes.causes.get(origin),
        alignment=alignments[best],
        route=routes[origin].vertices,
        share=routes[origin].share * (1 - passed_on),
        belief=belief,
        score=belief * fit[best] * _depth(best, graph),
    )


def _originality(
    vertex: Vertex, group: list[Vertex], graph: CausalGraph, root_causes: Findings[Vertex]
) -> float:
    """The belief that the anomaly began in this service, given that it is real."""
    causes = list(graph.edges.predecessors(vertex))
    cause = root_causes.causes.get(vertex)
    if cause and not causes:
        if vertex.service in graph.retried:
            return _OVERRUN
        is_victim = any(_passed_on(other, group, graph) >= CONVINCING for other in group)
        is_side_effect = vertex.role is Role.SATURATION and not graph.edges.succ[vertex]
        return _UNRELATED if is_victim and is_side_effect else 1  # Waiting costs memory and CPU.
    if cause and cause.kind == "sub_root" and root_causes.causes.keys().isdisjoint(causes):
        return _FIRST_IN_CYCLE
    if causes and all(other in group for other in causes):
        rest = [other for other in group if other != vertex]
        return min(
            1 - graph.lead(other).strength * (1 - _originality(other, rest, graph, root_causes))
            for other in causes
        )
    unexplained = max(1 - _passed_on(vertex, group, graph) / _AS_GOOD_AS_ALL, 0)
    least, gain = _AS_A_CAUSE if cause else _AS_AN_EFFECT
    return least + gain * sqrt(unexplained)


def _news(vertex: Vertex, graph: CausalGraph) -> float:
    """Where its dependencies are unknown, blaming a symptom only restates the alert."""
    is_felt = vertex.role in (Role.LATENCY, Role.ERRORS)
    is_blind = vertex.role is Role.OTHER or (is_felt and not graph.topology.is_complete)
    return _UNRELATED if is_blind and vertex in graph.symptoms else 1


def _depth(vertex: Vertex, graph: CausalGraph) -> float:
    """Without a topology: trouble is diluted at each caller, so the largest rise is the deepest."""
    if graph.topology.is_complete or vertex.role not in (Role.LATENCY, Role.ERRORS):
        return 1
    return _UNGUIDED * sqrt(max(graph.size(vertex), 0) / max(graph.largest[vertex.role], 1e-9))


def _passed_on(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> float:
    """How much of the vertex comes from elsewhere, counting each cause as far as it is believed."""
    causes = graph.edges.in_edges(vertex, data="share")
    shares = [min(s, 1) * sqrt(_credibility(v, graph)) for v, _, s in causes if v not in group]
    return float(min(sum(shares), 1))


def _credibility(vertex: Vertex, graph: CausalGraph) -> float:
    """A faint anomaly is believable when a clear one lies behind it."""
    return max(graph.lead(v).strength for v in (vertex, *graph.edges.predecessors(vertex)))


def _furthest_upstream(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> Vertex:
    """Within one service, the convincing anomaly behind the others: CPU rather than latency."""
    rest = [other for other in group if other != vertex]
    for cause in graph.edges.predecessors(vertex):
        if cause in rest and graph.lead(cause).strength > AMBIGUOUS:
            return _furthest_upstream(cause, rest, graph)
    return vertex


def _reach(vertex: Vertex, route: _Route, graph: CausalGraph) -> float:
    """How well the vertex accounts for the alert."""
    effects = [graph.lead(effect).strength for effect in graph.edges.successors(vertex)]
    if vertex.role is Role.TRAFFIC and not effects and not route.share:
        return _UNRELATED**2  # More traffic that hurts nothing is good news.
    # The fainter the symptom, the less it says for a suspect or against one.
    clarity = max((graph.lead(symptom).strength for symptom in graph.symptoms), default=0)
    unlinked = _UNRELATED + (1 - clarity) * _BENEFIT_OF_DOUBT * (1 + max(effects, default=0))
    linked = sqrt(route.share * graph.lead(route.vertices[-1]).strength) if route.share else 0
    return float(unlinked + (1 - unlinked) * linked)


def _timing(vertex: Vertex, alignment: Alignment) -> float:
    """A cause moves as the symptom does. Only resources and queues take time to fill."""
    likeness = max(alignment.likeness, _CLUSTERED if alignment.is_together else 0)
    is_early = alignment.lead > 0 and vertex.role not in (Role.SATURATION, Role.TRAFFIC)
    order = _LATE if alignment.lead < 0 else _EARLY if is_early else 1
    return (_UNLIKE + (1 - _UNLIKE) * likeness) * order
