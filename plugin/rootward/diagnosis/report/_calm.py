"""What a report without suspects says. It is `normal` only if every alerted series is."""

from typing import Literal

import numpy as np

from rootward.diagnosis._context import Context
from rootward.diagnosis._wording import sentence
from rootward.diagnosis.checks._measures import new_share
from rootward.diagnosis.detect._alerted import ownerless_series, role_of
from rootward.diagnosis.detect._anomaly import CONVINCING, Anomaly
from rootward.model import ComponentKind, Kpi, Role, Symptom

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
