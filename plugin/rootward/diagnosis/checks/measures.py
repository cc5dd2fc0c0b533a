"""The measures that several checks take of an alert or a candidate."""

from math import log1p

from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role

HARM = (Role.LATENCY, Role.ERRORS)
# What a component's callers notice.
FELT = (*HARM, Role.AVAILABILITY)


def alert_times(context: Context) -> tuple[float, float]:
    """When the first symptom began, and when the first alert fired. There must be an alert."""
    snapshot, graph = context.snapshot, context.graph
    fired = min(symptom.fired_at for symptom in snapshot.symptoms)
    return min((snapshot.times[graph.onset(each)] for each in graph.symptoms), default=fired), fired


def is_alert_measured(context: Context) -> bool:
    return any(kpi in context.detection.baselines for kpi in context.detection.alerted)


def unexplained(candidate: Candidate, role: Role, context: Context) -> float:
    """The size of its anomaly in this role, as far as that began there."""
    vertex = Vertex(candidate.service, role)
    size = max((each.size for each in context.graph.anomalies.get(vertex, ())), default=0.0)
    return log1p(size) * candidate.origins.get(vertex, 0.0)


def relative_size(vertex: Vertex, context: Context) -> float:
    """Its size as a share of the largest of its role."""
    return max(context.graph.size(vertex), 0) / max(context.graph.largest[vertex.role], 1e-9)


def new_share(anomaly: Anomaly) -> float:
    """The share of its residual that has no precedent in the history."""
    return anomaly.novelty / max(anomaly.residual, 1e-9)
