"""From the ranking to a verdict and a report."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, pairwise

import networkx as nx

from rootward.diagnosis._context import Context
from rootward.diagnosis._score import confidence
from rootward.diagnosis.detect._anomaly import CONVINCING, Anomaly
from rootward.diagnosis.graph._candidates import Candidate
from rootward.diagnosis.report._evidence import evidence, reason_cleared, recent_change
from rootward.diagnosis.report._gaps import gaps
from rootward.diagnosis.report._summary import answer, doubt
from rootward.model import SURE, Cleared, Graph, Kpi, Reading, Report, Role, Service, Suspect

_STANDS_OUT = 0.15
# A suspect is listed while its score is at least this share of the first one's.
_CONTENDER = 0.15
_MOST_LISTED = 5


def write_report(ranking: list[Candidate], context: Context) -> Report:
    report = _without_suspects(context)
    if not ranking or ranking[0].score < _STANDS_OUT:
        return report

    first = ranking[0]
    listed = [c for c in ranking[:_MOST_LISTED] if c.score >= _CONTENDER * first.score]
    chance_of = partial(
        confidence, ranking=ranking, has_topology=context.graph.topology.is_complete
    )
    chances = [round(chance, 2) for chance in accumulate(map(chance_of, listed), min)]
    causes = listed[: sum(chance >= SURE for chance in chances)]
    path = _path(first, context)
    summary = answer(causes, path, context) if causes else doubt(first, chances[0], context)
    return report.model_copy(
        update={
            "verdict": "cause" if causes else "unclear",
            "summary": summary,
            "suspects": tuple(
                _suspect(*pair, context) for pair in zip(listed, chances, strict=True)
            ),
            "path": tuple(map(context.words.name, path)),
            "cleared": tuple(_cleared(ranking, listed, context)),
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

    count = len({kpi.service for kpi in detection.baselines})
    return Report(
        verdict="normal",
        summary=f"Nothing stands out in the metrics of {count} service{'s' * (count != 1)}.",
        symptom=_symptom(context),
        graph=graph,
        gaps=missing,
    )


def _suspect(candidate: Candidate, chance: float, context: Context) -> Suspect:
    origin, host, snapshot = candidate.origin, candidate.host, context.snapshot
    anomaly = context.graph.lead(origin)
    kpis = (a.kpi for vertex in candidate.vertices for a in context.graph.anomalies[vertex])
    is_machine = snapshot.kind(origin.service).edge == "runs_on"
    node = host.node if host else origin.service.name if is_machine else None
    parts = {
        key: affected.part.value
        for key, affected in context.graph.affected_slices(candidate.vertices).items()
    }
    signal = anomaly.kpi.signal
    return Suspect(
        kind="node" if node else "traffic" if origin.role is Role.TRAFFIC else "service",
        service=origin.service.name,
        namespace=origin.service.namespace or None,
        signal=context.raw_signals[signal].signal if signal in context.raw_signals else signal,
        onset=context.words.moment(anomaly.onset),
        confidence=chance,
        slice={"node": node} if node else parts,
        kpi_cluster=next(filter(None, map(snapshot.kpi_clusters.get, kpis)), None),
        evidence=evidence(candidate, context),
        change=recent_change(candidate, context),
        reading=_reading(anomaly.kpi, anomaly.onset, context),
    )


def _symptom(context: Context) -> Reading | None:
    """The series that the alert complains of, even when it hardly moved."""
    graph, detection = context.graph, context.detection
    seen: Iterator[Anomaly] = (a for vertex in graph.symptoms for a in graph.anomalies[vertex])
    onsets = {anomaly.kpi: anomaly.onset for anomaly in seen}
    named = [symptom.kpi for symptom in context.snapshot.symptoms if symptom.kpi]
    for kpi in (*named, *onsets, *detection.alerted):
        if kpi in detection.baselines:
            return _reading(kpi, onsets.get(kpi, detection.window.alert), context)
    return None


def _reading(kpi: Kpi, sample: int, context: Context) -> Reading | None:
    low, high = context.detection.baselines[kpi].normal_range(sample)
    if source := context.raw_signals.get(kpi.signal):
        if not source.whole:
            return None  # A counter has no normal range.
        kpi = kpi._replace(signal=source.signal)
        low, high = source.whole * max(1 - high, 0), source.whole * (1 - low)
    return Reading(
        service=kpi.service.name,
        namespace=kpi.service.namespace or None,
        signal=kpi.signal,
        caller=kpi.caller.name if kpi.caller else None,
        caller_namespace=(kpi.caller.namespace or None) if kpi.caller else None,
        normal_low=low,
        normal_high=high,
    )


def _path(candidate: Candidate, context: Context) -> list[Service]:
    """The services from the suspect to the alert: by anomalies if they connect, else by calls."""
    graph, services = context.graph, [candidate.origin.service]
    for cause, effect in pairwise(candidate.route):
        via = graph.edges.edges[cause, effect]["via"]
        if not graph.topology.is_complete and nx.has_path(
            graph.topology.calls, effect.service, cause.service
        ):
            # A guessed link yields to the learned calls between its ends.
            via = nx.shortest_path(graph.topology.calls, effect.service, cause.service)[1:-1]
        services += [*reversed(via), effect.service]
    if candidate.route and candidate.origin.role is not Role.TRAFFIC:
        return list(dict.fromkeys(services))
    calls = (
        graph.topology.calls
        if candidate.origin.role is Role.TRAFFIC
        else graph.topology.calls.reverse(copy=False)
    )
    routes = nx.single_source_shortest_path(calls, services[0])
    return next((routes[s.service] for s in context.snapshot.symptoms if s.service in routes), [])


def _cleared(
    ranking: list[Candidate], listed: list[Candidate], context: Context
) -> Iterator[Cleared]:
    """The loudest of the services that are not listed."""
    lead = context.graph.lead
    done = {candidate.origin.service for candidate in listed}
    loud = [candidate for candidate in ranking if lead(candidate.origin).strength >= CONVINCING]
    for candidate in sorted(loud, key=lambda candidate: -lead(candidate.origin).residual):
        service = candidate.origin.service
        if service not in done and len(done) < len(listed) + _MOST_LISTED:
            done.add(service)
            reason = reason_cleared(candidate, context)
            yield Cleared(service=service.name, namespace=service.namespace or None, reason=reason)
