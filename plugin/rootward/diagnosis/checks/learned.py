"""What do the models that were learned from history say of a suspect?"""

import re
from collections import defaultdict
from collections.abc import Iterator

import networkx as nx
import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context, Feature, Finding, log_of
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.baselines import mean
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import CausalGraph
from rootward.model import Kpi, Role

METHOD = "rocka"
SHOCK = Feature("shock", 3.0, "trail", shortfall="the other series predict more of its change")
LEFT_CLUSTER = Feature(
    "left_cluster", 0.3, "trail", shortfall="it stands out less from its KPI cluster"
)
WITH_CLUSTER = Feature("moved_with_cluster", -1.5, shortfall="it only moved with its KPI cluster")

_SHOCKED = "Nothing in the other services' past few samples predicted this change"
_EXPECTED = "The past few samples of all services predicted this change, so it may be an effect"


def check(context: Context) -> Iterator[Finding]:
    yield from _shocks(context)
    yield from _clusters(context)


def _shocks(context: Context) -> Iterator[Finding]:
    """Was it hit from outside, or did the other series' past predict its change? (AERCA)

    A shock clears nobody else: a victim that is hit within the same sample has one too.
    """
    for candidate in context.candidates:
        modelled = (a for a in context.anomalies_of(candidate) if a.kpi in context.snapshot.shocks)
        shock = float(np.fmax.reduce([np.nan, *(_shock(each, context) for each in modelled)]))
        if not np.isnan(shock) and candidate.origin.role is not Role.AVAILABILITY:
            belief = th.PREDICTED + (1 - th.PREDICTED) * min(shock, 1)
            yield Finding(
                candidate,
                SHOCK,
                log_of(belief),
                _SHOCKED if shock > 1 else _EXPECTED,
                method="aerca",
            )


def _shock(anomaly: Anomaly, context: Context) -> float:
    """NaN where a change was too small or too slow for the lack of a shock to mean anything."""
    shocks = np.abs(context.snapshot.shocks[anomaly.kpi])
    jumps = np.abs(np.diff(context.detection.baselines[anomaly.kpi].residual, prepend=np.nan))
    onset = slice(max(anomaly.onset - 1, 0), anomaly.onset + th.SHOCK_SAMPLES)
    shock, jump = (float(np.fmax.reduce(each[onset])) for each in (shocks, jumps))
    history = slice(context.detection.window.start)
    is_unmissable = jump * mean(shocks[history]) > th.UNMISSABLE_JUMP * mean(jumps[history])
    return shock if shock > 1 or is_unmissable else np.nan


def _clusters(context: Context) -> Iterator[Finding]:
    """Did it leave the KPIs that it normally moves with, or did they all move? (ROCKA)"""
    tags, members = context.snapshot.kpi_clusters, defaultdict(set)
    for kpi, tag in tags.items():
        if kpi in context.detection.baselines or kpi.service in context.snapshot.screened:
            members[tag].add(kpi)
    moving = {a.kpi for a in context.detection.anomalies if a.strength >= th.CONVINCING}
    likeliest = sorted(context.candidates, key=lambda each: -each.belief * each.reach)
    for candidate in likeliest[: th.MOST_CLUSTER_CHECKS]:
        kpis = (anomaly.kpi for anomaly in context.anomalies_of(candidate))
        if not (tagged := next((kpi for kpi in kpis if kpi in tags), None)):
            continue
        tag, subject = tags[tagged], context.words.subject(tagged)
        peers = _peers(candidate, members[tag], tagged, context.graph)
        size, moved = len(peers), len(peers & moving)
        if size < th.FEWEST_PEERS:
            text = f"{subject} is in cluster {tag}, which has too few other KPIs to compare it with"
            yield Finding(candidate, sentence=text)
            continue
        alike = f"cluster {tag}: {size:,} other KPIs share its {_shape(tag)}"
        some = f"{moved:,} of them moved too"
        if moved <= (1 - th.NEARLY_ALL) * size:
            text = f"{subject} left its {alike}; only {some if moved else 'this one moved'}"
            yield Finding(candidate, LEFT_CLUSTER, 1, text)
        elif moved >= th.NEARLY_ALL * size:
            text = f"{subject} moved with its {alike}; {some}, which points at something shared"
            # A surge is already something shared.
            yield Finding(candidate, WITH_CLUSTER, not candidate.is_surge, text)
        else:
            yield Finding(candidate, sentence=f"{subject} is in {alike}; {some}")


def _shape(tag: str) -> str:
    """Such as "daily shape" for `daily-3`. A case file may have tags of another form."""
    named = re.fullmatch(r"([a-z]+)-\d+", tag)
    return f"{named[1]} shape" if named else "shape"


def _peers(candidate: Candidate, members: set[Kpi], own: Kpi, graph: CausalGraph) -> set[Kpi]:
    """The suspect's own victims say nothing either way, so they are left out."""
    victims = nx.descendants(graph.edges, candidate.origin)
    explained = {anomaly.kpi for vertex in victims for anomaly in graph.anomalies[vertex]}
    return {peer for peer in members if peer.service != own.service} - explained
