"""Who may call whom, where no label says.

A callee is usually faster than its caller, and its trouble is diluted on the way up.
"""

from math import log

from rootward.diagnosis.graph._causal_graph import CausalGraph, Vertex
from rootward.model import ComponentKind, Role, Service

# Two residuals count as equal within the first margin, and as clearly different beyond the second.
_EQUAL, _CLEARLY = log(1.15), log(1.3)
# Of two services whose usual latencies are closer than this, either may call the other.
_FASTER = 0.67


def possible_callees(effect: Vertex, graph: CausalGraph) -> list[Service]:
    """For the alerted service, all but its likely callers. For others, only the likely callees."""
    topology = graph.topology
    if topology.knows_calls_of(effect.service):
        return []
    if effect in graph.symptoms:
        found = (each for each in topology.callers if not _is_likely_caller(each, effect, graph))
    elif effect.role in (Role.LATENCY, Role.ERRORS):
        found = (each for each in graph.most_harmed if _is_likely_callee(each, effect, graph))
    else:
        return []
    # A proxy only passes on what its backends do.
    return [each for each in found if topology.kind(each) is not ComponentKind.PROXY]


def _is_likely_caller(service: Service, effect: Vertex, graph: CausalGraph) -> bool:
    is_slower = graph.sizes.speed_ratio(effect.service, service) < _FASTER
    return is_slower and _excess(service, effect, graph) < _CLEARLY


def _is_likely_callee(service: Service, effect: Vertex, graph: CausalGraph) -> bool:
    is_faster = graph.sizes.speed_ratio(service, effect.service) < _FASTER
    return is_faster and _excess(service, effect, graph) > -_EQUAL


def _excess(service: Service, effect: Vertex, graph: CausalGraph) -> float:
    """By how much its residual exceeds the effect's. Infinite if it has none of that role."""
    if (vertex := Vertex(service, effect.role)) not in graph.anomalies:
        return float("inf")
    own, theirs = _mean_residuals(vertex, graph), _mean_residuals(effect, graph)
    if both := own.keys() & theirs.keys():
        return max(own[signal] - theirs[signal] for signal in both)
    return _residual(vertex, graph) - _residual(effect, graph)


def _mean_residuals(vertex: Vertex, graph: CausalGraph) -> dict[str, float]:
    """By signal. Means add up along a call, as percentiles do not."""
    means = (each for each in graph.anomalies[vertex] if not each.signal.is_percentile)
    return {each.kpi.signal: each.residual for each in means if not each.kpi.caller}


def _residual(vertex: Vertex, graph: CausalGraph) -> float:
    """The largest among the clear ones, since a percentile stops at its last bucket."""
    least = graph.lead(vertex).strength / 2
    return max(each.residual for each in graph.anomalies[vertex] if each.strength >= least)
