"""How clearly did the component leave its baseline? (SAC-DTW)"""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding, log_of
from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.model import (
    Role,
)

_MOST_SENTENCES = 3
_BY_ROLE = {
    Role.LATENCY: "latency",
    Role.ERRORS: "errors",
    Role.TRAFFIC: "surge",
    Role.AVAILABILITY: "down",
    Role.BACKLOG: "backlog",
}


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    for candidate in context.candidates:
        strength = graph.lead(candidate.key).strength
        first, *others = (graph.lead(vertex) for vertex in candidate.vertices[:_MOST_SENTENCES])
        text = context.words.change(first)
        yield Finding(candidate, "anomaly", log_of(strength), text, _mechanism(first))
        # Several anomalies of one component make each other more believable.
        gain = log_of(candidate.belief) - log_of(strength * candidate.originality)
        yield Finding(candidate, "corroboration", gain)
        yield from (Finding(candidate, "corroboration", 0, context.words.change(a)) for a in others)


def _mechanism(anomaly: Anomaly) -> str | None:
    if anomaly.is_silence:
        return None
    by_role = _BY_ROLE.get(anomaly.role)
    return (anomaly.signal.mechanism or by_role) if anomaly.role is anomaly.signal.role else by_role
