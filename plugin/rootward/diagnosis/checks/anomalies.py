"""How clearly did the component leave its baseline, and in which way? (SAC-DTW)"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.detect.anomaly import CONVINCING, Anomaly
from rootward.diagnosis.graph.candidates import Candidate

_MOST_SENTENCES = 3


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    for candidate in context.candidates:
        strength = graph.lead(candidate.key).strength
        first, *others = _telling(candidate, context)[:_MOST_SENTENCES]
        text = context.words.change(first)
        yield Finding(candidate, "anomaly", log_of(strength), text, first.mechanism)
        # Several anomalies of one component make each other more believable.
        gain = log_of(candidate.belief) - log_of(strength * candidate.originality)
        yield Finding(candidate, "corroboration", gain)
        for other in others:
            is_origin = other.role is first.role
            text = context.words.change(other)
            yield Finding(
                candidate, "corroboration", 0, text, other.mechanism if is_origin else None
            )


def _telling(candidate: Candidate, context: Context) -> list[Anomaly]:
    """The strongest anomaly of each vertex, and of each further mechanism that its origin shows."""
    by_mechanism: dict[str | None, Anomaly] = {}
    for anomaly in context.graph.anomalies[candidate.origin]:
        if not by_mechanism or (anomaly.mechanism and anomaly.strength >= CONVINCING):
            by_mechanism.setdefault(anomaly.mechanism, anomaly)
    return [*by_mechanism.values(), *map(context.graph.lead, candidate.vertices[1:])]
