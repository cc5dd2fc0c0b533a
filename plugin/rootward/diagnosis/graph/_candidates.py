"""The possible causes: each component that has anomalies, and each surge of traffic."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import prod

from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._alignment import SymptomMatch, SymptomMatches
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.diagnosis.graph._origins import furthest_upstream, originality, passed_on
from rootward.diagnosis.graph._routes import Route, reach, routes_to_symptoms
from rootward.methods.easyrca import Findings
from rootward.model import (
    Role,
    Service,
)


@dataclass(frozen=True)
class Candidate:
    """A component, or a surge of traffic into one, with its place in the causal graph.

    Candidates are equal when they are about the same thing. One that a check brings in, without
    anomalies of its own, has those of a component that depends on it, or else is `quiet`.
    """

    service: Service
    is_surge: bool
    # The vertices that nothing elsewhere explains, the likeliest origin first.
    vertices: tuple[Vertex, ...] = field(compare=False)
    # All its vertices, each with the belief that it began here.
    origins: Mapping[Vertex, float] = field(compare=False)
    # The vertex that best accounts for the alert. The next two fields are about it.
    key: Vertex = field(compare=False)
    reach: float = field(compare=False)
    alignment: SymptomMatch = field(compare=False)
    # That something went wrong here, by all its vertices, whether or not it raised the alert.
    belief: float = field(compare=False)
    # From the origin to the symptom; empty when there is none.
    route: Route = field(compare=False)
    is_quiet: bool = False
    # When its trouble began, in epoch seconds. Only a quiet one needs this.
    since: float = field(default=0.0, compare=False)
    # Suspected for a change alone. Anomalies of its own, such as a start's CPU, are weighed apart.
    is_only_changed: bool = False

    @classmethod
    def quiet(cls, service: Service, since: float) -> "Candidate":
        """One that rests on no series. It is not equal to the one of the same component that does.

        So a faint anomaly, which its checks count against the other, never weakens it.
        """
        key, unaligned = Vertex(service, Role.OTHER), SymptomMatch(0.0, 0, False)
        return cls(service, False, (), {key: 1.0}, key, 0.0, unaligned, 0.0, Route(), True, since)

    @property
    def origin(self) -> Vertex:
        return self.key if self.is_quiet else self.vertices[0]

    @property
    def originality(self) -> float:
        return self.origins[self.key]

    @property
    def has_anomalies(self) -> bool:
        return not self.is_quiet and self.origin.service == self.service


def find_candidates(
    graph: CausalGraph, root_causes: Findings[Vertex], alignments: SymptomMatches
) -> list[Candidate]:
    """The largest residual comes first, so that no order among equals depends on a name."""
    routes = routes_to_symptoms(graph)
    groups: dict[tuple[Service, bool], list[Vertex]] = defaultdict(list)
    for vertex in graph.anomalies:
        groups[vertex.service, vertex.role is Role.TRAFFIC].append(vertex)
    found = [_candidate(each, graph, root_causes, alignments, routes) for each in groups.values()]
    return sorted(found, key=lambda candidate: -graph.lead(candidate.origin).residual)


def _candidate(
    group: list[Vertex],
    graph: CausalGraph,
    root_causes: Findings[Vertex],
    alignments: SymptomMatches,
    routes: Mapping[Vertex, Route],
) -> Candidate:
    original = {v: originality(v, group, graph, root_causes) for v in group}
    reaches = {v: reach(v, routes[v], graph) for v in group}
    own = {v: graph.lead(v).strength * original[v] for v in group}
    fit = {v: reaches[v] * alignments[v].fit(v.role) for v in group}
    key = max(group, key=lambda vertex: own[vertex] * fit[vertex])
    origin = furthest_upstream(key, group, graph)
    others = sorted((v for v in group if v != origin), key=lambda vertex: -own[vertex])
    is_surge = origin.role is Role.TRAFFIC
    inherited = 0 if is_surge else passed_on(key, group, graph)
    return Candidate(
        origin.service,
        is_surge,
        vertices=(origin, *(vertex for vertex in others if own[vertex] >= CONVINCING / 2)),
        key=key,
        origins=original,
        reach=reaches[key],
        alignment=alignments[key],
        belief=1 - prod(1 - own[vertex] * min(fit[vertex] / fit[key], 1) for vertex in group),
        route=routes[origin]._replace(share=routes[origin].share * (1 - inherited)),
    )
