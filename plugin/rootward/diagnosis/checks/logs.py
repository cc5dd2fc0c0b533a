"""Did the component begin to log an error, or stop logging a routine line, for its own reasons?

A fault in code often leaves no mark on metrics, so the log alone can bring in a suspect.
"""

from collections.abc import Iterator, Mapping, Sequence

import networkx as nx
import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.checks.reach import best_explanation
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding
from rootward.diagnosis.detect.log_shifts import LogShift, LogTable, find_shifts
from rootward.diagnosis.graph.candidates import Candidate, is_about_requests, near_the_alert
from rootward.logs import AFTERMATH, HISTORY
from rootward.model import LogQuote, Role, Service
from rootward.model.snapshot import LOG_BIN

_Shifts = Mapping[Service, Sequence[LogShift]]
_Beliefs = Mapping[Feature, float]

METHOD = "logs"
# Alone, a doubtful shift ranks with the noise in the metrics, and a clear one above that, but
# below an anomaly that explains the alert.
LOG_ERROR = Feature("log_error", 5.0, shortfall="{first} logs more new errors")
LOG_STOP = Feature("log_stop", 4.5, shortfall="the log of {first} lacks more routine lines")
ONLY_LOGS = Feature("only_logs", -3.0, shortfall="only its log changed")
BESIDE_A_CAUSE = Feature("logs_beside_a_cause", -5.0, shortfall="the metrics point elsewhere")
DEPENDENCY_LOGS = Feature(
    "dependency_logs_error", -3.0, shortfall="what it depends on logs errors too"
)


def check(context: Context) -> Iterator[Finding]:
    snapshot, topology = context.snapshot, context.graph.topology
    if not (snapshot.logs and snapshot.symptoms and context.detection.baselines):
        return
    shifts, near = _find(context), near_the_alert(context.graph, snapshot)
    if not is_about_requests(context.graph, snapshot):
        shifts = {service: own for service, own in shifts.items() if service in near}
    is_known = not near.isdisjoint(topology.calls)
    own = {service: _own_trouble(service, shifts, topology.calls) for service in shifts}

    beliefs = {}
    for service in shifts:
        share = _began_here(service, own, context)
        share *= (
            th.LOG_UNRELATED
            if is_known and topology.is_placed(service) and service not in near
            else 1
        )
        beliefs[service] = {name: share * belief for name, belief in own[service].items()}
        if max(beliefs[service].values()) >= th.LOG_NOISE:
            first = shifts[service][0]
            quiet = Candidate.quiet(service, since=first.onset)
            mechanism = "missing_logs" if first.has_stopped else "logged_errors"
            yield Finding(quiet, ONLY_LOGS, mechanism=mechanism)
            yield Finding(quiet, INDIRECT)
            # It may be the hidden cause of a caller's trouble, but not of a stranger's.
            callers = nx.ancestors(topology.calls, service) if service in topology.calls else ()
            ends = (each.service for each in context.candidates if each.is_trail_end)
            possible = (each for each in ends if _may_fail_unseen(service, each, context))
            elsewhere = best_explanation(context, besides={service, *callers, *possible})
            yield Finding(quiet, BESIDE_A_CAUSE, elsewhere)
            yield from _findings(quiet, beliefs[service], shifts[service], context)
    for candidate in (each for each in context.candidates if not each.is_surge):
        if (service := candidate.service) in shifts:
            yield from _findings(candidate, beliefs[service], shifts[service], context)
        else:
            yield from _seen_by_a_caller(candidate, shifts, context)
        yield from _failing_with_a_dependency(candidate, own, context)


def _find(context: Context) -> _Shifts:
    """The strongest come first, so that no order depends on a name. Failed calls come last."""
    snapshot, graph = context.snapshot, context.graph
    began, fired = context.began, min(snapshot.moments)
    lookback = max(th.USUAL_LOOKBACK, *(symptom.lookback or 0 for symptom in snapshot.symptoms))
    earliest = min(fired - lookback, began - snapshot.step)
    end = (fired + AFTERMATH) // LOG_BIN * LOG_BIN + LOG_BIN
    times = np.arange(end - HISTORY, end, LOG_BIN)
    for start, stop in snapshot.incidents:
        times = times[(times < start) | (times > stop) | (times >= earliest)]

    found = {}
    for service, log in snapshot.logs.items():
        callers = (snapshot.logs.get(each) for each in graph.topology.calls.pred.get(service, ()))
        # Counts can be compared only if they are of the same moments.
        alongside = [each for each in callers if each and each.spans == log.spans]
        shifts = find_shifts(LogTable.of(log, times), alongside, earliest, fired)
        if shifts := [each for each in shifts if each.strength >= th.LOG_NOISE]:
            found[service] = sorted(shifts, key=lambda s: (s.is_failed_call, -s.strength))
    return dict(sorted(found.items(), key=lambda pair: -pair[1][0].strength))


