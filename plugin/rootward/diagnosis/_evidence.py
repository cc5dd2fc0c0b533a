"""Why a service is suspected or cleared, in sentences that can be checked on a graph."""

from collections.abc import Iterator

from rootward.diagnosis._anomaly import CONVINCING
from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._candidate import Candidate, Host, Peers
from rootward.diagnosis._causal_graph import Vertex
from rootward.diagnosis._inquiry import Inquiry
from rootward.diagnosis._slices import carriers
from rootward.diagnosis._wording import sentence
from rootward.model import Evidence, spoken

_MOST_ANOMALIES = 3
_HAPPENED = {"rollout": "was rolled out", "restart": "restarted", "oom_kill": "ran out of memory"}


def evidence(candidate: Candidate, inquiry: Inquiry) -> tuple[Evidence, ...]:
    host = candidate.host
    sentences = [
        ("labels", _shared_node(host, inquiry) if host else ()),
        ("sac-dtw", _anomalies(candidate, inquiry)),
        ("labels", () if host else _slices(candidate, inquiry)),
        ("easyrca", _causality(candidate, inquiry)),
        ("sac-dtw", _relation(candidate, inquiry)),
        ("aerca", _shock(candidate.shock) if candidate.shock is not None else ()),
        ("rocka", _cluster(candidate.peers, inquiry) if candidate.peers else ()),
    ]
    found = [Evidence(method=m, text=sentence(text)) for m, texts in sentences for text in texts]
    if change := recent_change(candidate, inquiry):
        found.insert(1, Evidence(method="changes", text=change))
    return tuple(found)


def recent_change(candidate: Candidate, inquiry: Inquiry) -> str | None:
    if not (change := candidate.change):
        return None
    words, detail = inquiry.words, f" ({change.detail})" if change.detail else ""
    ahead = inquiry.snapshot.times[inquiry.graph.lead(candidate.origin).onset] - change.at
    when = f"{words.seconds(ahead)} before the onset" if ahead >= 1 else "right at the onset"
    return f"{words.name(change.service)} {_HAPPENED[change.kind]}{detail} {when}."


def alibi(candidate: Candidate, inquiry: Inquiry) -> str:
    """Why a service that looks bad is not blamed."""
    graph, words, service = inquiry.graph, inquiry.words, candidate.origin.service
    passed_on = [
        (graph.lead(effect).strength, edge["share"], cause, effect)
        for effect in (Vertex(service, aspect) for aspect in Aspect)
        for cause, edge in graph.edges.pred.get(effect, {}).items()
        if cause.service != service or cause.aspect is Aspect.SURGE
    ]
    if passed_on:
        *_, cause, effect = max(passed_on)
        change, reason = words.change(graph.lead(effect)), words.change(graph.lead(cause))
        if cause.aspect is Aspect.OUTAGE:
            reason = words.condition(words.name(cause.service), graph.lead(cause))
        return sentence(f"{change}, but that is because {reason}")
    change = words.change(graph.lead(candidate.origin))
    if candidate.relation.lead < 0:
        return sentence(f"{change}, {words.duration(-candidate.relation.lead)} after the symptom")
    if not candidate.route:
        return sentence(f"{change}, but that does not show in the calls that lead to the alert")
    return sentence(f"{change}, which covers only about {candidate.share:.0%} of the symptom")


def _shared_node(host: Host, inquiry: Inquiry) -> Iterator[str]:
    words = inquiry.words
    if host.anomaly:
        yield words.change(host.anomaly)
    tenants = words.names(tenant.service for tenant in host.tenants)
    yield f"What is unwell of {tenants} runs on {host.node}, and no call explains it"


def _shock(shock: float) -> Iterator[str]:
    if shock > 1:
        yield "Nothing in the other services' past few samples predicted this change"
    else:
        yield "The past few samples of all services predicted this change, so it may be an effect"


def _cluster(peers: Peers, inquiry: Inquiry) -> Iterator[str]:
    subject, steady = inquiry.words.subject(peers.kpi), peers.size - peers.moved
    if peers.moved > steady:
        yield (
            f"{subject} moved with {peers.moved} of the {peers.size} other KPIs in its cluster"
            f" {peers.tag}, which points at something shared"
        )
    else:
        others = f"{steady} of the other" if peers.moved else "the other"
        yield f"{subject} left its cluster {peers.tag}; {others} {peers.size} KPIs did not"


