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
from rootward.diagnosis.report._calm import abnormal, without_suspects
from rootward.diagnosis.report._cleared import cleared
from rootward.diagnosis.report._gaps import gaps
from rootward.diagnosis.report._partial import hedged, is_partial
from rootward.diagnosis.report._scope import capped, with_scope
from rootward.diagnosis.report._summary import answer, doubt
from rootward.diagnosis.report._suspects import describe, reading
from rootward.model import SURE, Graph, Kpi, Report, Service

# From this probability that nothing is wrong on, no suspect is listed for a normal series.
_CALM = 0.7


def write_report(
    scores: Scores, findings: Iterable[tuple[str, Finding]], context: Context
) -> Report:
    """Each of the `findings` comes with its method."""
    scores = scores._replace(suspects=capped(scores.suspects, context.snapshot))
    return with_scope(_report(scores, findings, context), context.snapshot)


def _report(scores: Scores, findings: Iterable[tuple[str, Finding]], context: Context) -> Report:
    report = _bare_report(context)
    chances = scores.suspects
    if is_partial(context.snapshot):
        report, chances = hedged(report, chances)
    if not chances or (scores.nothing >= _CALM and not abnormal(context)):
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


def _bare_report(context: Context) -> Report:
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

    kpi, sample = _alerted(context)
    verdict, summary = without_suspects(kpi, context)
    symptom = reading(kpi, sample, context) if kpi else None
    return Report(verdict=verdict, summary=summary, symptom=symptom, graph=graph, gaps=missing)


def _alerted(context: Context) -> tuple[Kpi | None, int]:
    """The series that the alert is about, even when it hardly moved, and its onset."""
    graph, detection = context.graph, context.detection
    seen: Iterator[Anomaly] = (a for vertex in graph.symptoms for a in graph.anomalies[vertex])
    onsets = {anomaly.kpi: anomaly.onset for anomaly in seen}
    named = [each.watched for each in context.snapshot.symptoms if each.watched]
    for kpi in (*named, *onsets, *detection.alerted):
        if kpi in detection.baselines:
            return kpi, onsets.get(kpi, detection.window.alert)
    return None, 0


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
