"""From the scored suspects to a verdict and a report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

import networkx as nx

from rootward.diagnosis._context import Context
from rootward.diagnosis._finding import Finding
from rootward.diagnosis._score import Scores
from rootward.diagnosis.detect._anomaly import Anomaly
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.report._cleared import cleared
from rootward.diagnosis.report._gaps import gaps
from rootward.diagnosis.report._partial import hedged, is_partial
from rootward.diagnosis.report._scope import capped, with_scope
from rootward.diagnosis.report._summary import answer, doubt, why_normal
from rootward.diagnosis.report._suspects import describe, reading
from rootward.model import SURE, ComponentKind, Graph, Reading, Report, Service

# "Nothing stands out" needs this probability, and an alerted series that is less far from normal.
_CALM, _ALARMING = 0.7, 0.4


def write_report(
    scores: Scores, findings: Iterable[tuple[str, Finding]], context: Context
) -> Report:
    """Each of the `findings` comes with its method."""
    scores = scores._replace(suspects=capped(scores.suspects, context.snapshot))
    return with_scope(_report(scores, findings, context), context.snapshot)


def _report(scores: Scores, findings: Iterable[tuple[str, Finding]], context: Context) -> Report:
    report = _without_suspects(context)
    chances, graph = scores.suspects, context.graph
    if is_partial(context.snapshot):
        report, chances = hedged(report, chances)
    is_alarming = any(graph.lead(each).size >= _ALARMING for each in graph.symptoms)
    if not chances or (scores.nothing >= _CALM and not is_alarming):
        return report
    own = defaultdict(list)
    for method, finding in findings:
        own[finding.component].append((method, finding))
    listed = [describe(each, chance, own[each], context) for each, chance in chances.items()]
    causes = [each for each in listed if each.suspect.confidence >= SURE]
    path = _path(listed[0].candidate, context)
    return report.model_copy(
        update={
            "verdict": "cause" if causes else "unclear",
            "summary": answer(causes, path, context) if causes else doubt(listed, context),
            "suspects": tuple(each.suspect for each in listed),
            "path": tuple(map(context.words.name, path)),
            "cleared": tuple(cleared(chances, context)),
        }
    )


def _without_suspects(context: Context) -> Report:
    snapshot, detection, name = context.snapshot, context.detection, context.words.name
    calls = tuple((name(caller), name(callee)) for caller, callee in snapshot.graph.calls)
    graph = Graph(source=snapshot.graph.source, calls=calls)
    missing = (*snapshot.gaps, *gaps(context))
    if not detection.baselines:
        # With series at hand, the reason is the diagnosis's own first gap, not the collector's.
        reason = missing[len(snapshot.gaps) if snapshot.series else 0]
        return Report(
            verdict="no_data", summary=f"No diagnosis. {reason}", graph=graph, gaps=missing
        )

    symptom = _symptom(context)
    kinds = [snapshot.kind(each) for each in context.graph.topology.measured]
    noun = "service" if set(kinds) == {ComponentKind.SERVICE} else "component"
    count = f"{len(kinds)} {noun}{'s' * (len(kinds) != 1)}"
    calm = f"Nothing stands out in the metrics of {count}."
    if context.graph.troubled - {each.service for each in context.candidates}:
        calm = "Nothing that is linked to this alert stands out."
    return Report(
        verdict="normal",
        summary=calm + why_normal(symptom, context),
        symptom=symptom,
        graph=graph,
        gaps=missing,
    )


def _symptom(context: Context) -> Reading | None:
    """The series that the alert is about, even when it hardly moved."""
    graph, detection = context.graph, context.detection
    seen: Iterator[Anomaly] = (a for vertex in graph.symptoms for a in graph.anomalies[vertex])
    onsets = {anomaly.kpi: anomaly.onset for anomaly in seen}
    named = [symptom.kpi for symptom in context.snapshot.symptoms if symptom.kpi]
    for kpi in (*named, *onsets, *detection.alerted):
        if kpi in detection.baselines:
            return reading(kpi, onsets.get(kpi, detection.window.alert), context)
    return None


def _path(candidate: Candidate, context: Context) -> list[Service]:
    """From the suspect to the alert: by anomalies if they connect, else by calls. No machines."""
    graph, services = context.graph, [candidate.origin.service]
    topology, calls = graph.topology, graph.topology.calls
    for cause, effect in pairwise(candidate.route.vertices):
        via = graph.edges.edges[cause, effect]["via"]
        if not topology.is_complete and nx.has_path(calls, effect.service, cause.service):
            # A guessed link yields to the known calls between its ends.
            via = nx.shortest_path(calls, effect.service, cause.service)[1:-1]
        services += [*reversed(via), effect.service]
    if candidate.route.symptom and not candidate.is_surge:
        path = list(dict.fromkeys(services))
        return [each for each in path if topology.kind(each).edge != "runs_on"] or path
    if services[0] not in calls:
        return []
    onward = calls if candidate.is_surge else calls.reverse(copy=False)
    routes = nx.single_source_shortest_path(onward, services[0])
    return next((routes[s.service] for s in context.snapshot.symptoms if s.service in routes), [])
