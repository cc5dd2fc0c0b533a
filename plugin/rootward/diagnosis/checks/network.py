"""Is a delay seen only by callers, and so on the way between two services?"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        if text := _only_on_the_way(candidate.origin, context):
            yield Finding(candidate, "network", 1, text, "network")


def _only_on_the_way(origin: Vertex, context: Context) -> str | None:
    graph, name = context.graph, context.words.name(origin.service)
    seen = [a.kpi for a in graph.anomalies[origin] if a.strength >= CONVINCING / 2]
    if origin.role is not Role.LATENCY or not seen or not all(kpi.caller for kpi in seen):
        return None
    if any(kpi.caller == origin.service for kpi in seen):
        return f"Only {name} finds its callees slow, which points at its network or its host"
    if graph.sizes.reports_own(origin.service, Role.LATENCY):
        return f"{name} itself measures no such delay, which points at the network or its host"
    return None
