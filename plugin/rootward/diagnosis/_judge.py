"""From the ranking to a verdict and a report."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

import networkx as nx

from rootward.diagnosis._causal_graph import CausalGraph, Vertex
from rootward.diagnosis._confidence import confidence
from rootward.diagnosis._detect import CONVINCING, Detection
from rootward.diagnosis._evidence import alibi, evidence
from rootward.diagnosis._rank import Candidate
from rootward.diagnosis._signals import Aspect
from rootward.diagnosis._wording import Wording, listing
from rootward.methods.easyrca import Findings
from rootward.model import Cleared, Graph, Report, Service, Snapshot, Suspect

SURE = 0.6
_WORTH_A_LOOK = 0.15
_MOST_LISTED = 5


def judge(
    candidates: list[Candidate],
    graph: CausalGraph,
    findings: Findings[Vertex],
    detection: Detection,
    snapshot: Snapshot,
) -> Report:
    words = Wording(snapshot, [*graph.calls, *(kpi.service for kpi in snapshot.series)])
    calls = tuple((words.name(a), words.name(b)) for a, b in snapshot.graph.calls)
    examined = Graph(source=snapshot.graph.source, calls=calls)
    gaps = (*snapshot.gaps, *_gaps(detection, snapshot, words))
    if not detection.courses:
        return Report(
            verdict="no_data", summary=f"No diagnosis. {gaps[0]}", graph=examined, gaps=gaps
        )
    if not candidates or max(candidate.score for candidate in candidates) < _WORTH_A_LOOK:
        count = len({kpi.service for kpi in detection.courses})
        summary = f"Nothing stands out in the metrics of {count} service{'s' * (count != 1)}."
        return Report(verdict="normal", summary=summary, graph=examined, gaps=gaps)

    first = candidates[0]
    suspects = [c for c in candidates[:_MOST_LISTED] if c.score >= first.score / 8]
    confidences = list(accumulate((confidence(c, candidates) for c in suspects), min))
    causes = [c for c, chance in zip(suspects, confidences, strict=True) if chance >= SURE]
    blamed = {suspect.origin.service for suspect in suspects}
    cleared = {
        c.origin.service: c
        for c in reversed(candidates)
        if c.origin.service not in blamed and graph.lead(c.origin).strength >= CONVINCING
    }
    loudest = sorted(cleared, key=lambda s: -graph.lead(cleared[s].origin).rise)
    path = _path(first, graph, snapshot)
    return Report(
        verdict="cause" if causes else "unclear",
        summary=_answer(causes, path, graph, words) if causes else _doubt(first, graph, words),
        suspects=tuple(
            _suspect(c, chance, graph, findings, snapshot, words)
            for c, chance in zip(suspects, confidences, strict=True)
        ),
        path=tuple(map(words.name, path)),
        cleared=tuple(
            Cleared(
                service=s.name,
                namespace=s.namespace or None,
                reason=alibi(cleared[s], graph, words),
            )
            for s in loudest[:_MOST_LISTED]
        ),
        graph=examined,
        gaps=gaps,
    )


def _suspect(
    candidate: Candidate,
    chance: float,
    graph: CausalGraph,
    findings: Findings[Vertex],
    snapshot: Snapshot,
    words: Wording,
) -> Suspect:
    origin = candidate.origin
    anomaly = graph.lead(origin)
    kpis = (a.kpi for vertex in candidate.vertices for a in graph.anomalies[vertex])
    return Suspect(
        kind="traffic" if origin.aspect is Aspect.SURGE else "service",
        service=origin.service.name,
        namespace=origin.service.namespace or None,
        signal=anomaly.kpi.signal,
        onset=words.moment(anomaly.onset),
        confidence=round(chance, 2),
        kpi_cluster=next(filter(None, map(snapshot.kpi_clusters.get, kpis)), None),
        evidence=evidence(candidate, graph, findings, words),
    )


def _path(candidate: Candidate, graph: CausalGraph, snapshot: Snapshot) -> list[Service]:
    """The services from the suspect to the alert: by anomalies if they connect, else by calls."""
    services = [candidate.origin.service]
    for cause, effect in pairwise(candidate.route):
        services += [*reversed(graph.edges.edges[cause, effect]["via"]), effect.service]
    if candidate.route:
        return list(dict.fromkeys(services))
    routes = nx.single_source_shortest_path(graph.calls.reverse(copy=False), services[0])
    return next((routes[s.service] for s in snapshot.symptoms if s.service in routes), [])


def _answer(
    suspects: list[Candidate], path: list[Service], graph: CausalGraph, words: Wording
) -> str:
    causes = [_condition(c, graph, words) for c in suspects[:2]]
    origin, route, affected = suspects[0].origin, suspects[0].route, path[1:]
    if len(causes) > 1:
        return f"Two causes: {causes[0]}, and {causes[1]}."
    if origin.aspect is Aspect.SURGE:
        return f"{causes[0]}: a surge, not a fault."
    if not affected or not route:
        return f"{causes[0]}."
    if len(affected) > 2:
        affected = [affected[0], affected[-1]]
    verb, preposition = ("wait", "on") if route[-1].aspect is Aspect.LATENCY else ("fail", "with")
    return (
        f"{causes[0]}; {words.names(affected)} {verb}{'s' * (len(affected) == 1)} {preposition} it."
    )


def _doubt(first: Candidate, graph: CausalGraph, words: Wording) -> str:
    return f"No clear cause. Worth a look: {_condition(first, graph, words)}."


def _condition(candidate: Candidate, graph: CausalGraph, words: Wording) -> str:
    origin = candidate.origin
    anomaly = graph.lead(origin)
    return f"{words.condition(origin.service, anomaly)} since {words.clock(anomaly.onset)}"


def _gaps(detection: Detection, snapshot: Snapshot, words: Wording) -> Iterator[str]:
    if not snapshot.series:
        if not snapshot.gaps:
            yield "There are no series to examine."
        return
    if short := sorted(snapshot.series.keys() - detection.courses.keys(), key=repr):
        subjects = listing([words.subject(kpi) for kpi in short])
        yield f"Too few samples before the alert to know what is normal for {subjects}."
    if not snapshot.graph.calls:
        yield "The call graph is missing, so a cause is hard to tell from its victims."
    measured = {kpi.service for kpi in snapshot.series}
    if unseen := sorted({s.service for s in snapshot.symptoms if s.service} - measured):
        yield f"No metrics for {words.names(unseen)}, which the alert names."
    if snapshot.symptoms and len(snapshot.times):
        fired_at = min(symptom.fired_at for symptom in snapshot.symptoms)
        if fired_at > snapshot.times[-1] + 2 * snapshot.step:
            yield f"The metrics end at {words.clock(-1)}, before the alert fired."
