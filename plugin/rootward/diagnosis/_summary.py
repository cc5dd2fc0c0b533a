"""The one line that has to do as a push notification."""

from rootward.diagnosis._aspects import Aspect
from rootward.diagnosis._candidate import Candidate
from rootward.diagnosis._inquiry import Inquiry
from rootward.diagnosis._slices import carriers
from rootward.model import Service

_WORTH_A_LOOK = 0.05
_CONSEQUENCES = {
    Aspect.LATENCY: ("waits on it", "wait on it"),
    Aspect.ERRORS: ("fails with it", "fail with it"),
}


def answer(causes: list[Candidate], path: list[Service], inquiry: Inquiry) -> str:
    first, trouble = causes[0], _trouble(causes[0], inquiry)
    if len(causes) > 1:
        count = "Two causes" if len(causes) == 2 else f"{len(causes)} causes, among them"
        return f"{count}: {trouble}, and {_trouble(causes[1], inquiry)}."
    if first.origin.aspect is Aspect.SURGE:
        return f"{trouble[0].upper()}{trouble[1:]}: a surge, not a fault."
    if first.host:
        tenants = inquiry.words.names(tenant.service for tenant in first.host.tenants)
        return f"{trouble[0].upper()}{trouble[1:]}; it runs {tenants}."
    if len(path) < 2 or not first.route:
        return f"{trouble}."
    # The nearest caller and the alerted service; the report's path has those in between.
    affected = list(dict.fromkeys([path[1], path[-1]]))
    forms = _CONSEQUENCES.get(first.route[-1].aspect, ("depends on it", "depend on it"))
    hedge = "" if inquiry.graph.has_topology else "probably "
    return f"{trouble}; {inquiry.words.names(affected)} {hedge}{forms[len(affected) - 1]}."


def doubt(first: Candidate, chance: float, inquiry: Inquiry) -> str:
    advice = "Worth a look" if chance >= _WORTH_A_LOOK else "Only a weak lead"
    return f"No clear cause. {advice}: {_trouble(first, inquiry)}."


def _trouble(candidate: Candidate, inquiry: Inquiry) -> str:
    words, host = inquiry.words, candidate.host
    anomaly = inquiry.graph.lead(candidate.origin)
    if host:
        name = f"node {host.node}"
        condition = words.condition(name, host.anomaly) if host.anomaly else f"{name} is unwell"
    else:
        name = words.name(candidate.origin.service)
        if version := carriers(candidate, inquiry).get("version"):
            name += f" {version.part.value}"
        condition = words.condition(name, anomaly)
    return f"{condition} since {words.clock(anomaly.onset)}"
