"""The report's one-line summary, which must be enough as a push notification."""

from rootward.diagnosis._context import Context
from rootward.diagnosis.report._mechanisms import MECHANISMS, Mechanism
from rootward.diagnosis.report._suspects import Listed
from rootward.model import ComponentKind, Role, Service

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
