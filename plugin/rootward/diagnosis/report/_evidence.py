"""Why a service is suspected or cleared, in sentences that can be checked on a graph."""

from collections.abc import Iterator

from rootward.diagnosis._context import Context
from rootward.diagnosis._wording import sentence
from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._candidates import Candidate, Host, Peers
from rootward.diagnosis.graph._causal_graph import Vertex
from rootward.model import Evidence, Role

_MOST_ANOMALIES = 3
_HAPPENED = {"rollout": "was rolled out", "restart": "restarted", "oom_kill": "ran out of memory"}


def evidence(candidate: Candidate, context: Context) -> tuple[Evidence, ...]:
    host = candidate.host
    sentences = [
        ("labels", _shared_node(host, context) if host else ()),
        ("sac-dtw", _anomalies(candidate, context)),
        ("labels", () if host else _slices(candidate, context)),
        ("easyrca", _causality(candidate, context)),
        ("sac-dtw", _relation(candidate, context)),
        ("aerca", _shock(candidate.shock) if candidate.shock is not None else ()),
        ("rocka", _cluster(candidate.peers, context) if candidate.peers else ()),
    ]
    found = [Evidence(method=m, text=sentence(text)) for m, texts in sentences for text in texts]
    if change := recent_change(candidate, context):
        found.insert(1, Evidence(method="changes", text=change))
    return tuple(found)


def recent_change(candidate: Candidate, context: Context) -> str | None:
    if not (change := candidate.change):
        return None
    words, detail = context.words, f" ({change.detail})" if change.detail else ""
    ahead = context.snapshot.times[context.graph.lead(candidate.origin).onset] - change.at
    when = f"{words.seconds(ahead)} before the onset" if ahead >= 1 else "right at the onset"
    return f"{words.name(change.service)} {_HAPPENED[change.kind]}{detail} {when}."


def reason_cleared(candidate: Candidate, context: Context) -> str:
    """Why a service that looks bad is not blamed."""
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
    if not candidate.route:
        return sentence(f"{change}, but that does not show in the calls that lead to the alert")
    return sentence(f"{change}, which covers only about {candidate.share:.0%} of the symptom")


def _shared_node(host: Host, context: Context) -> Iterator[str]:
    words = context.words
    tenants = words.names(tenant.service for tenant in host.tenants)
    yield f"What is unwell of {tenants} runs on {host.node}, and no call explains it"


def _shock(shock: float) -> Iterator[str]:
    if shock > 1:
        yield "Nothing in the other services' past few samples predicted this change"
    else:
        yield "The past few samples of all services predicted this change, so it may be an effect"


def _cluster(peers: Peers, context: Context) -> Iterator[str]:
    subject, steady = context.words.subject(peers.kpi), peers.size - peers.moved
    if peers.moved > steady:
        yield (
            f"{subject} moved with {peers.moved} of the {peers.size} other KPIs in its cluster"
            f" {peers.tag}, which points at something shared"
        )
    else:
        others = f"{steady} of the other" if peers.moved else "the other"
        yield f"{subject} left its cluster {peers.tag}; {others} {peers.size} KPIs did not"


def _anomalies(candidate: Candidate, context: Context) -> Iterator[str]:
    graph, origin = context.graph, candidate.origin
    for vertex in (candidate.host.tenants if candidate.host else candidate.vertices)[
        :_MOST_ANOMALIES
    ]:
        yield context.words.change(graph.lead(vertex))
    seen = [a.kpi for a in graph.anomalies[origin] if a.strength >= CONVINCING / 2]
    if origin.role is not Role.LATENCY or not seen or not all(kpi.caller for kpi in seen):
        return
    name = context.words.name(origin.service)
    if any(kpi.caller == origin.service for kpi in seen):
        yield f"Only {name} finds its callees slow, which points at its network or its host"
    elif graph.sizes.reports_own(origin.service, Role.LATENCY):
        yield f"{name} itself measures no such delay, which points at the network or its host"


def _slices(candidate: Candidate, context: Context) -> Iterator[str]:
    for key, (part, level, others) in context.graph.affected_slices(candidate.vertices).items():
        words, signal = context.words, part.kpi.signal
        yield (
            f"Only {key} {part.value} is affected: its {context.snapshot.signal(signal).label} is"
            f" {words.amount(level, signal)}, and no other {key}'s is above"
            f" {words.amount(others, signal)}"
        )


def _causality(candidate: Candidate, context: Context) -> Iterator[str]:
    graph, words = context.graph, context.words
    origin, cause = candidate.origin, candidate.cause
    parents = [p for p in graph.edges.predecessors(origin) if p not in candidate.vertices]
    parents = [p for p in parents if p.service != origin.service or p.role is Role.TRAFFIC]
    others = words.names(dict.fromkeys(parent.service for parent in parents))
    if not parents and origin.role is Role.TRAFFIC:
        yield "The extra traffic enters here, and nothing that went wrong before it explains it"
    elif not parents:
        yield from _dependencies(origin, context)
    elif cause is None:
        covered = min(sum(graph.edges.edges[parent, origin]["share"] for parent in parents), 1)
        yield f"Trouble at {others} accounts for about {covered:.0%} of this"
        if origin in context.root_causes.untested:
            yield "There are too few samples yet to test whether it adds trouble of its own"
    elif cause.kind == "time_defying":
        gap = min(graph.lead(parent).onset for parent in parents) - graph.lead(origin).onset
        yield f"It began {words.duration(max(gap, 1))} before the trouble at {others}"
    elif cause.parent:
        verb = "no longer follows" if cause.kind == "structural" else "responds differently to"
        yield f"It {verb} {words.subject(graph.lead(cause.parent).kpi)}"
    else:
        yield f"It is in a cycle of calls with {others}, and none of them changed sooner"


def _dependencies(origin: Vertex, context: Context) -> Iterator[str]:
    graph, names = context.graph, context.words.names
    callees = list(graph.topology.calls.successors(origin.service))
    troubled = {v.service for v in graph.anomalies if graph.lead(v).strength >= CONVINCING}
    if not graph.topology.is_complete:
        return
    if not callees:
        yield "It calls no other known service"
    elif blind := [c for c in callees if not graph.sizes.is_measured(c, Role.LATENCY)]:
        yield f"No measured dependency explains it, but there is no latency for {names(blind)}"
    elif loud := [callee for callee in callees if callee in troubled]:
        yield f"What changed at {names(loud)}, which it calls, does not account for it"
    else:
        yield f"What it calls looks normal: {names(callees, most=4)}"


def _relation(candidate: Candidate, context: Context) -> Iterator[str]:
    graph, words, alignment = context.graph, context.words, candidate.alignment
    if not graph.symptoms:
        yield "The alerted series itself shows no clear change"
        return
    symptom = candidate.route[-1] if candidate.route else graph.symptoms[0]
    if symptom in candidate.vertices:
        return
    # The very series that the alert watches, which is also the one on the chart.
    named = {each.kpi for each in context.snapshot.symptoms}
    change = words.change(max(graph.anomalies[symptom], key=lambda anomaly: anomaly.kpi in named))
    if alignment.lead:
        order = "later" if alignment.lead > 0 else "earlier"
        yield f"{change}, {words.duration(abs(alignment.lead))} {order}"
    elif alignment.is_together or alignment.likeness >= CONVINCING:
        yield f"{change}, in step with it"
    else:
        yield f"{change}, but on a different course"
