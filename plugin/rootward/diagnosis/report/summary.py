"""The report's one-line summary, which must be enough as a push notification."""

from typing import Literal

import numpy as np

from rootward.diagnosis import thresholds as th
from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.anomaly import Anomaly
from rootward.diagnosis.detect.normalize import ownerless_series, role_of
from rootward.diagnosis.report import moved
from rootward.diagnosis.report.suspects import MECHANISMS, Listed, Mechanism
from rootward.diagnosis.wording import Condition, Tense, sentence
from rootward.model import ComponentKind, GapKind, Kpi, Role, Service, Snapshot, Symptom


def abnormal(context: Context) -> Anomaly | None:
    """The anomaly that keeps the alerted series from being normal, if there is one."""
    found = (
        each
        for each in _of_the_alerts(context)
        if each.size >= th.ALARMING_SIZE
        or (each.strength >= th.CONVINCING and each.new_share >= th.MOSTLY_NEW)
    )
    return next((each for each in found if not each.is_harmless), None)


def without_suspects(
    shown: Kpi | None, context: Context, tense: Tense
) -> tuple[Literal["normal", "unclear"], str]:
    """The verdict and the summary. `shown` is the alerted series that the report points at."""
    if anomaly := abnormal(context):
        return "unclear", f"No clear cause. {sentence(context.words.change(anomaly))}"
    if not all(_is_judged(each, context) for each in context.snapshot.symptoms):
        text = "The alerted series could not be judged, and the metrics linked to it show nothing."
        return "unclear", f"No clear cause. {text}"
    if failing := _failing_throughout(context):
        text = f"{context.words.subject(failing)} {tense.verb('is')} high, and was so earlier too"
        return "unclear", f"No clear cause. {sentence(text)}"
    if is_partial(context.snapshot):
        return (
            "unclear",
            "No clear cause. Some metrics could not be read, and the rest show nothing.",
        )
    topology = context.graph.topology
    kinds = [
        context.snapshot.kind(each)
        for each in topology.measured - ownerless_series(context.snapshot)
    ]
    noun = "service" if set(kinds) == {ComponentKind.SERVICE} else "component"
    stands = tense.verb("stands")
    calm = f"Nothing {stands} out in the metrics of {len(kinds)} {noun}{'s' * (len(kinds) != 1)}."
    if context.graph.troubled - {each.service for each in context.candidates}:
        calm = f"Nothing that {tense.verb('is')} linked to this alert {stands} out."
    return "normal", f"{calm} {_why_normal(shown, context, tense)}" if shown else calm


def is_partial(snapshot: Snapshot) -> bool:
    return snapshot.has_gap(GapKind.UNANSWERED) or snapshot.has_gap(GapKind.PARTIAL)


def _of_the_alerts(context: Context) -> list[Anomaly]:
    """The anomalies of the alerted components, those of the rules' own series first."""
    graph, watched = context.graph, {each.watched for each in context.snapshot.symptoms}
    own = (each for each in context.detection.anomalies if each.kpi in watched)
    return [*own, *map(graph.strongest, graph.symptoms)]


def _failing_throughout(context: Context) -> Kpi | None:
    """An alerted error ratio whose history is no picture of health."""
    detection = context.detection
    for kpi in filter(detection.baselines.__contains__, detection.alerted):
        own = detection.baselines[kpi]
        is_ratio = own.signal.role is Role.ERRORS and own.signal.unit == "ratio"
        if is_ratio and min(own.means(slice(detection.window.recent, None))) >= th.RARE_FAILURES:
            return kpi
    return None


def _is_judged(symptom: Symptom, context: Context) -> bool:
    """Where the rule's own series was not read, one that means the same may stand in for it."""
    snapshot, detection = context.snapshot, context.detection
    kpis, role = [symptom.watched], role_of(symptom, snapshot)
    if symptom.watched not in snapshot.series and role is not Role.OTHER:
        own = (kpi for kpi in detection.alerted if kpi.service == symptom.service)
        kpis = [kpi for kpi in own if snapshot.signal(kpi.signal).role is role]
    baselines = (detection.baselines[kpi] for kpi in kpis if kpi and kpi in detection.baselines)
    return any(np.isfinite(each.values[detection.window.recent :]).any() for each in baselines)


def _why_normal(kpi: Kpi, context: Context, tense: Tense) -> str:
    has, is_ = tense.verb("has"), tense.verb("is")
    subject, window = context.words.subject(kpi), context.detection.window
    if state := next((each for each in _of_the_alerts(context) if each.is_harmless), None):
        condition = context.words.condition(state).of(context.words.name(kpi.service), tense)
        return f"{condition}, which {is_} no fault in itself."
    if any(each.kpi == kpi and each.strength >= th.CONVINCING for each in _of_the_alerts(context)):
        return sentence(f"{subject} {has} been this far from normal several times before")
    baseline = context.detection.baselines[kpi]
    scores = np.abs(baseline.residual / baseline.sigma)[window.recent : window.horizon]
    if np.count_nonzero(scores > th.NORMAL_SIGMAS) > np.count_nonzero(scores <= th.NORMAL_SIGMAS):
        return sentence(f"{subject} {is_} off its usual level, but {is_} not clearly worse")
    return sentence(f"{subject} {is_} about where it usually {is_}")