def _anomalies(candidate: Candidate, inquiry: Inquiry) -> Iterator[str]:
    graph, origin = inquiry.graph, candidate.origin
    for vertex in (candidate.host.tenants if candidate.host else candidate.vertices)[
        :_MOST_ANOMALIES
    ]:
        yield inquiry.words.change(graph.lead(vertex))
    seen = [a.kpi for a in graph.anomalies[origin] if a.strength >= CONVINCING / 2]
    if origin.aspect is not Aspect.LATENCY or not seen or not all(kpi.caller for kpi in seen):
        return
    name = inquiry.words.name(origin.service)
    if any(kpi.caller == origin.service for kpi in seen):
        yield f"Only {name} finds its callees slow, which points at its network or its host"
    elif graph.sizes.reports_own(origin.service, Aspect.LATENCY):
        yield f"{name} itself measures no such delay, which points at the network or its host"


def _slices(candidate: Candidate, inquiry: Inquiry) -> Iterator[str]:
    for key, (part, level, others) in carriers(candidate, inquiry).items():
        words, signal = inquiry.words, part.kpi.signal
        yield (
            f"Only {key} {part.value} is affected: its {spoken(signal)} is"
            f" {words.amount(level, signal)}, and no other {key}'s is above"
            f" {words.amount(others, signal)}"
        )


def _causality(candidate: Candidate, inquiry: Inquiry) -> Iterator[str]:
    graph, words = inquiry.graph, inquiry.words
    origin, cause = candidate.origin, candidate.cause
    parents = [p for p in graph.edges.predecessors(origin) if p not in candidate.vertices]
    parents = [p for p in parents if p.service != origin.service or p.aspect is Aspect.SURGE]
    others = words.names(dict.fromkeys(parent.service for parent in parents))
    if not parents and origin.aspect is Aspect.SURGE:
        yield "The extra traffic enters here, and nothing that went wrong before it explains it"
    elif not parents:
        yield from _dependencies(origin, inquiry)
    elif cause is None:
        covered = min(sum(graph.edges.edges[parent, origin]["share"] for parent in parents), 1)
        yield f"Trouble at {others} accounts for about {covered:.0%} of this"
        if origin in inquiry.findings.untested:
            yield "There are too few samples yet to test whether it adds trouble of its own"
    elif cause.kind == "time_defying":
        gap = min(graph.lead(parent).onset for parent in parents) - graph.lead(origin).onset
        yield f"It began {words.duration(max(gap, 1))} before the trouble at {others}"
    elif cause.parent:
        verb = "no longer follows" if cause.kind == "structural" else "responds differently to"
        yield f"It {verb} {words.subject(graph.lead(cause.parent).kpi)}"
    else:
        yield f"It is in a cycle of calls with {others}, and none of them changed sooner"


def _dependencies(origin: Vertex, inquiry: Inquiry) -> Iterator[str]:
    graph, names = inquiry.graph, inquiry.words.names
    callees = list(graph.calls.successors(origin.service))
    troubled = {v.service for v in graph.anomalies if graph.lead(v).strength >= CONVINCING}
    if not graph.has_topology:
        return
    if not callees:
        yield "It calls no other known service"
    elif blind := [c for c in callees if not graph.sizes.is_measured(c, Aspect.LATENCY)]:
        yield f"No measured dependency explains it, but there is no latency for {names(blind)}"
    elif loud := [callee for callee in callees if callee in troubled]:
        yield f"What changed at {names(loud)}, which it calls, does not account for it"
    else:
        yield f"What it calls looks normal: {names(callees, most=4)}"


def _relation(candidate: Candidate, inquiry: Inquiry) -> Iterator[str]:
    graph, words, relation = inquiry.graph, inquiry.words, candidate.relation
    if not graph.symptoms:
        yield "The alerted series itself shows no clear change"
        return
    symptom = candidate.route[-1] if candidate.route else graph.symptoms[0]
    if symptom in candidate.vertices:
        return
    # The very series that the alert watches, which is also the one on the chart.
    named = {each.kpi for each in inquiry.snapshot.symptoms}
    change = words.change(max(graph.anomalies[symptom], key=lambda anomaly: anomaly.kpi in named))
    if relation.lead:
        order = "later" if relation.lead > 0 else "earlier"
        yield f"{change}, {words.duration(abs(relation.lead))} {order}"
    elif relation.is_together or relation.likeness >= CONVINCING:
        yield f"{change}, in step with it"
    else:
        yield f"{change}, but on a different course"
