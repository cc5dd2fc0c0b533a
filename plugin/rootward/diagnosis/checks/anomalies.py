"""How clearly, how far and for how long did the component leave its baseline? (SAC-DTW)"""

from collections.abc import Iterator

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context, Feature, Finding, log_of
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role
from rootward.model.signals import HARM

METHOD = "sac-dtw"
# The logarithms of beliefs.
ANOMALY = Feature(
    "anomaly", 1.0, "trail", shortfall="its change stands out less clearly from its history"
)
CORROBORATION = Feature("corroboration", 0.5, "trail", shortfall="fewer of its signals agree")
DURATION = Feature("duration", 0.5, "trail", shortfall="it was unwell for less of the incident")
# Sizes, as log ratios: its own latency and errors, its CPU or memory, and their lead on the next.
HARM_SIZE = Feature("harm", 0.5, "trail", shortfall="less of the slowness or failure began in it")
RESOURCE = Feature("resource", 0.5, shortfall="the CPU or memory of {first} rose more")
RESOURCE_MARGIN = Feature(
    "resource_margin", 0.5, shortfall="the CPU or memory of {first} rose most"
)


def check(context: Context) -> Iterator[Finding]:
    resources = {each: _resource(each, context) for each in context.candidates}
    runner_up = [0.0, 0.0, *sorted(resources.values())][-2]
    for candidate in context.candidates:
        strength = context.graph.strongest(candidate.key).strength
        first, *others = _telling(candidate, context)[: th.MOST_SHOWN]
        text = context.words.change(first)
        yield Finding(candidate, ANOMALY, log_of(strength), text, first.mechanism, series=first.kpi)
        for other in others:
            mechanism = other.mechanism if other.role is first.role else None
            text = context.words.change(other)
            yield Finding(candidate, sentence=text, mechanism=mechanism, series=other.kpi)
        # Several anomalies of one component make each other more believable.
        gain = log_of(candidate.belief) - log_of(strength * candidate.began_here)
        yield Finding(candidate, CORROBORATION, gain)
        yield Finding(candidate, DURATION, log_of(_duration(candidate, context)))
        yield Finding(candidate, HARM_SIZE, sum(context.unexplained(candidate, r) for r in HARM))
        yield Finding(candidate, RESOURCE, resources[candidate])
        yield Finding(candidate, RESOURCE_MARGIN, max(resources[candidate] - runner_up, 0))


def _telling(candidate: Candidate, context: Context) -> list[Anomaly]:
    """The strongest anomaly of each vertex, and of each further mechanism that its origin shows."""
    by_mechanism: dict[str | None, Anomaly] = {}
    for anomaly in context.graph.anomalies[candidate.origin]:
        if not by_mechanism or (anomaly.mechanism and anomaly.strength >= th.CONVINCING):
            by_mechanism.setdefault(anomaly.mechanism, anomaly)
    cpu, memory = by_mechanism.get("cpu"), by_mechanism.get("memory")
    if cpu and memory and memory.onset < cpu.onset - context.detection.window.tolerance:
        del by_mechanism["cpu"]  # Collecting garbage and starting again are what a leak leads to.
    return [*by_mechanism.values(), *map(context.graph.strongest, candidate.vertices[1:])]


def _duration(candidate: Candidate, context: Context) -> float:
    """The share of the incident during which it was anomalous."""
    graph, window = context.graph, context.detection.window
    start = min(map(graph.onset, graph.symptoms), default=window.recent)
    stop = max(min(window.stop, window.horizon), start + 1)
    covered = max(
        (min(each.span.stop, stop) - max(each.span.start, start)) * each.strength
        for vertex in candidate.origins
        for each in graph.anomalies[vertex]
    )
    return (max(covered, 0) + 1) / (stop - start + 1)


def _resource(candidate: Candidate, context: Context) -> float:
    """The rise of its CPU or memory, less what a surge or a tenant accounts for."""
    if (vertex := Vertex(candidate.service, Role.SATURATION)) not in candidate.origins:
        return 0.0
    used = (a for a in context.graph.anomalies[vertex] if a.signal.mechanism in ("cpu", "memory"))
    size = min(max((anomaly.size for anomaly in used), default=0.0), th.LARGEST_RESOURCE)
    inherited = sum(share for *_, share in context.graph.edges.in_edges(vertex, data="share"))
    return float(size * max(1 - inherited, 0))
