"""From the scored suspects to a verdict and a report."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import networkx as nx

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context, Finding
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.report.moved import also_moved
from rootward.diagnosis.report.others import unlisted, why_not_first
from rootward.diagnosis.report.summary import abnormal, answer, doubt, is_partial, without_suspects
from rootward.diagnosis.report.suspects import describe, reading
from rootward.diagnosis.score import Scores
from rootward.diagnosis.wording import Tense
from rootward.model import Gap, GapKind, Graph, Kpi, Report, Service
from rootward.model.report import SURE, Verdict


def gaps(context: Context) -> Iterator[Gap]:
    snapshot, words = context.snapshot, context.words
    if not snapshot.series:
        if not snapshot.gaps:
            yield Gap(GapKind.UNMEASURED, "There are no series to examine.")
        return
    if short := sorted(snapshot.series.keys() - context.detection.baselines.keys(), key=repr):
        subjects = words.listing([words.subject(kpi) for kpi in short])
        text = f"Too few samples in the history to know what is normal for {subjects}."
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
        text = f"The series that would show the symptom of {words.names(lacking)} is missing."
        yield Gap(GapKind.UNMEASURED, text)
    if snapshot.symptoms and len(snapshot.times):
        fired_at = min(symptom.fired_at for symptom in snapshot.symptoms)
        if fired_at > snapshot.times[-1] + th.STALE_SAMPLES * snapshot.step:
            text = f"The metrics end at {words.clock(-1)}, before the time in question."
            yield Gap(GapKind.UNMEASURED, text)


def write_report(scores: Scores, findings: Sequence[Finding], context: Context) -> Report:
    snapshot, name = context.snapshot, context.words.name
    missing = (*snapshot.gaps, *gaps(context))
    calls = tuple((name(caller), name(callee)) for caller, callee in snapshot.calls)
    chances = (
        {}
        if scores.nothing >= th.NOTHING_WRONG and not abnormal(context)
        else _worth_listing(scores)
    )
    listed = [
        describe(each, chance, [f for f in findings if f.component == each], context)
        for each, chance in chances.items()
    ]
    suspects = [each.suspect for each in listed]
    for rank, (suspect, candidate, _) in enumerate(listed):
        if rank and suspect.confidence < SURE:
            text = f"It {why_not_first(candidate, scores, context)}."
            suspects[rank] = suspect.model_copy(update={"why_not_first": text})
    cleared, outranked = unlisted(chances, scores, context) if listed else ((), ())
    path = _path(listed[0].candidate, context) if listed else []
    kpi, sample = _alerted(context)

    def conclusion(tense: Tense) -> tuple[Verdict, str]:
        if not context.detection.baselines:
            # With series at hand, the reason is the diagnosis's own first gap, not the collector's.
            reason = missing[len(snapshot.gaps) if snapshot.series else 0]
            return "no_data", f"No diagnosis. {reason.text}"
        if causes := [each for each in listed if each.suspect.confidence >= SURE]:
            return "cause", answer(causes, path, context, tense)
        if listed:
            return "unclear", doubt(listed, context, tense)
        return without_suspects(kpi, context, tense)

    (verdict, present), (_, past) = map(conclusion, Tense)
    # The scope comes first, since a push notification may cut off the end.
    scope = f"[{', '.join(dict.fromkeys(snapshot.scope.values()))}] " if snapshot.scope else ""
    report = Report(
        verdict=verdict,
        summary=scope + present,
        past_summary=scope + past if past != present else None,
        suspects=tuple(suspects),
        path=tuple(map(name, path)),
        symptom=reading(kpi, sample, context) if kpi else None,
        cleared=cleared,
        outranked=outranked,
        graph=Graph(source=snapshot.graph_source, calls=calls),
        gaps=tuple(dict.fromkeys(gap.text for gap in missing)),
        scope=dict(snapshot.scope),
        partial=is_partial(snapshot),
        also_moved=() if verdict == "normal" else also_moved([c.service for c in chances], context),
    )
    return context.words.annotated(report)


def _worth_listing(scores: Scores) -> dict[Candidate, float]:
    best = max(scores.suspects.values(), default=0)
    return {
        each: chance
        for each, chance in islice(scores.suspects.items(), th.MOST_LISTED)
        if chance >= SURE
        or (chance >= th.CONTENDER * best and (best < SURE or each.began_here > th.VICTIM))
    }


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
        if not topology.is_placed(cause.service) and nx.has_path(
            calls, effect.service, cause.service
        ):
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
