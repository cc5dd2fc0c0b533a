"""From the scored suspects to a verdict and a report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from math import log

import networkx as nx

from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import CONVINCING, Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.diagnosis.report.summary import abnormal, answer, doubt, without_suspects
from rootward.diagnosis.report.suspects import describe, reading
from rootward.diagnosis.score import CEILING_IN_DOUBT, Scores
from rootward.diagnosis.wording import sentence
from rootward.model import Cleared, Gap, GapKind, Graph, Kpi, Report, Role, Service, Snapshot
from rootward.model.report import SURE
from rootward.model.wording import listing


def gaps(context: Context) -> Iterator[Gap]:
    snapshot, words = context.snapshot, context.words
    if not snapshot.series:
        if not snapshot.gaps:
            yield Gap(GapKind.UNMEASURED, "There are no series to examine.")
        return
    if short := sorted(snapshot.series.keys() - context.detection.baselines.keys(), key=repr):
        subjects = listing([words.subject(kpi) for kpi in short])
        text = f"Too few samples before the alert to know what is normal for {subjects}."
        yield Gap(GapKind.SHORT_HISTORY, text)
    # A known graph has no calls to show for a service that makes none.
    if not snapshot.calls and snapshot.graph_source in ("none", "learned"):
        text = "The call graph is missing, so a cause is hard to tell from its victims."
        yield Gap(GapKind.NO_TOPOLOGY, text)
    elif snapshot.graph_source == "learned":
        text = "The call graph was learned from the metrics, so it lacks some calls."
        yield Gap(GapKind.NO_TOPOLOGY, text)
    measured = {kpi.service for kpi in snapshot.series}
    if unseen := sorted({s.service for s in snapshot.symptoms if s.service} - measured):
        text = f"No metrics for {words.names(unseen)}, which the alert names."
        yield Gap(GapKind.UNMEASURED, text)
    with_series = {kpi.service for kpi in context.detection.alerted}
    if lacking := sorted((measured & {s.service for s in snapshot.symptoms}) - with_series):
        text = f"The series that the alert on {words.names(lacking)} tests is missing."
        yield Gap(GapKind.UNMEASURED, text)
    if snapshot.symptoms and len(snapshot.times):
        fired_at = min(symptom.fired_at for symptom in snapshot.symptoms)
        if fired_at > snapshot.times[-1] + 2 * snapshot.step:
            text = f"The metrics end at {words.clock(-1)}, before the alert fired."
            yield Gap(GapKind.UNMEASURED, text)


# The true cause may be among the missing series, which gets the other half.
_SHARE = 0.5


def is_partial(snapshot: Snapshot) -> bool:
    return snapshot.has_gap(GapKind.UNANSWERED) or snapshot.has_gap(GapKind.PARTIAL)


def hedged(
    report: Report, chances: Mapping[Candidate, float]
) -> tuple[Report, Mapping[Candidate, float]]:
    """A report without suspects and their chances, sure neither of a cause nor that all is well."""
    changes: dict[str, object] = {"partial": True}
    if report.verdict == "normal":
        summary = "No clear cause. Some metrics could not be read, and the rest show nothing."
        changes |= {"verdict": "unclear", "summary": summary}
    return report.model_copy(update=changes), {each: _SHARE * p for each, p in chances.items()}


def capped(chances: Mapping[Candidate, float], snapshot: Snapshot) -> Mapping[Candidate, float]:
    """In series that mix several scopes, the trouble of one may pass for the cause in another."""
    if not snapshot.has_gap(GapKind.MIXED_SCOPES):
        return chances
    return {suspect: min(chance, CEILING_IN_DOUBT) for suspect, chance in chances.items()}


def with_scope(report: Report, snapshot: Snapshot) -> Report:
    """The scope leads the summary, since a push notification may cut off its end."""
    if not snapshot.scope:
        return report
    summary = f"[{', '.join(dict.fromkeys(snapshot.scope.values()))}] {report.summary}"
    return report.model_copy(update={"summary": summary, "scope": dict(snapshot.scope)})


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
    calls = tuple((name(caller), name(callee)) for caller, callee in snapshot.calls)
    graph = Graph(source=snapshot.graph_source, calls=calls)
    found = (*snapshot.gaps, *gaps(context))
    missing = tuple(dict.fromkeys(gap.text for gap in found))
    if not detection.baselines:
        # With series at hand, the reason is the diagnosis's own first gap, not the collector's.
        reason = found[len(snapshot.gaps) if snapshot.series else 0].text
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
