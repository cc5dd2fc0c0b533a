"""Which anomalies are causes, and which only passed it on (EasyRCA)."""

from collections.abc import Mapping

from rootward.diagnosis.detect._detect import Detection
from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.methods.easyrca import Findings, find_root_causes

# Requests cross a service within one sample, and a rate's window spreads that over two.
_MAX_LAG = 1


def find_causes(graph: CausalGraph, detection: Detection) -> Findings[Vertex]:
    onsets = _onsets(graph, detection.window.tolerance)
    if not onsets:
        return Findings({}, frozenset(), ())
    # The anomalous regime begins once the trouble has reached the symptom.
    began = max((onsets[vertex] for vertex in graph.symptoms), default=detection.window.alert)
    series = {vertex: detection.baselines[graph.lead(vertex).kpi].values for vertex in onsets}
    return find_root_causes(
        graph.edges,
        onsets,
        normal={vertex: values[: detection.window.start] for vertex, values in series.items()},
        anomalous={vertex: values[began:] for vertex, values in series.items()},
        max_lag=_MAX_LAG,
    )


def _onsets(graph: CausalGraph, tolerance: int) -> Mapping[Vertex, int]:
    """Each vertex's onset, moved up to its cause's when the two are too close to tell apart."""
    seen = {vertex: graph.onset(vertex) for vertex in graph.anomalies}
    onsets = dict(seen)
    for cause, effect in graph.edges.edges:
        if seen[effect] < seen[cause] <= seen[effect] + tolerance:
            onsets[cause] = min(onsets[cause], seen[effect])
    return onsets
