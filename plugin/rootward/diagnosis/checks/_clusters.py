"""Did a suspect leave the group of KPIs that it normally moves with, or did all move? (ROCKA)"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import networkx as nx

from rootward.diagnosis._context import Context
from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._candidates import Candidate, Peers, reweighed
from rootward.model import Kpi, Role

_FEWEST_PEERS = 3
# With this share of its peers moving too, a service is one of many.
_MOST = 0.7
# The share of the remaining doubt that steady peers remove, and of the score that moving ones do.
_ALONE, _ONE_OF_MANY = 0.15, 0.4
# Only the first few are ever listed, and each costs a walk through the graph.
_MOST_WEIGHED = 20


def weigh_peers(candidates: list[Candidate], context: Context) -> list[Candidate]:
    members = defaultdict(list)
    for kpi, tag in context.snapshot.kpi_clusters.items():
        if kpi in context.detection.baselines:
            members[tag].append(kpi)
    weighed = [_with_peers(c, members, context) for c in candidates[:_MOST_WEIGHED]]
    return reweighed([*weighed, *candidates[_MOST_WEIGHED:]])


def _with_peers(
    candidate: Candidate, members: Mapping[str, list[Kpi]], context: Context
) -> Candidate:
    peers = _peers(candidate, members, context)
    if peers is None or peers.size < _FEWEST_PEERS:
        return candidate
    if peers.moved <= (1 - _MOST) * peers.size:
        score = candidate.score + _ALONE * candidate.score * (1 - candidate.score)
        return replace(candidate, peers=peers, score=score)
    if peers.moved >= _MOST * peers.size:
        # A surge or a node is already something shared.
        is_shared = candidate.host or candidate.origin.role is Role.TRAFFIC
        score = candidate.score * (1 if is_shared else 1 - _ONE_OF_MANY)
        return replace(candidate, peers=peers, score=score)
    return candidate


def _peers(
    candidate: Candidate, members: Mapping[str, list[Kpi]], context: Context
) -> Peers | None:
    """The suspect's own victims say nothing either way, so they are left out."""
    graph, tags = context.graph, context.snapshot.kpi_clusters
    kpis = (anomaly.kpi for vertex in candidate.vertices for anomaly in graph.anomalies[vertex])
    if not (kpi := next((kpi for kpi in kpis if kpi in tags), None)):
        return None
    victims = nx.descendants(graph.edges, candidate.origin)
    explained = {anomaly.kpi for vertex in victims for anomaly in graph.anomalies[vertex]}
    others = {peer for peer in members[tags[kpi]] if peer.service != kpi.service} - explained
    moved = {a.kpi for a in context.detection.anomalies if a.strength >= CONVINCING} & others
    return Peers(kpi, tags[kpi], len(others), len(moved))
