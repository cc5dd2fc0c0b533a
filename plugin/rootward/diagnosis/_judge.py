"""From the ranking to a verdict and a report."""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, pairwise

import networkx as nx

from rootward.diagnosis._anomaly import CONVINCING, Anomaly
from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._candidate import Candidate
from rootward.diagnosis._confidence import confidence
from rootward.diagnosis._evidence import alibi, evidence, recent_change
from rootward.diagnosis._gaps import gaps
from rootward.diagnosis._inquiry import Inquiry
from rootward.diagnosis._slices import carriers
from rootward.diagnosis._summary import answer, doubt
from rootward.model import SURE, Cleared, Graph, Kpi, Reading, Report, Service, Suspect

_STANDS_OUT = 0.15
# A suspect is listed while its score is at least this share of the first one's.
_CONTENDER = 0.15
_MOST_LISTED = 5


def judge(ranking: list[Candidate], inquiry: Inquiry) -> Report:
    report = _without_suspects(inquiry)
    if not ranking or ranking[0].score < _STANDS_OUT:
        return report

    first = ranking[0]
    listed = [c for c in ranking[:_MOST_LISTED] if c.score >= _CONTENDER * first.score]
    chance_of = partial(confidence, ranking=ranking, has_topology=inquiry.graph.has_topology)
    chances = [round(chance, 2) for chance in accumulate(map(chance_of, listed), min)]
    causes = listed[: sum(chance >= SURE for chance in chances)]
    path = _path(first, inquiry)
    summary = answer(causes, path, inquiry) if causes else doubt(first, chances[0], inquiry)
    return report.model_copy(
        update={
            "verdict": "cause" if causes else "unclear",
            "summary": summary,
            "suspects": tuple(
                _suspect(*pair, inquiry) for pair in zip(listed, chances, strict=True)
            ),
            "path": tuple(map(inquiry.words.name, path)),
            "cleared": tuple(_cleared(ranking, listed, inquiry)),
        }
    )


def _without_suspects(inquiry: Inquiry) -> Report:
    snapshot, detection, name = inquiry.snapshot, inquiry.detection, inquiry.words.name
    calls = tuple((name(caller), name(callee)) for caller, callee in snapshot.graph.calls)
    graph = Graph(source=snapshot.graph.source, calls=calls)
    missing = (*snapshot.gaps, *gaps(inquiry))
    if not detection.courses:
        # With series at hand, the reason is the diagnosis's own first gap, not the collector's.
        reason = missing[len(snapshot.gaps) if snapshot.series else 0]
        return Report(
            verdict="no_data", summary=f"No diagnosis. {reason}", graph=graph, gaps=missing
        )

    count = len({kpi.service for kpi in detection.courses})
    return Report(
        verdict="normal",
        summary=f"Nothing stands out in the metrics of {count} service{'s' * (count != 1)}.",
        symptom=_symptom(inquiry),
        graph=graph,
        gaps=missing,
    )


def _suspect(candidate: Candidate, chance: float, inquiry: Inquiry) -> Suspect:
    origin, host, snapshot = candidate.origin, candidate.host, inquiry.snapshot
    anomaly = inquiry.graph.lead(origin)
    kpis = (a.kpi for vertex in candidate.vertices for a in inquiry.graph.anomalies[vertex])
    # An alert on a machine makes that machine its subject.
    is_machine = any(Service(key.node) == origin.service for key in snapshot.node_series)
    node = host.node if host else origin.service.name if is_machine else None
    parts = {key: carrier.part.value for key, carrier in carriers(candidate, inquiry).items()}
    signal = (host.anomaly if host and host.anomaly else anomaly).kpi.signal
    return Suspect(
        kind="node" if node else "traffic" if origin.aspect is Aspect.SURGE else "service",
        service=origin.service.name,
        namespace=origin.service.namespace or None,
        signal=inquiry.sources[signal].signal if signal in inquiry.sources else signal,
        onset=inquiry.words.moment(anomaly.onset),
        confidence=chance,
        slice={"node": node} if node else parts,
        kpi_cluster=next(filter(None, map(snapshot.kpi_clusters.get, kpis)), None),
        evidence=evidence(candidate, inquiry),
        change=recent_change(candidate, inquiry),
        reading=_reading(anomaly.kpi, anomaly.onset, inquiry),
    )


def _symptom(inquiry: Inquiry) -> Reading | None:
    """The series that the alert complains of, even when it hardly moved."""
    graph, detection = inquiry.graph, inquiry.detection
    seen: Iterator[Anomaly] = (a for vertex in graph.symptoms for a in graph.anomalies[vertex])
    onsets = {anomaly.kpi: anomaly.onset for anomaly in seen}
    named = [symptom.kpi for symptom in inquiry.snapshot.symptoms if symptom.kpi]
    for kpi in (*named, *onsets, *detection.alerted):
        if kpi in detection.courses:
            return _reading(kpi, onsets.get(kpi, detection.window.alert), inquiry)
    return None


def _reading(kpi: Kpi, sample: int, inquiry: Inquiry) -> Reading | None:
    low, high = inquiry.detection.courses[kpi].normal_range(sample)
    if source := inquiry.sources.get(kpi.signal):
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


def _path(candidate: Candidate, inquiry: Inquiry) -> list[Service]:
    """The services from the suspect to the alert: by anomalies if they connect, else by calls."""
    graph, services = inquiry.graph, [candidate.origin.service]
    for cause, effect in pairwise(candidate.route):
        via = graph.edges.edges[cause, effect]["via"]
        if not graph.has_topology and nx.has_path(graph.calls, effect.service, cause.service):
            # A guessed link yields to the learned calls between its ends.
            via = nx.shortest_path(graph.calls, effect.service, cause.service)[1:-1]
        services += [*reversed(via), effect.service]
    if candidate.route and candidate.origin.aspect is not Aspect.SURGE:
        return list(dict.fromkeys(services))
    calls = (
        graph.calls if candidate.origin.aspect is Aspect.SURGE else graph.calls.reverse(copy=False)
    )
    routes = nx.single_source_shortest_path(calls, services[0])
    return next((routes[s.service] for s in inquiry.snapshot.symptoms if s.service in routes), [])


def _cleared(
    ranking: list[Candidate], listed: list[Candidate], inquiry: Inquiry
) -> Iterator[Cleared]:
    """The loudest of the services that are not listed."""
    lead = inquiry.graph.lead
    done = {candidate.origin.service for candidate in listed}
    loud = [candidate for candidate in ranking if lead(candidate.origin).strength >= CONVINCING]
    for candidate in sorted(loud, key=lambda candidate: -lead(candidate.origin).rise):
        service = candidate.origin.service
        if service not in done and len(done) < len(listed) + _MOST_LISTED:
            done.add(service)
            reason = alibi(candidate, inquiry)
            yield Cleared(service=service.name, namespace=service.namespace or None, reason=reason)
