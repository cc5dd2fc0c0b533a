"""By how much did the component's CPU or memory rise, and by how much more than any other's?"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role

_LARGEST = 5.0


def check(context: Context) -> Iterator[Finding]:
    sizes = {}
    for candidate in context.candidates:
        vertex = Vertex(candidate.service, Role.SATURATION)
        if vertex not in candidate.origins:
            continue
        used = (
            a for a in context.graph.anomalies[vertex] if a.signal.mechanism in ("cpu", "memory")
        )
        size = min(max((anomaly.size for anomaly in used), default=0.0), _LARGEST)
        # A surge or a tenant may account for it.
        inherited = sum(share for *_, share in context.graph.edges.in_edges(vertex, data="share"))
        sizes[candidate] = size * max(1 - inherited, 0)
    yield from (Finding(candidate, "resource", size) for candidate, size in sizes.items())
    if ranked := sorted(sizes, key=lambda candidate: -sizes[candidate]):
        runner_up = sizes[ranked[1]] if ranked[1:] else 0.0
        yield Finding(ranked[0], "resource_margin", sizes[ranked[0]] - runner_up)
