"""The way from each anomaly to the alerted series, and how much of that it accounts for."""

from collections import defaultdict
from collections.abc import Mapping
from math import exp, log, sqrt
from typing import NamedTuple

import networkx as nx

from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.model import (
    Role,
)

# What is left of a suspect that nothing ties to the alert: a real cause may barely move it.
UNRELATED = 0.3
# Measured shares fall short of one even when a single cause is all there is.
AS_GOOD_AS_ALL = 0.7
# A cause this many times too big for its effect is probably not being waited for.
_OVERSHOOT = 4.0
# What is left of one that overshoots, however far.
_OVERSHOT = 0.5
# What an unrelated suspect gains when the symptom is too faint to tell, and again if it does harm.
_BENEFIT_OF_DOUBT = 0.08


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
        share = edge["share"] / min(max(covered[effect], AS_GOOD_AS_ALL), 1)
        return -log(min(share, 1, max(sqrt(_OVERSHOOT / share), _OVERSHOT)))

    backwards = graph.edges.reverse(copy=False)
    losses, paths = nx.multi_source_dijkstra(backwards, graph.symptoms, weight=loss)
    for vertex, path in paths.items():
        routes[vertex] = Route(exp(-losses[vertex]), tuple(reversed(path)))
    return routes


def reach(vertex: Vertex, route: Route, graph: CausalGraph) -> float:
    """From 0 to 1: how well the vertex accounts for the alert."""
    effects = [graph.lead(effect).strength for effect in graph.edges.successors(vertex)]
    if vertex.role is Role.TRAFFIC and not effects and not route.share:
        return UNRELATED**2  # More traffic that hurts nothing is good news.
    # The fainter the symptom, the less it says for a suspect or against one.
    clarity = max((graph.lead(symptom).strength for symptom in graph.symptoms), default=0)
    unlinked = UNRELATED + (1 - clarity) * _BENEFIT_OF_DOUBT * (1 + max(effects, default=0))
    linked = sqrt(route.share * graph.lead(route.vertices[-1]).strength) if route.share else 0
    return float(unlinked + (1 - unlinked) * linked)
