"""Where the trail ends, what may lie behind it that its own metrics do not clear?

A dependency is cleared only by a measurement of the same kind of trouble. Any other is a suspect
`through` what depends on it, and is the likelier the more of its dependents suffer and the fewer
are well. The same comparison serves a database, an unmeasured service, a node and a zone.
"""

from collections.abc import Iterable, Iterator
from math import log
from statistics import fmean

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.checks.mechanisms import CONFIRMED
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import Vertex
from rootward.model import ComponentKind, Role, Service
from rootward.model.signals import HARM

METHOD = "labels"
# Without these, it is just as likely as the service that it lies behind, so neither is sure.
# Its other signals would show most of its faults, and show none.
WATCHED = Feature("watched", -2.5, shortfall="its own signals show no fault")
# Its error rate is normal, which says nothing of what it answers.
WRONG_ANSWER = Feature("wrong_answer", -2.0, shortfall="its error rate is normal")
# What depends on it is slow, but not busy.
WAITS = Feature("waits", 1.5, shortfall="what depends on {first} is waiting, not working")
# The logarithm of how many of its dependents suffer, and the share of them that are well.
SHARED = Feature("shared", 2.5, shortfall="the affected have {first} more clearly in common")
SPARED = Feature("spared", -3.0, shortfall="more of what depends on it is well")


def check(context: Context) -> Iterator[Finding]:
    graph, topology = context.graph, context.graph.topology
    for end in (each for each in context.candidates if each.is_trail_end):
        service, role = end.origin
        if role not in HARM:
            continue
        for callee in topology.calls[service] if not graph.sees_alone(end.origin) else ():
            if _is_idle(callee, context):
                continue
            if not graph.sizes.clears(callee, role):
                yield from _dependency(callee, end, context)
            elif role is Role.ERRORS and topology.kind(callee) is ComponentKind.SERVICE:
                text = (
                    f"{context.words.name(service)} calls it, and a wrong answer counts as no error"
                )
                yield Finding(end.behind(callee, "unseen"), WRONG_ANSWER, 1, text, "unmeasured")
                yield Finding(end.behind(callee, "unseen"), INDIRECT)
            elif role is Role.LATENCY and not graph.sizes.has_view(service, callee):
                # Its own timer does not cover the way to it.
                yield from in_common(callee, topology.calls.pred[callee], end, context, "network")
    if context.snapshot.other_alerts and context.snapshot.symptoms and context.detection.baselines:
        yield from _other_alerts(context)


def _is_idle(service: Service, context: Context) -> bool:
    """Whether its counts show that nothing calls it, neither now nor as a rule."""
    snapshot, window = context.snapshot, context.detection.window
    counts = [snapshot.series[kpi] for kpi in context.traffic.get(service, ())]
    return bool(counts) and all(
        np.nanmax(each[window.recent :], initial=-1) == 0
        and 2 * np.count_nonzero(each[: window.start] > 0) < window.start
        for each in counts
    )


def _dependency(callee: Service, end: Candidate, context: Context) -> Iterator[Finding]:
    graph, words, suspect = context.graph, context.words, end.behind(callee, "unseen")
    yield Finding(suspect, WATCHED, _is_watched(callee, context))
    # One whose timer fell silent may hang, or its caller may be stuck before the call.
    if not graph.sizes.is_measured(callee, end.origin.role):
        yield Finding(suspect, WAITS, _only_waits(end, context))
    callers = graph.topology.calls.pred[callee]
    if shared := list(in_common(callee, callers, end, context, "unmeasured")):
        yield from shared
        return
    name, lacking = words.name(end.service), f"no metric shows its {end.origin.role}"
    if callee not in graph.topology.measured:
        lacking = "it has no metrics that could clear it"
    yield Finding(suspect, sentence=f"{name} calls it, and {lacking}", mechanism="unmeasured")
    shown = graph.strongest(end.origin)
    yield Finding(suspect, sentence=words.change(shown), series=shown.kpi)
    yield Finding(suspect, SPARED, 1 - fmean(affected_among(callers, end, context).values() or [1]))
    yield Finding(suspect, INDIRECT)


