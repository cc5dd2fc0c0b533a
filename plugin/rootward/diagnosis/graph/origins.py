"""Whether an anomaly began in its own component, or was passed on to it."""

from collections import defaultdict
from collections.abc import Mapping
from math import exp, log, sqrt
from typing import NamedTuple

import networkx as nx

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.detect import Detection
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.methods.easyrca import Findings, find_root_causes
from rootward.model import ComponentKind, Role
from rootward.model.signals import HARM


def find_causes(graph: CausalGraph, detection: Detection) -> Findings[Vertex]:
    onsets = _onsets(graph, detection.window.tolerance)
    if not onsets:
        return Findings({}, frozenset(), ())
    # The anomalous regime begins once the trouble has reached the symptom.
    began = max((onsets[vertex] for vertex in graph.symptoms), default=detection.window.alert)
    series = {vertex: detection.baselines[graph.strongest(vertex).kpi].values for vertex in onsets}
    return find_root_causes(
        graph.edges,
        onsets,
        normal={vertex: values[: detection.window.start] for vertex, values in series.items()},
        anomalous={vertex: values[began:] for vertex, values in series.items()},
        max_lag=th.MOST_LAG,
    )


def _onsets(graph: CausalGraph, tolerance: int) -> Mapping[Vertex, int]:
    """Each vertex's onset, moved up to its cause's when the two are too close to tell apart."""
    seen = {vertex: graph.onset(vertex) for vertex in graph.anomalies}
    onsets = dict(seen)
    for cause, effect in graph.edges.edges:
        if seen[effect] < seen[cause] <= seen[effect] + tolerance:
            onsets[cause] = min(onsets[cause], seen[effect])
    return onsets


class Route(NamedTuple):
    """The vertices from an anomaly to a symptom, and the share of the symptom that it covers."""

    share: float = 0.0
    vertices: tuple[Vertex, ...] = ()

    @property
    def symptom(self) -> Vertex | None:
        return self.vertices[-1] if self.vertices else None


def routes_to_symptoms(graph: CausalGraph) -> Mapping[Vertex, Route]:
    routes: dict[Vertex, Route] = defaultdict(Route)
    if not graph.symptoms:
        return routes
    covered = {v: sum(s for *_, s in graph.edges.in_edges(v, data="share")) for v in graph.edges}

    def loss(effect: Vertex, _: Vertex, edge: Mapping[str, float]) -> float:
        share = edge["share"] / min(max(covered[effect], th.NEARLY_ALL), 1)
        return -log(min(share, 1, max(sqrt(th.OVERSIZED_CAUSE / share), th.OVERSIZED)))

    backwards = graph.edges.reverse(copy=False)
    losses, paths = nx.multi_source_dijkstra(backwards, graph.symptoms, weight=loss)
    for vertex, path in paths.items():
        routes[vertex] = Route(exp(-losses[vertex]), tuple(reversed(path)))
    return routes


def reach(vertex: Vertex, route: Route, graph: CausalGraph) -> float:
    """From 0 to 1: how well the vertex accounts for the alert."""
    effects = [graph.strongest(effect).strength for effect in graph.edges.successors(vertex)]
    if vertex.role is Role.TRAFFIC and not effects and not route.share:
        return th.UNRELATED**2  # More traffic that hurts nothing is good news.
    # The fainter the symptom, the less it says for a suspect or against one.
    clarity = max((graph.strongest(symptom).strength for symptom in graph.symptoms), default=0)
    unlinked = th.UNRELATED + (1 - clarity) * th.BENEFIT_OF_DOUBT * (1 + max(effects, default=0))
    linked = sqrt(route.share * graph.strongest(route.vertices[-1]).strength) if route.share else 0
    return float(unlinked + (1 - unlinked) * linked)


def began_here(
    vertex: Vertex, group: list[Vertex], graph: CausalGraph, root_causes: Findings[Vertex]
) -> float:
    """The belief that the anomaly began in the component of `group`, given that it is real."""
    # Blaming a series of unknown meaning for its own alert only restates that alert.
    only_restates = (
        vertex.role is Role.OTHER and vertex in graph.symptoms and not _has_victims(vertex, graph)
    )
    most = th.UNRELATED if only_restates or _is_flooded_in_passing(vertex, graph) else 1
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
            return th.RETRIED
        is_victim = any(passed_on(other, group, graph) >= th.CONVINCING for other in group)
        is_side_effect = vertex.role is Role.SATURATION and not graph.edges.succ[vertex]
        return th.UNRELATED if is_victim and is_side_effect else 1  # Waiting costs memory and CPU.
    if cause and cause.kind == "sub_root" and root_causes.causes.keys().isdisjoint(causes):
        return th.FIRST_IN_CYCLE
    if causes and all(other in group for other in causes):
        rest = [other for other in group if other != vertex]
        return min(
            1
            - graph.strongest(other).strength * (1 - _unexplained(other, rest, graph, root_causes))
            for other in causes
        )
    unexplained = max(1 - passed_on(vertex, group, graph) / th.NEARLY_ALL, 0)
    least, gain = th.ORIGIN_IF_CAUSE if cause else th.ORIGIN_IF_EFFECT
    return least + gain * sqrt(unexplained)


def _is_flooded_in_passing(vertex: Vertex, graph: CausalGraph) -> bool:
    """Whether the retries are aimed at a caller, for trouble that does not come from here."""
    callers = graph.topology.calls.pred[vertex.service] if vertex.service in graph.retried else ()
    for caller in graph.retried.intersection(callers):
        harm = [each for role in HARM if (each := Vertex(caller, role)) in graph.anomalies]
        # Its delay, or its errors if they are worse. A flood adds a few errors of its own.
        worst = [v for v in harm if v.role is Role.LATENCY or v == max(harm, key=graph.size)]
        causes = (cause for each in worst for cause in graph.edges.predecessors(each))
        if harm and all(each.service != vertex.service for each in causes):
            return True
    return False


def passed_on(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> float:
    """How much of the vertex comes from elsewhere, counting each cause as far as it is believed."""
    causes = graph.edges.in_edges(vertex, data="share")
    shares = [min(s, 1) * sqrt(_credibility(v, graph)) for v, _, s in causes if v not in group]
    return float(min(sum(shares), 1))


def _credibility(vertex: Vertex, graph: CausalGraph) -> float:
    """A faint anomaly is believable when a clear one lies behind it."""
    return max(graph.strongest(v).strength for v in (vertex, *graph.edges.predecessors(vertex)))


def furthest_upstream(vertex: Vertex, group: list[Vertex], graph: CausalGraph) -> Vertex:
    """Within one service, the convincing anomaly behind the others: CPU rather than latency."""
    rest = [other for other in group if other != vertex]
    for cause in graph.edges.predecessors(vertex):
        if cause in rest and graph.strongest(cause).strength > th.AMBIGUOUS:
            return furthest_upstream(cause, rest, graph)
    return vertex
