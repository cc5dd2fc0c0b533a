"""One ranking from what the methods found."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import exp, log, prod

import networkx as nx

from rootward.diagnosis._causal_graph import CausalGraph, Vertex
from rootward.diagnosis._detect import CONVINCING
from rootward.diagnosis._relate import Relation
from rootward.diagnosis._signals import Aspect
from rootward.methods.easyrca import Cause, Findings
from rootward.model import Service

# What is left of a suspect that nothing ties to the alert: a real cause may barely move it.
_UNRELATED = 0.25
# A cause that covers this much of the symptom is one in its own right.
_MATERIAL = 0.25


@dataclass(frozen=True)
class Candidate:
    """A service, or a surge at one, with its anomalies that nothing elsewhere explains."""

    vertices: tuple[Vertex, ...]  # The likeliest origin first.
    cause: Cause[Vertex] | None
    relation: Relation
    route: tuple[Vertex, ...]  # From the origin to the symptom; empty when there is none.
    share: float  # Of the symptom, along that route.
    score: float
    confidence: float = 0.0


def rank(
    graph: CausalGraph, findings: Findings[Vertex], relations: Mapping[Vertex, Relation]
) -> list[Candidate]:
    routes = _routes_to_symptoms(graph)
    groups: dict[tuple[Service, bool], list[Vertex]] = defaultdict(list)
    for vertex in graph.anomalies:
        groups[vertex.service, vertex.aspect is Aspect.SURGE].append(vertex)
    candidates = [_weigh(group, graph, findings, relations, routes) for group in groups.values()]
    # Among equals the largest rise wins, so that no order depends on a name.
    candidates.sort(key=lambda c: (-round(c.score, 9), -graph.lead(c.vertices[0]).rise))
    return _with_confidence(candidates)


def _routes_to_symptoms(graph: CausalGraph) -> dict[Vertex, tuple[float, list[Vertex]]]:
    """For each vertex that leads to a symptom: the share that it covers, and by which route."""
    if not graph.symptoms:
        return {}
    covered = {v: sum(s for *_, s in graph.edges.in_edges(v, data="share")) for v in graph.edges}

    def loss(effect: Vertex, _: Vertex, edge: Mapping[str, float]) -> float:
        # Measured shares fall short of one even when a single cause is all there is.
        return -log(min(edge["share"] / min(max(covered[effect], 0.6), 1), 1))

    losses, routes = nx.multi_source_dijkstra(
        graph.edges.reverse(copy=False), graph.symptoms, weight=loss
    )
    return {vertex: (exp(-losses[vertex]), route[::-1]) for vertex, route in routes.items()}


def _weigh(
    group: list[Vertex],
    graph: CausalGraph,
    findings: Findings[Vertex],
    relations: Mapping[Vertex, Relation],
    routes: Mapping[Vertex, tuple[float, list[Vertex]]],
) -> Candidate:
    is_victim = any(
        cause not in group for vertex in group for cause in graph.edges.predecessors(vertex)
    )
    own, weights = {}, {}
    for vertex in group:
        own[vertex] = graph.lead(vertex).strength * _originality(vertex, group, graph, findings)
        if is_victim and vertex.aspect is Aspect.RESOURCE and not graph.edges.succ[vertex]:
            own[vertex] *= _UNRELATED  # Waiting and retrying cost memory and CPU.
        share = routes[vertex][0] if vertex in routes else 0.0
        weights[vertex] = _reach(vertex, share, graph) * _timing(relations[vertex])

    best = max(group, key=lambda vertex: own[vertex] * weights[vertex])
    belief = 1 - prod(1 - own[vertex] * min(weights[vertex] / weights[best], 1) for vertex in group)
    origin = _origin(best, group, graph)
    share, route = routes.get(origin, (0.0, []))
    vertices = sorted(group, key=lambda vertex: (vertex != origin, -own[vertex]))
    return Candidate(
        vertices=tuple(v for v in vertices if v == origin or own[v] >= CONVINCING / 2),
        cause=findings.causes.get(origin),
        relation=relations[best],
        route=tuple(route),
        share=share,
        score=belief * weights[best],
    )


def _originality(
    vertex: Vertex, group: list[Vertex], graph: CausalGraph, findings: Findings[Vertex]
) -> float:
    """The belief that the anomaly began in this service, given that it is real."""
    causes = list(graph.edges.predecessors(vertex))
    cause = findings.causes.get(vertex)
    if cause and cause.kind == "sub_root":
        return 1.0 if not causes else 0.5  # With causes, it is the earliest of a cycle.
    if all(other in group for other in causes):
        # Its own resources explain it, so it is as original as they are, or as they are doubtful.
        return min(
            1 - graph.lead(other).strength * (1 - _is_root(other, findings)) for other in causes
        )
    doubt = 1 - graph.explained_share(vertex)
    return 0.5 + doubt / 2 if cause and doubt > 0.3 else 0.3 if cause else doubt / 2


def _is_root(vertex: Vertex, findings: Findings[Vertex]) -> bool:
    return vertex in findings.causes


def _origin(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> Vertex:
    """Within one service, the convincing anomaly furthest upstream: CPU rather than latency."""
    for cause in graph.edges.predecessors(vertex):
        if cause in group and graph.lead(cause).strength >= CONVINCING:
            return _origin(cause, [other for other in group if other != vertex], graph)
    return vertex


def _reach(vertex: Vertex, share: float, graph: CausalGraph) -> float:
    """How well the vertex accounts for the alert."""
    has_spread = any(
        graph.lead(effect).strength >= CONVINCING for effect in graph.edges.successors(vertex)
    )
    # The fainter the symptom, the less it matters whether a suspect accounts for it.
    clarity = max((graph.lead(symptom).strength for symptom in graph.symptoms), default=0)
    unlinked = _UNRELATED + (1 - clarity) * (0.55 if has_spread else 0.2)
    return float(unlinked + (1 - unlinked) * share**0.5)


def _timing(relation: Relation) -> float:
    """A cause moves as the symptom does, and not after it."""
    likeness = max(relation.likeness, 0.9 if relation.is_together else 0)
    return (0.3 + 0.7 * likeness) * (0.6 if relation.lead < 0 else 1)


def _with_confidence(candidates: list[Candidate]) -> list[Candidate]:
    """Rivals for one explanation split the belief; independent causes do not."""
    weighed = []
    for candidate in candidates:
        rivals = [c for c in candidates[:10] if c is not candidate and _compete(candidate, c)]
        total = candidate.score**4 + sum(rival.score**4 for rival in rivals)
        confidence = candidate.score**5 / total if total else 0.0
        weighed.append(replace(candidate, confidence=confidence))
    return sorted(weighed, key=lambda candidate: -round(candidate.confidence, 9))


def _compete(a: Candidate, b: Candidate) -> bool:
    if min(a.share, b.share) < _MATERIAL or a.vertices[0] in b.route or b.vertices[0] in a.route:
        return True
    return a.route[-1] == b.route[-1] and a.share + b.share > 1.5
