"""The components that look bad and are not to blame, each with the reason."""

from collections.abc import Iterable, Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._wording import sentence
from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.graph._causal_graph import Vertex
from rootward.model import Cleared, Role, Service

_MOST_CLEARED = 5


def cleared(listed: Iterable[Candidate], context: Context) -> Iterator[Cleared]:
    """The loudest of the components that are not listed."""
    named = {candidate.service for candidate in listed}
    loud: dict[Service, Candidate] = {}
    for each in context.candidates:
        if each.service not in named and context.graph.lead(each.origin).strength >= CONVINCING:
            loud.setdefault(each.service, each)
    for (name, namespace), candidate in list(loud.items())[:_MOST_CLEARED]:
        yield Cleared(service=name, namespace=namespace or None, reason=_reason(candidate, context))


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
        return sentence(f"{change}, {words.duration(-candidate.alignment.lead)} after the symptom")
    if not candidate.route.symptom:
        return sentence(f"{change}, but that does not show in the calls that lead to the alert")
    return sentence(f"{change}, which covers only about {candidate.route.share:.0%} of the symptom")
