"""The components that look bad and are not to blame, each with the reason."""

from collections.abc import Iterable, Iterator
from math import log

from rootward.diagnosis._context import Context
from rootward.diagnosis._wording import sentence
from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import Vertex
from rootward.model import Cleared, Role, Service

_MOST_CLEARED = 5
_SOARING = log(10)


def cleared(listed: Iterable[Candidate], context: Context) -> Iterator[Cleared]:
    """The loudest of the components that are not listed."""
    named, failing = {candidate.service for candidate in listed}, _failing(context)
    loud: dict[Service, Candidate] = {}
    for each in context.candidates:
        if each.service in named or (each.service in failing and not _is_excused(each, context)):
            continue
        if context.graph.lead(each.origin).strength >= CONVINCING:
            loud.setdefault(each.service, each)
    for (name, namespace), candidate in list(loud.items())[:_MOST_CLEARED]:
        yield Cleared(service=name, namespace=namespace or None, reason=_reason(candidate, context))


def _failing(context: Context) -> set[Service]:
    """Those whose errors stand out, even if they began too long after the alert to explain it."""
    graph, aftermath = context.graph, slice(context.graph.window.horizon, None)
    errors = (vertex for vertex in graph.anomalies if vertex.role is Role.ERRORS)
    return {vertex.service for vertex in errors if graph.lead(vertex).strength >= CONVINCING} | {
        kpi.service
        for kpi, baseline in context.detection.baselines.items()
        if baseline.signal.role is Role.ERRORS and (baseline.residual[aftermath] > _SOARING).any()
    }


def _is_excused(candidate: Candidate, context: Context) -> bool:
    """Whether its failures are another's, or beside the point. Never if it is alerted."""
    if any(each.service == candidate.service for each in context.snapshot.symptoms):
        return False
    has_cause = context.graph.edges.pred.get(Vertex(candidate.service, Role.ERRORS))
    return bool(has_cause) or not candidate.route.symptom


def _reason(candidate: Candidate, context: Context) -> str:
    graph, words, service = context.graph, context.words, candidate.origin.service
    passed_on = [
        (graph.lead(effect).strength, edge["share"], cause, effect)
        for effect in (Vertex(service, role) for role in Role)
        for cause, edge in graph.edges.pred.get(effect, {}).items()
        if cause.service != service or cause.role is Role.TRAFFIC
    ]
    if passed_on:
        *_, cause, effect = max(passed_on)
        change, reason = words.change(graph.lead(effect)), words.change(graph.lead(cause))
        if cause.role is Role.AVAILABILITY:
            reason = words.condition(words.name(cause.service), graph.lead(cause))
        return sentence(f"{change}, but that is because {reason}")
    change = words.change(graph.lead(candidate.origin))
    if candidate.alignment.lead < 0:
        return sentence(f"{change}, but its course lags behind the symptom's")
    if not candidate.route.symptom:
        return sentence(f"{change}, but that does not show in the calls that lead to the alert")
    return sentence(f"{change}, but the first suspect explains the symptom better")
