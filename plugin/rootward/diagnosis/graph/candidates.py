"""Which candidates can have anything to do with the alert."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import prod

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.detect.normalize import role_of
from rootward.diagnosis.graph.alignment import SymptomMatch, SymptomMatches
from rootward.diagnosis.graph.causal_graph import CausalGraph, Vertex
from rootward.diagnosis.graph.origins import (
    Route,
    began_here,
    furthest_upstream,
    passed_on,
    reach,
    routes_to_symptoms,
)
from rootward.methods.easyrca import Findings
from rootward.model import Role, Service, Snapshot, Symptom
from rootward.model.signals import HARM


@dataclass(frozen=True)
class Candidate:
    """A component, or a surge of traffic into one, with its place in the causal graph.

    Candidates are equal when they are about the same thing. One that a check brings in, without
    anomalies of its own, is suspected `through` a candidate that depends on it, or is `quiet`.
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
    # The candidate whose anomalies are the evidence for this one, which lies behind it.
    through: "Candidate | None" = None
    # Tells apart the ways in which one component may be behind another.
    reason: str = ""

    @classmethod
    def quiet(cls, service: Service, since: float) -> "Candidate":
        """One that rests on no series. It is not equal to the one of the same component that does.

        So a faint anomaly, which its checks count against the other, never weakens it.
        """
        key, unaligned = Vertex(service, Role.OTHER), SymptomMatch(0.0, 0, False)
        return cls(service, False, (), {key: 1.0}, key, 0.0, unaligned, 0.0, Route(), True, since)

    def behind(self, service: Service, reason: str) -> "Candidate":
        """The suspicion that what this candidate shows comes from that component."""
        return replace(self, service=service, is_surge=False, through=self, reason=reason)

    @property
    def origin(self) -> Vertex:
        return self.key if self.is_quiet else self.vertices[0]

    @property
    def began_here(self) -> float:
        return self.origins[self.key]

    @property
    def has_anomalies(self) -> bool:
        return not (self.is_quiet or self.through)

    @property
    def is_trail_end(self) -> bool:
        """Whether it is only slow, failing or odd, and no series of its own says why."""
        return self.has_anomalies and self.origin.role in (*HARM, Role.OTHER)


def find_candidates(
    graph: CausalGraph, root_causes: Findings[Vertex], alignments: SymptomMatches
) -> list[Candidate]:
    """The largest residual comes first, so that no order among equals depends on a name."""
    routes = routes_to_symptoms(graph)
    groups: dict[tuple[Service, bool], list[Vertex]] = defaultdict(list)
    for vertex in graph.anomalies:
        groups[vertex.service, vertex.role is Role.TRAFFIC].append(vertex)
    found = [_candidate(each, graph, root_causes, alignments, routes) for each in groups.values()]
    return sorted(found, key=lambda candidate: -graph.strongest(candidate.origin).residual)


def _candidate(
    group: list[Vertex],
    graph: CausalGraph,
    root_causes: Findings[Vertex],
    alignments: SymptomMatches,
    routes: Mapping[Vertex, Route],
) -> Candidate:
    original = {v: began_here(v, group, graph, root_causes) for v in group}
    reaches = {v: reach(v, routes[v], graph) for v in group}
    own = {v: graph.strongest(v).strength * original[v] for v in group}
    fit = {v: reaches[v] * alignments[v].fit(v.role) for v in group}
    key = max(group, key=lambda vertex: own[vertex] * fit[vertex])
    origin = furthest_upstream(key, group, graph)
    others = sorted((v for v in group if v != origin), key=lambda vertex: -own[vertex])
    is_surge = origin.role is Role.TRAFFIC
    inherited = 0 if is_surge else passed_on(key, group, graph)
    return Candidate(
        origin.service,
        is_surge,
        vertices=(origin, *(vertex for vertex in others if own[vertex] >= th.PLAUSIBLE)),
        key=key,
        origins=original,
        reach=reaches[key],
        alignment=alignments[key],
        belief=1 - prod(1 - own[vertex] * min(fit[vertex] / fit[key], 1) for vertex in group),
        route=routes[origin]._replace(share=routes[origin].share * (1 - inherited)),
    )


def relevant(
    candidates: Iterable[Candidate], graph: CausalGraph, snapshot: Snapshot
) -> list[Candidate]:
    """Requests can suffer from anything. Any other alert needs an edge, or the same timing."""
    candidates = [c for c in candidates if not graph.strongest(c.origin).is_harmless]
    if is_about_requests(graph, snapshot):
        return list(candidates)
    near = near_the_alert(graph, snapshot)
    return [each for each in candidates if each.service in near or _moves_the_symptom(each, graph)]


def is_about_requests(graph: CausalGraph, snapshot: Snapshot) -> bool:
    symptoms = snapshot.symptoms
    return not symptoms or any(_is_about_requests(each, graph, snapshot) for each in symptoms)


def near_the_alert(graph: CausalGraph, snapshot: Snapshot) -> set[Service]:
    alerted = set(graph.alerted)
    if not graph.symptoms and all(symptom.query for symptom in snapshot.symptoms):
        return alerted  # The alerted series did not move, so no dependency has anything to explain.
    return {each for service in alerted for each in graph.topology.near(service)}


def _is_about_requests(symptom: Symptom, graph: CausalGraph, snapshot: Snapshot) -> bool:
    role, service = role_of(symptom, snapshot), symptom.service
    if role not in (Role.ERRORS, Role.AVAILABILITY):
        return role in (None, Role.LATENCY)
    if service is None or service not in graph.topology.calls:
        return True
    # A failed backup or a stopped database is no failed request.
    serves = any(graph.sizes.is_measured(service, each) for each in (Role.TRAFFIC, Role.LATENCY))
    return serves and snapshot.kind(service).edge == "calls"


def _moves_the_symptom(candidate: Candidate, graph: CausalGraph) -> bool:
    if not (symptom := candidate.route.symptom):
        return False
    began, lead = graph.onset(symptom), graph.onset(symptom) - graph.onset(candidate.origin)
    # A rule's range smooths its series, which then follows its cause late, and in another shape.
    is_lagging = 0 <= began - graph.strongest(candidate.origin).onset <= graph.window.lookback
    is_lagging &= candidate.belief >= th.CONVINCING
    is_together = candidate.alignment.is_together and candidate.alignment.ahead >= 0
    is_timely = is_lagging or (is_together and lead <= th.SAME_ONSET)
    return is_timely or graph.topology.is_placed(candidate.service)
