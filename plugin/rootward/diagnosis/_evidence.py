"""Why a service is suspected or cleared, in sentences that can be checked on a graph."""

from collections.abc import Iterator

from rootward.diagnosis._causal_graph import CausalGraph, Vertex
from rootward.diagnosis._detect import CONVINCING
from rootward.diagnosis._rank import Candidate
from rootward.diagnosis._signals import Aspect
from rootward.diagnosis._wording import Wording, sentence
from rootward.methods.easyrca import Findings
from rootward.model import Evidence

_MOST_CHANGES = 3


def evidence(
    candidate: Candidate, graph: CausalGraph, findings: Findings[Vertex], words: Wording
) -> tuple[Evidence, ...]:
    sentences = [
        *(("sac-dtw", text) for text in _changes(candidate, graph, words)),
        *(("easyrca", text) for text in _causality(candidate, graph, findings, words)),
        *(("sac-dtw", text) for text in _relation(candidate, graph, words)),
    ]
    return tuple(Evidence(method=method, text=sentence(text)) for method, text in sentences)


def alibi(candidate: Candidate, graph: CausalGraph, words: Wording) -> str:
    """Why a service that looks bad is not blamed."""
    service = candidate.origin.service
    passed_on = [
        (graph.lead(effect).strength, edge["share"], cause, effect)
        for effect in (Vertex(service, aspect) for aspect in Aspect)
        for cause, edge in graph.edges.pred.get(effect, {}).items()
        if cause.service != service or cause.aspect is Aspect.SURGE
    ]
    if passed_on:
        *_, cause, effect = max(passed_on)
        change, reason = words.change(graph.lead(effect)), words.change(graph.lead(cause))
        return sentence(f"{change}, but that is because {reason}")
    change = words.change(graph.lead(candidate.origin))
    if candidate.relation.lead < 0:
        return sentence(f"{change}, {words.duration(-candidate.relation.lead)} after the symptom")
    if not candidate.route:
        return sentence(f"{change}, but that does not show in the calls that lead to the alert")
    return sentence(f"{change}, which covers only about {candidate.share:.0%} of the symptom")


def _changes(candidate: Candidate, graph: CausalGraph, words: Wording) -> Iterator[str]:
    for vertex in candidate.vertices[:_MOST_CHANGES]:
        yield words.change(graph.lead(vertex))
    origin = candidate.origin
    seen = [a.kpi for a in graph.anomalies[origin] if a.strength >= CONVINCING / 2]
    if origin.aspect is not Aspect.LATENCY or not seen or not all(kpi.caller for kpi in seen):
        return
    name = words.name(origin.service)
    if any(kpi.caller == origin.service for kpi in seen):
        yield f"Only {name} finds its callees slow, which points at its network or its host"
    elif graph.sizes.reports_own(origin.service, Aspect.LATENCY):
        yield f"{name} itself measures no such delay, which points at the network or its host"


def _causality(
    candidate: Candidate, graph: CausalGraph, findings: Findings[Vertex], words: Wording
) -> Iterator[str]:
    origin, cause = candidate.origin, candidate.cause
    parents = list(graph.edges.predecessors(origin))
    others = words.names(dict.fromkeys(parent.service for parent in parents))
    if cause is None:
        yield f"Trouble at {others} may account for this"
        if origin in findings.untested:
            yield "There are too few samples yet to test whether it adds trouble of its own"
    elif cause.kind == "time_defying":
        gap = min(graph.lead(parent).onset for parent in parents) - graph.lead(origin).onset
        yield f"It began {words.duration(max(gap, 1))} before the trouble at {others}"
    elif cause.parent:
        verb = "no longer follows" if cause.kind == "structural" else "responds differently to"
        yield f"It {verb} {words.subject(graph.lead(cause.parent).kpi)}"
    elif parents:
        yield f"It and {others} call each other, and it was no later to change"
    elif origin.aspect is Aspect.SURGE:
        yield "The extra traffic enters here, and nothing that went wrong before it explains it"
    elif graph.calls.number_of_edges():
        yield _dependencies(origin, graph, words)


def _dependencies(origin: Vertex, graph: CausalGraph, words: Wording) -> str:
    callees = list(graph.calls.successors(origin.service))
    if not callees:
        return "It calls no other service that could be to blame"
    if blind := [c for c in callees if not graph.sizes.is_measured(c, Aspect.LATENCY)]:
        return f"No measured dependency explains it, but {words.names(blind)} cannot be seen"
    troubled = {v.service for v in graph.anomalies if graph.lead(v).strength >= CONVINCING}
    if loud := [callee for callee in callees if callee in troubled]:
        return f"What changed at {words.names(loud)}, which it calls, is too small to explain it"
    return f"What it calls looks normal: {words.names(callees, most=4)}"


def _relation(candidate: Candidate, graph: CausalGraph, words: Wording) -> Iterator[str]:
    if not graph.symptoms:
        yield "The alerted series itself shows no clear change"
        return
    symptom = candidate.route[-1] if candidate.route else graph.symptoms[0]
    if symptom in candidate.vertices:
        return
    change, lead = words.change(graph.lead(symptom)), candidate.relation.lead
    if lead:
        yield f"{change}, {words.duration(abs(lead))} {'later' if lead > 0 else 'earlier'}"
    elif candidate.relation.is_together or candidate.relation.likeness >= CONVINCING:
        yield f"{change}, in step with it"
    else:
        yield f"{change}, but on a different course"
