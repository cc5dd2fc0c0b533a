"""Does the component show how it broke: a lock, restarts, an expired certificate, a backlog?

Latency and errors may be passed on from elsewhere. These seldom are.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import isnan

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding
from rootward.diagnosis.detect.baselines import mean
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import Change, ComponentKind, Kpi, Role, Values

METHOD = "sac-dtw"
# An outage, a used-up resource, a backlog or a surge.
FAULT = Feature("fault", 2.0, shortfall="{first} shows more of a fault of its own")
# A second observation bears that out, or speaks against it.
CONFIRMED = Feature("confirmed", 2.0, shortfall="more bears out the fault of {first}")
HARMLESS = Feature("harmless", -3.0, shortfall="nothing seems to suffer from it")

# The common signals that show waiting, the more direct first.
_WAITING = ("blocked_sessions", "active_sessions")


def check(context: Context) -> Iterator[Finding]:
    for candidate in context.candidates:
        yield Finding(candidate, FAULT, fault_of(candidate, context))
        if all(each.has_room for each in context.graph.anomalies[candidate.origin]):
            yield Finding(candidate, INDIRECT, 1, "That is still far from its limit")
        if not candidate.is_surge:
            for look in (_lock, _crash_loop, _certificate, _backlog, _fan_out, _silent_exporter):
                yield from look(candidate, context)


def fault_of(candidate: Candidate, context: Context) -> float:
    """What does not reach the alert may be broken, but is not its cause."""
    beliefs = (
        anomaly.strength * began_here
        for vertex, began_here in candidate.origins.items()
        for anomaly in context.graph.anomalies[vertex]
        if anomaly.is_fault
    )
    return max(beliefs, default=0) * candidate.reach


def _lock(candidate: Candidate, context: Context) -> Iterator[Finding]:
    locks = (a for a in context.anomalies_of(candidate) if a.signal.mechanism == "lock")
    if not (lock := next((each for each in locks if each.strength >= th.CONVINCING), None)):
        return
    service, words = candidate.service, context.words
    waiting = (context.detection.baselines.get(Kpi(service, signal)) for signal in _WAITING)
    expected, level = next((each.means(lock.span) for each in waiting if each), (0, np.inf))
    if level - expected < th.FEWEST_WAITING:
        text = f"No query is seen waiting at {words.name(service)}"
        yield Finding(candidate, HARMLESS, 1, text, method="database")
        yield Finding(candidate, INDIRECT)
        return
    oldest = Kpi(service, "transaction_age")
    ages, text = _samples(oldest, context, lock.span), ""
    if len(ages):
        is_open = lock.span.stop >= context.detection.window.stop - 1
        state, age = ("has been", ages[-1]) if is_open else ("was", ages.max())
        text = (
            f"the oldest transaction in {words.name(service)}, the likely blocker,"
            f" {state} open for {words.seconds(age)}"
        )
    yield Finding(candidate, CONFIRMED, 1, text, "lock", method="database", series=oldest)


def _crash_loop(candidate: Candidate, context: Context) -> Iterator[Finding]:
    snapshot = context.snapshot
    restarts = _unplanned(
        [
            each
            for each in snapshot.changes
            if each.service == candidate.service
            and not any(start <= each.at <= end for start, end in snapshot.incidents)
        ]
    )
    onset = min(map(context.graph.onset, candidate.vertices))
    began = snapshot.times[max(onset - context.detection.window.tolerance, 0)]
    recent = [
        each for each in restarts if each.at >= min(began, snapshot.times[-1] - th.RECENT_RESTART)
    ]
    since = [each for each in recent if each.at >= began]
    # One restart of each replica is a rolling restart.
    repeats = len(recent) - len({each.detail for each in recent if each.detail})
    is_loop = len(since) >= th.LOOP_SINCE_ONSET or (since and len(recent) >= th.LOOP_RECENT)
    if is_loop and repeats:
        span = context.words.seconds(max(snapshot.times[-1] - recent[0].at, snapshot.step))
        name = context.words.name(candidate.service)
        text = f"{name} restarted {len(recent)} times in the last {span}"
        is_linked = candidate.route.symptom or candidate.service in context.graph.alerted
        value = candidate.began_here * (1 if is_linked else candidate.reach)
        yield Finding(candidate, CONFIRMED, value, text, "crash_loop", method="process")


def _unplanned(changes: Sequence[Change]) -> list[Change]:
    """Its restarts in order, but for the one restart of each replica that a change may bring."""
    planned: set[Change] = set()
    for at in (each.at for each in changes if each.kind in ("rollout", "config")):
        near = (
            each
            for each in changes
            if each.kind == "restart" and -th.START_UP <= each.at - at <= th.PLANNED_RESTART
        )
        nearest_last = sorted(near, key=lambda each: -abs(each.at - at))
        planned.update({each.detail: each for each in nearest_last}.values())
    restarts = Counter(each for each in changes if each.is_restart) - Counter(planned)
    return sorted(restarts.elements(), key=lambda each: each.at)


def _certificate(candidate: Candidate, context: Context) -> Iterator[Finding]:
    times, words = context.snapshot.times, context.words
    ends = _samples(Kpi(candidate.service, "certificate_expiry"), context)
    onset = times[context.graph.onset(candidate.origin)]
    # One that had run out before the history began has been put up with.
    ends = ends[ends > 0]
    if (
        len(ends)
        and ends[0] > times[0]
        and ends[-1] <= min(onset + th.CERTIFICATE_SLACK, times[-1])
    ):
        ago = words.seconds(times[-1] - ends[-1])
        text = f"the certificate of {words.name(candidate.service)} expired {ago} ago"
        yield Finding(candidate, CONFIRMED, 1, text, "certificate", method="probe")


def _backlog(candidate: Candidate, context: Context) -> Iterator[Finding]:
    """Whether a queue grew because of its producers or its consumers."""
    graph, service = context.graph, candidate.service
    flows = (Kpi(service, name) in context.detection.baselines for name in ("traffic", "consumed"))
    if (vertex := Vertex(service, Role.BACKLOG)) not in candidate.vertices:
        return
    if not all(flows):
        # A cache only holds the list. It is for a worker to empty it.
        if context.snapshot.kind(service) is ComponentKind.CACHE and candidate.origin == vertex:
            yield Finding(candidate, INDIRECT, 1, "no metric shows who takes from that list")
        return
    part = graph.affected_slices([vertex]).get("queue")
    name = part.part.value if part else context.words.name(service)
    if graph.sizes.has_fallen("consumers", graph.strongest(vertex)):
        consumers = f"{name} lost consumers"
    elif graph.sizes.has_fallen("consumed", graph.strongest(vertex)):
        consumers = f"the consumers of {name} slowed"
    else:
        consumers = f"the consumers of {name} do not keep up"
    is_surge = Vertex(service, Role.TRAFFIC) in graph.anomalies
    producers = "send more than usual" if is_surge else "did not speed up"
    yield Finding(candidate, sentence=f"{consumers}; its producers {producers}", method="queue")


def _fan_out(candidate: Candidate, context: Context) -> Iterator[Finding]:
    """Whether each of its requests makes more calls, as after a loop or retries were added."""
    service, baselines = candidate.service, context.detection.baselines
    loads = (a for a in context.detection.anomalies if a.role is Role.TRAFFIC)
    calls = max((a for a in loads if a.kpi.caller == service), key=lambda a: a.size, default=None)
    if not calls or not (own := baselines.get(Kpi(service, calls.kpi.signal))):
        return
    if (
        calls.strength >= th.CONVINCING
        and calls.residual - max(mean(own.residual[calls.span]), 0) >= th.MARKED_RESIDUAL
    ):
        text = f"{context.words.change(calls)}, far more than its own traffic did"
        value = candidate.began_here * th.CIRCUMSTANTIAL
        yield Finding(candidate, CONFIRMED, value, text, "fan_out", series=calls.kpi)


def _silent_exporter(candidate: Candidate, context: Context) -> Iterator[Finding]:
    """When a data store's metrics vanish, did the store stop, or only its exporter?"""
    graph, (service, role) = context.graph, candidate.origin
    is_store = context.snapshot.kind(service).edge == "uses"
    has_vanished = role is Role.AVAILABILITY and isnan(graph.strongest(candidate.origin).level)
    if not (is_store and has_vanished):
        return
    name = context.words.name(service)
    effects = (each for each in graph.edges.succ[candidate.origin] if each.service != service)
    if hurt := {
        each.service for each in effects if graph.strongest(each).size >= th.MARKED_RESIDUAL
    }:
        names = context.words.names(sorted(hurt))
        text = f"the exporter of {name} fell silent as trouble began at {names}"
        yield Finding(candidate, CONFIRMED, 1, text, method="labels")
    else:
        text = f"Nothing that may use {name} is failing, so only its exporter may have stopped"
        yield Finding(candidate, HARMLESS, 1, text, "unmeasured", method="labels")
        yield Finding(candidate, INDIRECT)


def _samples(kpi: Kpi, context: Context, span: slice = slice(None)) -> Values:
    values = context.snapshot.series.get(kpi, np.empty(0))[span]
    return values[np.isfinite(values)]