def _own_trouble(service: Service, shifts: _Shifts, calls: nx.DiGraph) -> _Beliefs:
    """Its strongest error and stop, of those that blame no dependency and are due to no caller."""
    # A caller that skips a step without complaint has most likely just stopped calling.
    of_callers = (shifts[each] for each in calls.pred.get(service, ()) if each in shifts)
    skipping = (own[0].strength for own in of_callers if all(each.has_stopped for each in own))
    called = 1 - max(skipping, default=0)
    errors = (s.strength for s in shifts[service] if not (s.has_stopped or s.is_failed_call))
    stops = (s.strength * (s.is_midway or called) for s in shifts[service] if s.has_stopped)
    return {LOG_ERROR: max(errors, default=0), LOG_STOP: max(stops, default=0)}


def _began_here(service: Service, own: Mapping[Service, _Beliefs], context: Context) -> float:
    """Callers log errors and skip steps when something that they depend on fails."""
    below = _dependencies(service, context)
    logged = (belief for each in below & own.keys() for belief in own[each].values())
    measured = (c for c in context.candidates if c.service in below and c.route.symptom)
    trouble = max([*logged, *(each.belief * each.reach for each in measured)], default=0)
    return 1 - (1 - th.LOG_PASSED_ON) * trouble**2


def _dependencies(service: Service, context: Context) -> set[Service]:
    calls = context.graph.topology.calls
    if service not in calls:
        return set()
    return set(nx.descendants(calls, service) - nx.ancestors(calls, service))


def _findings(
    candidate: Candidate, beliefs: _Beliefs, own: Sequence[LogShift], context: Context
) -> Iterator[Finding]:
    # Squared, as a doubtful shift is far more often noise than a clear one is.
    yield from (Finding(candidate, feature, belief**2) for feature, belief in beliefs.items())
    for shift in own[: th.MOST_SHOWN]:
        text = _sentence(candidate.service, shift, context) if shift is own[0] else ""
        quote = _quote(candidate.service, shift, context)
        yield Finding(candidate, sentence=text, quote=quote)


def _seen_by_a_caller(candidate: Candidate, shifts: _Shifts, context: Context) -> Iterator[Finding]:
    """What fails may log nothing, and then the error of what it fails is the one to read."""
    for service in (vertex.service for vertex in candidate.route.vertices):
        errors = (each for each in shifts.get(service, ()) if not each.has_stopped)
        if error := next(errors, None):
            yield Finding(candidate, quote=_quote(service, error, context))
            return


def _failing_with_a_dependency(
    candidate: Candidate, own: Mapping[Service, _Beliefs], context: Context
) -> Iterator[Finding]:
    """Its errors look like its own if those of a dependency show only in that one's log."""
    if candidate.origin.role is not Role.ERRORS:
        return
    below = _dependencies(candidate.service, context)
    possible = (s for s in own if s in below or _may_fail_unseen(s, candidate.service, context))
    beliefs = {service: own[service][LOG_ERROR] for service in possible}
    if beliefs and (belief := max(beliefs.values())) >= th.CONVINCING:
        loudest = max(beliefs, key=beliefs.__getitem__)
        verb = "depends on" if loudest in below else "may call"
        text = f"It {verb} {context.words.name(loudest)}, which logs an unusual error"
        yield Finding(candidate, DEPENDENCY_LOGS, belief**2, text)


def _may_fail_unseen(service: Service, caller: Service, context: Context) -> bool:
    """Whether it may be called, and its trouble shows only in its log: a crash is not counted."""
    graph = context.graph
    return graph.topology.may_guess(caller, service) and service not in graph.troubled


def _sentence(service: Service, shift: LogShift, context: Context) -> str:
    name, usual = context.words.name(service), f"{shift.expected:,.0f}"
    since = f"since {context.words.time(shift.onset)}"
    seen = f"{shift.lines:,} line{'s' * (shift.lines != 1)} seen"
    if shift.has_stopped:
        return f"{name} leaves out a routine log line {since}: {seen}, of about {usual} expected"
    if shift.is_new:
        return f"{name} logs a new error {since}: {seen}, and none before"
    expected = f"about {usual}" if shift.expected >= 1 else "less than one"
    return f"{name} logs an error far more often {since}: {seen}, against {expected} expected"


def _quote(service: Service, shift: LogShift, context: Context) -> LogQuote | None:
    text, url = shift.pattern.sample, context.snapshot.logs[service].url
    name = context.words.name(service)
    quote = LogQuote(service=name, text=text, has_stopped=shift.has_stopped, url=url)
    return quote if text or url else None
