"""Did a suspect leave the group of KPIs that it normally moves with, or did all move? (ROCKA)"""

import re
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import CausalGraph
from rootward.model import Kpi

_FEWEST_PEERS = 3
# With this share of its peers moving too, a service is one of many.
_MOST = 0.7
# Only the first few are ever listed, and each costs a walk through the graph.
_MOST_CHECKED = 20


def check(context: Context) -> Iterator[Finding]:
    tags, members = context.snapshot.kpi_clusters, defaultdict(set)
    for kpi, tag in tags.items():
        if kpi in context.detection.baselines or kpi.service in context.snapshot.screened:
            members[tag].add(kpi)
    moving = {a.kpi for a in context.detection.anomalies if a.strength >= CONVINCING}
    likeliest = sorted(context.candidates, key=lambda each: -each.belief * each.reach)
    for candidate in likeliest[:_MOST_CHECKED]:
        kpis = (anomaly.kpi for anomaly in context.anomalies_of(candidate))
        if not (tagged := next((kpi for kpi in kpis if kpi in tags), None)):
            continue
        tag, subject = tags[tagged], context.words.subject(tagged)
        peers = _peers(candidate, members[tag], tagged, context.graph)
        size, moved = len(peers), len(peers & moving)
        if size < _FEWEST_PEERS:
            text = f"{subject} is in cluster {tag}, which has too few other KPIs to compare it with"
            yield Finding(candidate, "left_cluster", 0, text)
            continue
        alike = f"cluster {tag}: {size:,} other KPIs share its {_shape(tag)}"
        some = f"{moved:,} of them moved too"
        if moved <= (1 - _MOST) * size:
            text = f"{subject} left its {alike}; only {some if moved else 'this one moved'}"
            yield Finding(candidate, "left_cluster", 1, text)
        elif moved >= _MOST * size:
            text = f"{subject} moved with its {alike}; {some}, which points at something shared"
            # A surge is already something shared.
            yield Finding(candidate, "moved_with_cluster", not candidate.is_surge, text)
        else:
            yield Finding(candidate, "left_cluster", 0, f"{subject} is in {alike}; {some}")


def _shape(tag: str) -> str:
    """Such as "daily shape" for `daily-3`. A case file may have tags of another form."""
    named = re.fullmatch(r"([a-z]+)-\d+", tag)
    return f"{named[1]} shape" if named else "shape"


def _peers(candidate: Candidate, members: set[Kpi], own: Kpi, graph: CausalGraph) -> set[Kpi]:
    """The suspect's own victims say nothing either way, so they are left out."""
    victims = nx.descendants(graph.edges, candidate.origin)
    explained = {anomaly.kpi for vertex in victims for anomaly in graph.anomalies[vertex]}
    return {peer for peer in members if peer.service != own.service} - explained
