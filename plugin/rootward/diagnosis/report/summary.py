"""The report's one-line summary, which must be enough as a push notification."""

from typing import Literal

import numpy as np

from rootward.diagnosis.checks.measures import new_share
from rootward.diagnosis.context import Context
from rootward.diagnosis.detect.anomaly import CONVINCING, Anomaly
from rootward.diagnosis.detect.normalize import ownerless_series, role_of
from rootward.diagnosis.report.suspects import MECHANISMS, Listed, Mechanism
from rootward.diagnosis.wording import sentence
from rootward.model import ComponentKind, Kpi, Role, Service, Symptom

# An anomaly of this size is not normal, whatever came before. A smaller one must be mostly new.
_ALARMING, _MOSTLY = 0.4, 0.5


def abnormal(context: Context) -> Anomaly | None:
    """The anomaly that keeps the alerted series from being normal, if there is one."""
    found = (
        each
        for each in _of_the_alerts(context)
        if each.size >= _ALARMING or (each.strength >= CONVINCING and new_share(each) >= _MOSTLY)
    )
    return next(found, None)


def without_suspects(
    shown: Kpi | None, context: Context
) -> tuple[Literal["normal", "unclear"], str]:
    """The verdict and the summary. `shown` is the alerted series that the report points at."""
    if anomaly := abnormal(context):
        return "unclear", f"No clear cause. {sentence(context.words.change(anomaly))}"
    if not all(_is_judged(each, context) for each in context.snapshot.symptoms):
        return "unclear", (
            "No clear cause. The alerted series could not be judged,"
            " and the metrics linked to it show nothing."
        )
    topology = context.graph.topology
    kinds = [
        context.snapshot.kind(each)
        for each in topology.measured - ownerless_series(context.snapshot)
    ]
    noun = "service" if set(kinds) == {ComponentKind.SERVICE} else "component"
    calm = f"Nothing stands out in the metrics of {len(kinds)} {noun}{'s' * (len(kinds) != 1)}."
    if context.graph.troubled - {each.service for each in context.candidates}:
        calm = "Nothing that is linked to this alert stands out."
    return "normal", f"{calm} {_why_normal(shown, context)}" if shown else calm


def _of_the_alerts(context: Context) -> list[Anomaly]:
    """The anomalies of the alerted components, those of the rules' own series first."""
    graph, watched = context.graph, {each.watched for each in context.snapshot.symptoms}
    own = (each for each in context.detection.anomalies if each.kpi in watched)
    return [*own, *map(graph.lead, graph.symptoms)]


def _is_judged(symptom: Symptom, context: Context) -> bool:
    """Where the rule's own series was not read, one that means the same may stand in for it."""
    snapshot, detection = context.snapshot, context.detection
    kpis, role = [symptom.watched], role_of(symptom, snapshot)
    if symptom.watched not in snapshot.series and role is not Role.OTHER:
        own = (kpi for kpi in detection.alerted if kpi.service == symptom.service)
        kpis = [kpi for kpi in own if snapshot.signal(kpi.signal).role is role]
    baselines = (detection.baselines[kpi] for kpi in kpis if kpi and kpi in detection.baselines)
    return any(np.isfinite(each.values[detection.window.recent :]).any() for each in baselines)


def _why_normal(kpi: Kpi, context: Context) -> str:
    subject, window = context.words.subject(kpi), context.detection.window
    if any(each.kpi == kpi and each.strength >= CONVINCING for each in _of_the_alerts(context)):
        return sentence(f"{subject} has been this far from normal several times before")
    baseline = context.detection.baselines[kpi]
    scores = np.abs(baseline.residual / baseline.sigma)[window.recent : window.horizon]
    if np.count_nonzero(scores > 3) > np.count_nonzero(scores <= 3):
        return sentence(f"{subject} is off its usual level, but is not clearly worse")
    return sentence(f"{subject} is about where it usually is")


_WORTH_A_LOOK = 0.05
_CONSEQUENCES = {
    Role.LATENCY: ("waits on it", "wait on it"),
    Role.ERRORS: ("fails with it", "fail with it"),
}


def answer(causes: list[Listed], path: list[Service], context: Context) -> str:
    first, trouble = causes[0].candidate, _trouble(causes[0], context)
    if len(causes) > 1:
        count = "Two causes" if len(causes) == 2 else f"{len(causes)} causes, among them"
        return f"{count}: {trouble}, and {_trouble(causes[1], context)}."
    if first.is_surge:
        return f"{_capitalized(trouble)}: a surge, not a fault."
    if causes[0].suspect.component == ComponentKind.NODE:
        tenants = {edge.source for edge in context.graph.topology.tenants(first.service)}
        names = context.words.names(sorted(tenants & context.graph.troubled))
        return (
            f"{_capitalized(trouble)}; it runs {names}." if names else f"{_capitalized(trouble)}."
        )
    if len(path) < 2 or not (symptom := first.route.symptom):
        return f"{trouble}."
    # The nearest caller and the alerted service; the report's path has those in between.
    affected = list(dict.fromkeys([path[1], path[-1]]))
    forms = _CONSEQUENCES.get(symptom.role, ("depends on it", "depend on it"))
    topology = context.graph.topology
    is_known = topology.is_complete and first.service not in topology.shared
    hedge = "" if is_known else "probably "
    return f"{trouble}; {context.words.names(affected)} {hedge}{forms[len(affected) - 1]}."


def doubt(listed: list[Listed], context: Context) -> str:
    first = listed[0]
    advice = "Worth a look" if first.suspect.confidence >= _WORTH_A_LOOK else "Only a weak lead"
    leads = [
        each.candidate.service
        for each in listed[1:]
        if each.suspect.mechanism == "unmeasured"
        and each.candidate.origin == first.candidate.origin
    ]
    verb = "is" if len(leads) == 1 else "are"
    behind = f"; it calls {context.words.names(leads)}, which {verb} not measured" if leads else ""
    return f"No clear cause. {advice}: {_trouble(first, context)}{behind}."


def _trouble(listed: Listed, context: Context) -> str:
    (suspect, candidate, anomaly), words = listed, context.words
    name = words.name(candidate.service)
    if suspect.component == ComponentKind.NODE:
        name = f"node {name}"
    if version := suspect.slice.get("version"):
        name += f" {version}"
    if suspect.mechanism == "bad_replica":
        name = f"replica {suspect.slice.get('pod') or suspect.slice.get('instance')} of {name}"
    if queue := suspect.slice.get("queue"):
        name = f"queue {queue} of {name}"
    mechanism = MECHANISMS.get(suspect.mechanism or "", Mechanism())
    after = f", after {mechanism.change}" if mechanism.change else ""
    if anomaly and candidate.is_only_changed:
        condition = words.condition(words.name(candidate.origin.service), anomaly)
        after += f" in {name}"
    elif anomaly and candidate.has_anomalies and anomaly.limit and mechanism.exhausted:
        condition = f"{name} {mechanism.exhausted} ({words.use(anomaly)})"
    elif mechanism.condition and not (suspect.mechanism == "down" and candidate.has_anomalies):
        condition = f"{name} {mechanism.condition}"
    elif anomaly and candidate.has_anomalies:
        condition = words.condition(name, anomaly)
    else:
        condition = f"{name} is unwell"
    return f"{condition} since {suspect.onset:%H:%M} UTC{after}"


def _capitalized(text: str) -> str:
    return text[0].upper() + text[1:]
