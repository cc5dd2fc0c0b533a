"""Whether an anomaly began in its own component, or was passed on to it."""

from math import sqrt

from rootward.diagnosis.detect._anomaly import AMBIGUOUS, CONVINCING
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.diagnosis.graph._routes import AS_GOOD_AS_ALL, UNRELATED
from rootward.methods.easyrca import Findings
from rootward.model import (
    ComponentKind,
    Role,
)

# What is left of a suspect that retries may have overloaded, though it may also have provoked them.
_OVERRUN = 0.8
# What is left of the first in a cycle of calls, where sizes explain each by the next.
_FIRST_IN_CYCLE = 0.8
# The originality of an anomaly that its causes cover, and what is added when they cover nothing.
# Defying time or a changed effect makes it one of EasyRCA's causes, and so worth listing.
_AS_A_CAUSE, _AS_AN_EFFECT = (0.3, 0.7), (0.03, 0.9)


def originality(
    vertex: Vertex, group: list[Vertex], graph: CausalGraph, root_causes: Findings[Vertex]
) -> float:
    """The belief that the anomaly began in the component of `group`, given that it is real."""
    is_felt = vertex.role in (Role.LATENCY, Role.ERRORS)
    is_blind = vertex.role is Role.OTHER or (
        is_felt and not graph.topology.knows_calls_of(vertex.service)
    )
    # Where its dependencies are unknown, blaming a symptom only restates the alert.
    only_restates = is_blind and vertex in graph.symptoms and not _has_victims(vertex, graph)
    most = UNRELATED if only_restates else 1
    return min(_unexplained(vertex, group, graph, root_causes), most)


def _has_victims(vertex: Vertex, graph: CausalGraph) -> bool:
    """Whether it accounts for another service. A proxy would show any backend's trouble."""
    others = {each.service for each in graph.edges.successors(vertex)} - {vertex.service}
    return any(graph.topology.kind(each) is ComponentKind.SERVICE for each in others)


def _unexplained(
    vertex: Vertex, group: list[Vertex], graph: CausalGraph, root_causes: Findings[Vertex]
) -> float:
    causes = list(graph.edges.predecessors(vertex))
    cause = root_causes.causes.get(vertex)
    if cause and not causes:
        if vertex.service in graph.retried:
            return _OVERRUN
        is_victim = any(passed_on(other, group, graph) >= CONVINCING for other in group)
        is_side_effect = vertex.role is Role.SATURATION and not graph.edges.succ[vertex]
        return UNRELATED if is_victim and is_side_effect else 1  # Waiting costs memory and CPU.
    if cause and cause.kind == "sub_root" and root_causes.causes.keys().isdisjoint(causes):
        return _FIRST_IN_CYCLE
    if causes and all(other in group for other in causes):
        rest = [other for other in group if other != vertex]
        return min(
            1 - graph.lead(other).strength * (1 - _unexplained(other, rest, graph, root_causes))
            for other in causes
        )
    unexplained = max(1 - passed_on(vertex, group, graph) / AS_GOOD_AS_ALL, 0)
    least, gain = _AS_A_CAUSE if cause else _AS_AN_EFFECT
    return least + gain * sqrt(unexplained)


def passed_on(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> float:
    """How much of the vertex comes from elsewhere, counting each cause as far as it is believed."""
    causes = graph.edges.in_edges(vertex, data="share")
    shares = [min(s, 1) * sqrt(_credibility(v, graph)) for v, _, s in causes if v not in group]
    return float(min(sum(shares), 1))


def _credibility(vertex: Vertex, graph: CausalGraph) -> float:
    """A faint anomaly is believable when a clear one lies behind it."""
    return max(graph.lead(v).strength for v in (vertex, *graph.edges.predecessors(vertex)))


def furthest_upstream(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> Vertex:
    """Within one service, the convincing anomaly behind the others: CPU rather than latency."""
    rest = [other for other in group if other != vertex]
    for cause in graph.edges.predecessors(vertex):
        if cause in rest and graph.lead(cause).strength > AMBIGUOUS:
            return furthest_upstream(cause, rest, graph)
    return vertex
