"""Did the trouble begin in the component, or was it passed on? (EasyRCA)"""

from collections.abc import Iterator

from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Role


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        first, *others = [*_causality(candidate, context)] or [""]
        yield Finding(candidate, "origin", log_of(candidate.originality), first)
        yield from (Finding(candidate, "origin", 0, text) for text in others)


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
        if (first := min(graph.lead(each).onset for each in parents)) > graph.lead(origin).onset:
            yield f"It began before the trouble at {others}, which dates from {words.clock(first)}"
    elif cause.parent:
        verb = "no longer follows" if cause.kind == "structural" else "responds differently to"
        yield f"It {verb} {words.subject(graph.lead(cause.parent).kpi)}"
    else:
        yield f"It is in a cycle of calls with {others}, and none of them changed sooner"


def _dependencies(origin: Vertex, context: Context) -> Iterator[str]:
    graph, names = context.graph, context.words.names
    callees = list(graph.topology.calls.successors(origin.service))
    if not graph.topology.is_complete or graph.topology.kind(origin.service).edge != "calls":
        return
    if not callees:
        yield "It calls no other known service"
    elif blind := [c for c in callees if not graph.sizes.is_measured(c, Role.LATENCY)]:
        yield f"No measured dependency explains it, but there is no latency for {names(blind)}"
    elif loud := [callee for callee in callees if callee in graph.troubled]:
        yield f"What changed at {names(loud)}, which it calls, does not account for it"
    else:
        yield f"What it calls looks normal: {names(callees, most=4)}"
