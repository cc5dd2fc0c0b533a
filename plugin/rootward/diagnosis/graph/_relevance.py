"""Which candidates can have anything to do with the alert."""

from collections.abc import Iterable

import networkx as nx

from rootward.diagnosis.detect._alerted import role_of
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import CausalGraph
from rootward.diagnosis.graph._topology import Topology
from rootward.model import Role, Service, Snapshot, Symptom

# In samples.
_SAME_ONSET = 2


def relevant(
    candidates: Iterable[Candidate], graph: CausalGraph, snapshot: Snapshot
) -> list[Candidate]:
    """Requests can suffer from anything. Any other alert needs an edge, or the same timing."""
    if is_about_requests(graph, snapshot):
        return list(candidates)
    near = near_the_alert(graph, snapshot)
    return [each for each in candidates if each.service in near or _moves_the_symptom(each, graph)]


def is_about_requests(graph: CausalGraph, snapshot: Snapshot) -> bool:
    symptoms = snapshot.symptoms
    return not symptoms or any(_is_about_requests(each, graph, snapshot) for each in symptoms)


def near_the_alert(graph: CausalGraph, snapshot: Snapshot) -> set[Service]:
    alerted = {symptom.service for symptom in snapshot.symptoms if symptom.service}
    if not graph.symptoms and all(symptom.query for symptom in snapshot.symptoms):
        return alerted  # The alerted series did not move, so no dependency has anything to explain.
    return {each for service in alerted for each in _near(service, graph.topology)}


def may_serve_the_alerted(service: Service, graph: CausalGraph, snapshot: Snapshot) -> bool:
    """Whether an alerted service depends on it, or has dependencies that are unknown."""
    topology = graph.topology
    return any(
        not topology.knows_calls_of(each) or service in _near(each, topology)
        for symptom in snapshot.symptoms
        if (each := symptom.service)
    )


def _is_about_requests(symptom: Symptom, graph: CausalGraph, snapshot: Snapshot) -> bool:
    role, service = role_of(symptom, snapshot), symptom.service
    if role not in (Role.ERRORS, Role.AVAILABILITY):
        return role in (None, Role.LATENCY)
    if service is None or service not in graph.topology.calls:
        return True
    # A failed backup or a stopped database is no failed request.
    serves = any(graph.sizes.is_measured(service, each) for each in (Role.TRAFFIC, Role.LATENCY))
    return serves and snapshot.kind(service).edge == "calls"


def _near(service: Service, topology: Topology) -> set[Service]:
    """The component, what it depends on, their machines, and what it carries or serves."""
    below = {service}
    if service in topology.calls:
        below |= nx.descendants(topology.calls, service)
    hosts = {edge.target for each in below for edge in topology.hosts(each)}
    return below | hosts | {edge.source for edge in topology.tenants(service)}


def _moves_the_symptom(candidate: Candidate, graph: CausalGraph) -> bool:
    if not (symptom := candidate.route.symptom):
        return False
    is_together = candidate.alignment.is_together and candidate.alignment.lead >= 0
    is_timely = is_together and graph.onset(symptom) - graph.onset(candidate.origin) <= _SAME_ONSET
    return graph.topology.is_complete or is_timely