_PLACES = (ComponentKind.NODE, ComponentKind.ZONE)
_CONSEQUENCES = {Role.LATENCY: ("waits", "on"), Role.ERRORS: ("fails", "with")}


def answer(causes: list[Listed], path: list[Service], context: Context, tense: Tense) -> str:
    (suspect, first, _), words = causes[0], context.words
    trouble, topology = _trouble(causes[0], context, tense), context.graph.topology
    if len(causes) > 1:
        return f"Two causes: {trouble}, and {_trouble(causes[1], context, tense)}."
    if first.is_surge:
        return f"{_capitalized(trouble)}: a surge, not a fault."
    if suspect.component in _PLACES:
        return _capitalized(f"{trouble}{_tenants(causes[0], context, tense)}.")
    if len(path) > 1 and (symptom := first.route.symptom) and not first.through:
        # The nearest caller and the alerted service; the report's path has those in between.
        affected = list(dict.fromkeys([path[1], path[-1]]))
        verb, link = _CONSEQUENCES.get(symptom.role, ("depends", "on"))
        hedge = "" if topology.is_placed(first.service) else "probably "
        trouble += f"; {words.names(affected)} {hedge}{tense.verb(verb, len(affected))} {link} it"
    is_seen = first.has_anomalies or suspect.mechanism == "unusual_metric"
    if suspect.extent == "here_or_behind" and is_seen:
        name, is_ = words.name(first.service), tense.verb("is")
        return (
            f"{trouble}. The cause {is_} in {name}, or in something behind it that has no metrics."
        )
    return f"{trouble}."


def _tenants(host: Listed, context: Context, tense: Tense) -> str:
    """Who took its resources, and who suffers there. A node that died took all that it ran."""
    (suspect, candidate, _), topology = host, context.graph.topology
    is_down, parts = suspect.mechanism == "down", suspect.slice
    found = {edge.source for edge in topology.tenants(candidate.service)}
    # The agents that run on every node come last.
    order = sorted(
        found if is_down else found & context.graph.troubled,
        key=lambda each: (len(topology.nodes(each)), each),
    )
    user = f"the Job {parts['job']}" if "job" in parts else parts.get("workload")
    runs = (Tense.PAST if is_down else tense).verb("runs")
    return f", which {user} began to use" * bool(user) + (
        f"; it {runs} {context.words.names(order)}" if order else ""
    )


def doubt(listed: list[Listed], context: Context, tense: Tense) -> str:
    first = listed[0]
    advice = "Worth a look" if first.suspect.confidence >= th.WORTH_A_LOOK else "Only a weak hint"
    text = f"No clear cause. {advice}: {_trouble(first, context, tense)}"
    if hidden := [
        each.candidate.service
        for each in listed
        if each.suspect.mechanism == "unmeasured" and each.candidate.through == first.candidate
    ]:
        text += (
            f"; it {tense.verb('depends')} on {context.words.names(hidden)}, which no metric clears"
        )
    return f"{text}."


def _trouble(listed: Listed, context: Context, tense: Tense) -> str:
    (suspect, candidate, anomaly), words = listed, context.words
    name, mechanism = _title(listed, context), MECHANISMS.get(suspect.mechanism or "", Mechanism())
    after = f", after {mechanism.change}" if mechanism.change else ""
    if suspect.mechanism in ("exhausted", "unusual_metric"):
        condition = moved.condition(candidate.service, context)
    elif anomaly and candidate.through and (mechanism.change or suspect.mechanism == "unmeasured"):
        after += f" in {name}" if mechanism.change else f", probably because of {name}"
        name, condition = words.name(candidate.through.service), words.condition(anomaly)
    elif anomaly and candidate.has_anomalies and anomaly.limit and mechanism.exhausted:
        verb, rest = mechanism.exhausted
        condition = Condition(verb, f"{rest} ({words.use(anomaly)})")
    elif mechanism.condition and not (suspect.mechanism == "down" and candidate.has_anomalies):
        condition = mechanism.condition
    elif anomaly and (candidate.has_anomalies or suspect.component == ComponentKind.ZONE):
        condition = words.condition(anomaly)
    else:
        condition = Condition("is", "unwell")
    before = " before" if anomaly and anomaly.is_older else ""
    where = (
        f" on {suspect.slice['route']}"
        if "route" in suspect.slice and not candidate.is_surge
        else ""
    )
    since = f"{tense.value}{before} {words.time(suspect.onset.timestamp())}"
    return f"{condition.of(name, tense)}{where} {since}{after}"


def _title(listed: Listed, context: Context) -> str:
    """The component, or the part of it that is affected."""
    parts, name = listed.suspect.slice, context.words.name(listed.candidate.service)
    if call := parts.get("call"):
        return f"the call {call}"
    if version := parts.get("version"):
        name += f" {version}"
    if listed.candidate.is_surge:
        return f"traffic to {name}"
    if listed.suspect.component in _PLACES:
        return f"{listed.suspect.component} {name}"
    if listed.suspect.mechanism == "bad_replica":
        return f"replica {parts.get('pod') or parts.get('instance')} of {name}"
    return f"queue {parts['queue']} of {name}" if "queue" in parts else name


def _capitalized(text: str) -> str:
    return text[0].upper() + text[1:]