def in_common(
    dependency: Service,
    dependents: Iterable[Service],
    end: Candidate,
    context: Context,
    mechanism: str | None,
) -> Iterator[Finding]:
    """Nothing, unless several of its dependents suffer, and at least half."""
    words, affected = context.words, affected_among(dependents, end, context)
    if (count := sum(affected.values())) < max(th.FEWEST_AFFECTED, len(affected) / 2):
        return
    suspect, names = (
        end.behind(dependency, "unseen"),
        words.names(s for s in affected if affected[s]),
    )
    link = "run on" if context.snapshot.kind(dependency).edge == "runs_on" else "depend on"
    text = f"{names} {link} {words.name(dependency)}, and no measured call explains their trouble"
    yield Finding(suspect, sentence=text, mechanism=mechanism)
    shown = context.graph.strongest(end.origin)
    yield Finding(suspect, sentence=words.change(shown), series=shown.kpi)
    yield Finding(suspect, SHARED, log(count))
    yield Finding(suspect, SPARED, 1 - count / len(affected))


def affected_among(
    services: Iterable[Service], end: Candidate, context: Context
) -> dict[Service, float]:
    """For each that is measured, from 0 to 1: whether it has trouble of its own like `end`'s."""
    graph, role = context.graph, end.origin.role

    def own(vertex: Vertex) -> float:
        if vertex == end.origin:
            return 1.0
        if vertex not in graph.anomalies or graph.strongest(vertex).strength < th.CONVINCING:
            return 0.0
        causes = graph.edges.in_edges(vertex, data="share")
        passed_on = sum(share for cause, _, share in causes if cause.service != vertex.service)
        ours, theirs = graph.strongest(vertex), graph.strongest(end.origin)
        # A long chain of calls passes on far more than each link adds.
        times = (
            ours.excess / theirs.excess if ours.signal == theirs.signal and theirs.excess > 0 else 1
        )
        return float(np.clip((1 - passed_on) * max(times, 1), 0, 1))

    return {s: own(Vertex(s, role)) for s in services if graph.sizes.is_measured(s, role)}


def _only_waits(end: Candidate, context: Context) -> bool:
    """Whether it is slow while its CPU is as it was."""
    resources = context.graph.sizes.signals(end.service, Role.SATURATION)
    is_idle = Vertex(end.service, Role.SATURATION) not in end.vertices
    return (
        end.origin.role is Role.LATENCY and is_idle and any(s.mechanism == "cpu" for s in resources)
    )


def _is_watched(service: Service, context: Context) -> bool:
    signals = context.graph.sizes.signals(service, Role.SATURATION)
    of_any_process = (None, "cpu", "memory", "open_files", "garbage_collection", "event_loop")
    return any(each.mechanism not in of_any_process for each in signals)


def _other_alerts(context: Context) -> Iterator[Finding]:
    """Alerts that name a fault, and began just before this one."""
    snapshot, graph, words = context.snapshot, context.graph, context.words
    earliest = max(context.began - th.RECENT_ALERT, snapshot.times[0] + snapshot.step)
    candidates = {each.service: each for each in context.candidates if not each.is_surge}
    alerted = candidates.get(graph.symptoms[0].service) if graph.symptoms else None
    seen = set()
    for alert in sorted(snapshot.other_alerts, key=lambda each: each.since):
        role = snapshot.signal(alert.signal or "").role
        is_timely = earliest <= alert.since <= context.fired
        # An alert on latency, errors or traffic only says that it suffers, as every victim does.
        if role in (*HARM, Role.TRAFFIC) or alert.service in seen or not is_timely:
            continue
        seen.add(alert.service)
        text = (
            f"the condition of the alert {alert.name} on {words.name(alert.service)} was met"
            f" as early as {words.time(alert.since)}"
        )
        if candidate := candidates.get(alert.service):
            yield Finding(candidate, CONFIRMED, th.CIRCUMSTANTIAL, text, method="alerts")
        elif alerted and alert.service not in graph.topology.measured:
            suspect, is_down = alerted.behind(alert.service, "alert"), role is Role.AVAILABILITY
            value, mechanism = (th.CIRCUMSTANTIAL, "down") if is_down else (0.0, None)
            yield Finding(suspect, CONFIRMED, value, text, mechanism, method="alerts")
            yield Finding(suspect, INDIRECT)
