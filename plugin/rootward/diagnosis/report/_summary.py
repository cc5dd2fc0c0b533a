"""The report's one-line summary, which must be enough as a push notification."""

from rootward.diagnosis._context import Context
from rootward.diagnosis.graph._candidates import Candidate
from rootward.model import ComponentKind, Role, Service

_WORTH_A_LOOK = 0.05
_CONSEQUENCES = {
    Role.LATENCY: ("waits on it", "wait on it"),
    Role.ERRORS: ("fails with it", "fail with it"),
}


def answer(causes: list[Candidate], path: list[Service], context: Context) -> str:
    first, trouble = causes[0], _trouble(causes[0], context)
    if len(causes) > 1:
        count = "Two causes" if len(causes) == 2 else f"{len(causes)} causes, among them"
        return f"{count}: {trouble}, and {_trouble(causes[1], context)}."
    if first.origin.role is Role.TRAFFIC:
        return f"{trouble[0].upper()}{trouble[1:]}: a surge, not a fault."
    if first.host:
        tenants = context.words.names(tenant.service for tenant in first.host.tenants)
        return f"{trouble[0].upper()}{trouble[1:]}; it runs {tenants}."
    if len(path) < 2 or not first.route:
        return f"{trouble}."
    # The nearest caller and the alerted service; the report's path has those in between.
    affected = list(dict.fromkeys([path[1], path[-1]]))
    forms = _CONSEQUENCES.get(first.route[-1].role, ("depends on it", "depend on it"))
    hedge = "" if context.graph.topology.is_complete else "probably "
    return f"{trouble}; {context.words.names(affected)} {hedge}{forms[len(affected) - 1]}."


def doubt(first: Candidate, chance: float, context: Context) -> str:
    advice = "Worth a look" if chance >= _WORTH_A_LOOK else "Only a weak lead"
    return f"No clear cause. {advice}: {_trouble(first, context)}."


def _trouble(candidate: Candidate, context: Context) -> str:
    words, host = context.words, candidate.host
    anomaly = context.graph.lead(candidate.origin)
    if host:
        condition = f"node {host.node} is unwell"
    elif context.snapshot.kind(candidate.origin.service) is ComponentKind.NODE:
        condition = words.condition(f"Node {candidate.origin.service.name}", anomaly)
    else:
        name = words.name(candidate.origin.service)
        if version := context.graph.affected_slices(candidate.vertices).get("version"):
            name += f" {version.part.value}"
        condition = words.condition(name, anomaly)
    return f"{condition} since {words.clock(anomaly.onset)}"
