"""Did a queue's backlog grow because of its producers or its consumers?"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Kpi, Role


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        vertex = Vertex(candidate.service, Role.BACKLOG)
        if vertex in candidate.vertices and (text := _why(vertex, context)):
            yield Finding(candidate, "backlog", 0, text)


def _why(vertex: Vertex, context: Context) -> str | None:
    graph, baselines = context.graph, context.detection.baselines
    if any(Kpi(vertex.service, name) not in baselines for name in ("traffic", "consumed")):
        return None
    part = graph.affected_slices([vertex]).get("queue")
    name = part.part.value if part else context.words.name(vertex.service)
    backlog = graph.lead(vertex)
    is_surge = Vertex(vertex.service, Role.TRAFFIC) in graph.anomalies
    if graph.sizes.has_fallen("consumers", backlog):
        consumers = f"{name} lost consumers"
    elif graph.sizes.has_fallen("consumed", backlog):
        consumers = f"the consumers of {name} slowed"
    else:
        consumers = f"the consumers of {name} do not keep up"
    return (
        f"{consumers}; its producers {'send more than usual' if is_surge else 'did not speed up'}"
    )
