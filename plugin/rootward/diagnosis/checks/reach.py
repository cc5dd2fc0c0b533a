"""Did the component raise this alert, or is it only unwell beside it?"""

from collections.abc import Collection, Iterator

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import INDIRECT, Context, Feature, Finding, log_of
from rootward.diagnosis.graph.candidates import Candidate
from rootward.diagnosis.graph.causal_graph import FELT, Vertex
from rootward.model import ComponentKind, Kpi, Role, Service

METHOD = "sac-dtw"
REACH = Feature("reach", 1.0, "trail", shortfall="less of its trouble reaches the symptom")
EXPLANATION = Feature(
    "explanation", 0.5, "trail", shortfall="{first} fits the course of the symptom better"
)
EXPLAINED_ELSEWHERE = Feature(
    "explained_elsewhere", -3.0, "trail", shortfall="its trouble does not reach the symptom"
)
AFTER_ALERT = Feature(
    "after_alert", -2.0, "trail", shortfall="it began too late to explain the symptom"
)


def check(context: Context) -> Iterator[Finding]:
    graph = context.graph
    # One that may call others unseen rules out none whose trouble came in time for its own.
    explanations = sorted(_explanations(context), key=lambda each: -each[0])
    # The first sample after the alert also covers time before it, unless the symptom shows sooner.
    began = max(map(graph.onset, graph.symptoms), default=graph.window.latest + 1)
    last = max(graph.window.latest, min(began, graph.window.latest + 1))
    known = [
        each.service
        for each in context.candidates
        if each.route.symptom and not each.is_trail_end and each.belief >= th.STRONG_RIVAL
        if not _rests_on_a_guess(each, context)
    ]
    for candidate in context.candidates:
        if min(map(graph.onset, candidate.vertices)) > last:
            yield Finding(candidate, AFTER_ALERT, 1, "It began too late to explain the symptom")
        text, alerted = _timing(candidate, context)
        yield Finding(candidate, REACH, log_of(candidate.reach), text, series=alerted)
        yield Finding(candidate, EXPLANATION, _explanation(candidate, context))
        is_tied = _is_linked(candidate, context) or _is_runaway(candidate, context)
        yield Finding(candidate, INDIRECT, not is_tied)
        if known and _rests_on_a_guess(candidate, context):
            names = context.words.names(known)
            text = f"No metric shows a call to it, and the trouble at {names} fits too"
            yield Finding(candidate, INDIRECT, 1, text)
        if not candidate.route.symptom:
            is_callable = graph.sizes.has_unknown_callers(candidate.service)
            others = (
                value
                for value, key, is_open in explanations
                if not (is_open and is_callable and graph.may_explain(candidate.key, key))
            )
            yield Finding(candidate, EXPLAINED_ELSEWHERE, next(others, 0))


def _explanations(context: Context) -> Iterator[tuple[float, Vertex, bool]]:
    """Of each suspect that reaches the alert: how well, by what, and if it may call the others."""
    for each in (each for each in context.candidates if each.route.symptom):
        yield _explanation(each, context), each.key, bool(context.graph.possible_callees(each.key))


def best_explanation(context: Context, *, besides: Collection[Service] = ()) -> float:
    """How well any suspect explains the alert. One that may call the others rules none out."""
    found = _explanations(context)
    closed = (value for value, key, is_open in found if not (is_open or key.service in besides))
    return max(closed, default=0.0)


def _explanation(candidate: Candidate, context: Context) -> float:
    """Near 1 only if the anomaly is real, new, began there, reaches the alert and moved with it."""
    new = max(each.new_share for each in context.graph.anomalies[candidate.key])
    fit = candidate.alignment.fit(candidate.key.role)
    return new * (candidate.belief * candidate.reach * fit) ** 3


def _is_linked(candidate: Candidate, context: Context) -> bool:
    graph = context.graph
    has_moved = any(graph.strongest(each).strength >= th.PERCEPTIBLE for each in graph.symptoms)
    if has_moved and (symptom := candidate.route.symptom):
        # Not by a call that is only guessed, to a signal whose meaning is only guessed.
        is_guess = candidate.service in graph.possible_callees(symptom)
        return not (is_guess and symptom.role is Role.OTHER)
    harm = {vertex.role for vertex in candidate.vertices}.intersection(FELT)
    if has_moved and not _is_known_dependency(candidate, context):
        # Only the kind of its trouble, and the timing, can tie a stranger to the alert.
        fitting = (each for each in graph.symptoms if harm & {each.role, Role.AVAILABILITY})
        return any(graph.is_timely(v, each) for each in fitting for v in candidate.vertices)
    return bool(harm) and (has_moved or not context.is_alert_measured)


def _rests_on_a_guess(candidate: Candidate, context: Context) -> bool:
    """Whether it is a service that reaches the alert only by a call that nothing shows."""
    is_service = context.snapshot.kind(candidate.service) is ComponentKind.SERVICE
    is_reached = is_service and bool(candidate.route.symptom) and not candidate.is_surge
    return is_reached and not _is_known_dependency(candidate, context)


def _is_known_dependency(candidate: Candidate, context: Context) -> bool:
    return any(candidate.service in context.graph.topology.near(s) for s in context.graph.alerted)


def _is_runaway(candidate: Candidate, context: Context) -> bool:
    """Whether its CPU or memory ran away, where the alerted service may depend on it."""
    graph, anomaly = context.graph, context.graph.strongest(candidate.key)
    if anomaly.mechanism not in ("cpu", "memory") or anomaly.size < th.EXTREME_RESIDUAL:
        return False
    is_guessed = any(graph.topology.may_guess(each, candidate.service) for each in graph.alerted)
    is_stranger = context.snapshot.calls and graph.is_cleared(candidate.service)
    return (is_guessed and not is_stranger) or _is_known_dependency(candidate, context)


def _timing(candidate: Candidate, context: Context) -> tuple[str, Kpi | None]:
    graph, words, alignment = context.graph, context.words, candidate.alignment
    if not graph.symptoms:
        return "The symptom's own series shows no clear change" * context.is_alert_measured, None
    symptom = candidate.route.symptom or graph.symptoms[0]
    if symptom in candidate.vertices:
        return "", None
    # The very series that the alert watches, which is also the one on the chart.
    named = {each.kpi for each in context.snapshot.symptoms}
    alerted = max(graph.anomalies[symptom], key=lambda anomaly: anomaly.kpi in named)
    # Between the two onsets that the reader sees, and not between the aligned shapes.
    change, lag = words.change(alerted), alerted.onset - graph.strongest(candidate.origin).onset
    if graph.window.since:
        return change, alerted.kpi  # Its onset may be the work of an earlier cause.
    if abs(lag) > graph.window.tolerance:
        order = "after" if lag > 0 else "before"
        change += f"; that began {words.duration(abs(lag))} {order} this suspect's trouble"
    elif not alignment.ahead and (alignment.is_together or alignment.likeness >= th.CONVINCING):
        change += ", in step with it"
    else:
        change += ", but on a different course"
    return change, alerted.kpi
