"""Did the trouble begin in the component, or was it passed on? (EasyRCA)"""

from collections.abc import Iterator
from math import sqrt

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role
from rootward.model.signals import HARM

METHOD = "easyrca"
ORIGIN = Feature("origin", 1.0, "trail", shortfall="its trouble may only be passed on to it")
# Among services that may call each other: trouble is diluted at each caller.
DEPTH = Feature("depth", 0.5, "trail", shortfall="it suffers less than others that it may call")
# It only passes on what it sees.
WITNESS = Feature("witness", -2.0, "trail", shortfall="it only reports on what is behind it")
OUTBOUND = Feature("outbound", -1.0, shortfall="it may only be waiting for its own calls")
NETWORK = Feature(
    "network", 0.5, shortfall="the delay at {first} shows only on the way between services"
)
# It has nothing of its own to show, and another suspect may be behind it.
RIVAL = Feature("rival", -1.5, "trail", shortfall="it may only suffer from another suspect")


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    for candidate in context.candidates:
        yield from _on_the_way(candidate, context)
        yield Finding(candidate, ORIGIN, log_of(candidate.began_here))
        yield from (Finding(candidate, sentence=text) for text in _causality(candidate, context))
        if candidate.key.role in HARM and graph.may_be_guessed(candidate.key):
            yield Finding(candidate, DEPTH, log_of(sqrt(graph.relative_size(candidate.key))))
        if not candidate.is_trail_end:
            continue
        yield from _waiting(candidate, context)
        shown = graph.strongest(candidate.origin)
        is_checker = shown.role is Role.ERRORS and shown.signal.is_outbound
        if is_checker or graph.is_witness(candidate.service):
            text = "It only passes on what the services behind it answer"
            yield Finding(candidate, WITNESS, 1, text, method="labels")
            yield Finding(candidate, INDIRECT)
        else:
            rivals = _rivals(candidate, context)
            yield Finding(candidate, RIVAL, max(rivals.values(), default=0))
            if twins := [
                each.service
                for each in rivals
                if rivals[each] >= th.STRONG_RIVAL and _is_twin(each, candidate, context)
            ]:
                text = (
                    f"It may call {context.words.names(twins)}, though no metric shows such a call"
                )
                yield Finding(candidate, INDIRECT, 1, text)


def _rivals(end: Candidate, context: Context) -> dict[Candidate, float]:
    """The belief in each other fault that an unknown call could lead to, if it is large enough."""
    graph, role = context.graph, end.origin.role
    return {
        each: each.belief * min(graph.size(each.key) / max(graph.size(end.origin), 1e-9), 1)
        for each in context.candidates
        if each.belief >= th.CONVINCING
        and (each.key.role is role or not each.is_trail_end)
        and not each.is_surge
        and graph.topology.may_call(end.service, each.service)
        and not graph.is_witness(each.service)
        and graph.may_explain(each.key, end.origin)
        and (graph.sizes.has_unknown_callers(each.service) or not graph.is_guess(each.key, end.key))
    }


def _is_twin(rival: Candidate, end: Candidate, context: Context) -> bool:
    """Whether the same trouble began at once in a service that no known call leads to."""
    graph, twin = context.graph, Vertex(rival.service, end.origin.role)
    if twin not in graph.anomalies or not graph.is_guess(twin, end.origin):
        return False
    is_as_large = graph.size(twin) >= graph.size(end.origin)
    return (
        is_as_large and 0 <= graph.onset(end.origin) - graph.onset(twin) <= graph.window.tolerance
    )


def _on_the_way(candidate: Candidate, context: Context) -> Iterator[Finding]:
    """A delay or failures that only callers see."""
    graph, origin = context.graph, candidate.origin
    name = context.words.name(origin.service)
    seen = graph.showing(origin)
    if origin.role is Role.ERRORS and graph.sees_alone(origin):
        callees = context.words.names(k.service for k in seen if k.caller == origin.service)
        text = f"Its calls to {callees} fail, while those of other callers do not"
        yield Finding(candidate, sentence=text, method="sac-dtw")
    if origin.role is not Role.LATENCY or not seen:
        return
    if graph.sees_alone(origin):
        text = f"Only {name} finds its callees slow, which points at its network or its host"
    elif all(kpi.caller for kpi in seen) and graph.sizes.reports_own(origin.service, Role.LATENCY):
        text = f"{name} itself measures no such delay, which points at the network or its host"
    else:
        return
    yield Finding(candidate, NETWORK, 1, text, "network", method="sac-dtw")


def _waiting(end: Candidate, context: Context) -> Iterator[Finding]:
    """Did its own calls, taken together, slow down by as much as it did?"""
    own = context.graph.strongest(end.origin)
    if own.role is not Role.LATENCY or own.kpi.caller or not own.level > own.expected:
        return
    waiting = context.graph.sizes.outbound_excess(end.service, own.span)
    if (share := min(waiting / (own.level - own.expected), 1)) >= th.CONVINCING:
        text = "Its own calls slowed by about as much, so it may only be waiting"
        yield Finding(end, OUTBOUND, share, text, method="labels")


def _causality(candidate: Candidate, context: Context) -> Iterator[str]:
    graph, words = context.graph, context.words
    origin = candidate.origin
    cause = context.root_causes.causes.get(origin)
    parents = [p for p in graph.edges.predecessors(origin) if p not in candidate.vertices]
    parents = [p for p in parents if p.service != origin.service or p.role is Role.TRAFFIC]
    others = words.names(dict.fromkeys(parent.service for parent in parents))
    if not parents and origin.role is Role.TRAFFIC:
        yield "The extra traffic enters here, and nothing that went wrong before it explains it"
    elif not parents:
        yield from _dependencies(origin, context)
    elif cause is None:
        covered = sum(graph.edges.edges[parent, origin]["share"] for parent in parents)
        yield f"Trouble at {others} accounts for {'most' if covered > 0.5 else 'part'} of this"
        if origin in context.root_causes.untested:
            yield "There are too few samples yet to test whether it adds trouble of its own"
    elif cause.kind == "time_defying":
        if (first := min(graph.strongest(each).onset for each in parents)) > graph.strongest(
            origin
        ).onset:
            yield f"It began before the trouble at {others}, which dates from {words.clock(first)}"
    elif cause.parent:
        verb = "no longer follows" if cause.kind == "structural" else "responds differently to"
        yield f"It {verb} {words.subject(graph.strongest(cause.parent).kpi)}"
    else:
        yield f"It is in a cycle of calls with {others}, and none of them changed sooner"


def _dependencies(origin: Vertex, context: Context) -> Iterator[str]:
    graph, names = context.graph, context.words.names
    callees = list(graph.topology.calls.successors(origin.service))
    if not graph.topology.is_placed(origin.service) and not callees:
        return
    if graph.topology.kind(origin.service).edge != "calls":
        return
    if not callees:
        yield "No metric shows a call that it makes"
    elif blind := [c for c in callees if not graph.sizes.clears(c, Role.LATENCY)]:
        yield f"No measured dependency explains it, but there is no latency for {names(blind)}"
    elif loud := [callee for callee in callees if callee in graph.troubled]:
        yield f"What changed at {names(loud)}, which it calls, does not account for it"
    else:
        yield f"What it is known to call looks normal: {names(callees, most=4)}"
