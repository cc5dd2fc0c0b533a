"""The report's one-line summary, which must be enough as a push notification."""

from rootward.diagnosis._context import Context
from rootward.diagnosis.report._mechanisms import MECHANISMS, Mechanism
from rootward.diagnosis.report._suspects import Listed
from rootward.model import (
    Role,
    Service,
)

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
    if causes[0].suspect.node:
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


def doubt(first: Listed, context: Context) -> str:
    advice = "Worth a look" if first.suspect.confidence >= _WORTH_A_LOOK else "Only a weak lead"
    return f"No clear cause. {advice}: {_trouble(first, context)}."


def _trouble(listed: Listed, context: Context) -> str:
    (suspect, candidate, anomaly), words = listed, context.words
    name = f"node {suspect.node}" if suspect.node else words.name(candidate.service)
    if version := suspect.slice.get("version"):
        name += f" {version}"
    if known := MECHANISMS.get(suspect.mechanism or "", Mechanism()).condition:
        condition = f"{name} {known}"
    elif candidate.has_anomalies:
        condition = words.condition(name, anomaly)
    else:
        condition = f"{name} is unwell"
    return f"{condition} since {words.clock(anomaly.onset)}"


def _capitalized(text: str) -> str:
    return text[0].upper() + text[1:]
