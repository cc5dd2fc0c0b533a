"""Up the label hierarchy: when the suspects share a node, the node is the cause."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from math import prod

from rootward.diagnosis._context import Context
from rootward.diagnosis.detect._anomaly import CONVINCING, Anomaly
from rootward.diagnosis.detect._detect import detect_in
from rootward.diagnosis.detect._roles import Role
from rootward.diagnosis.graph._candidates import Candidate, Host, reweighed
from rootward.diagnosis.graph._slices import affected_slices
from rootward.model import Kpi, Service, Snapshot


def blame_nodes(candidates: list[Candidate], context: Context) -> list[Candidate]:
    """Replace the suspects that one node accounts for by that node."""
    homes: dict[Service, dict[str, str]] = defaultdict(dict)
    for placement in context.snapshot.placements:
        homes[placement.service][placement.pod or placement.node] = placement.node
    tenants = defaultdict(list)
    for candidate in candidates:
        if _fell_ill_alone(candidate) and (node := _node_of(candidate, homes, context)):
            tenants[node].append(candidate)

    stricken = _stricken(homes, context) if tenants else set()
    hosts, replaced = [], set()
    for node, unwell in tenants.items():
        # A tenant that uses up the node is the cause, and the node only its means.
        if any(tenant.origin.role is Role.SATURATION for tenant in unwell):
            continue
        # With no sign from the node itself, sharing it must be more than chance.
        if (anomaly := _anomaly_of(node, context)) or (len(unwell) >= 2 and node in stricken):
            host = Host(node, tuple(tenant.origin for tenant in unwell), anomaly)
            score = 1 - prod(1 - tenant.score for tenant in unwell)
            hosts.append(replace(unwell[0], host=host, score=score))
            replaced.update(unwell)
    return reweighed([*(each for each in candidates if each not in replaced), *hosts])


def _fell_ill_alone(candidate: Candidate) -> bool:
    is_timely = candidate.alignment.lead >= 0 and candidate.alignment.likeness >= CONVINCING
    return is_timely and candidate.belief >= CONVINCING and candidate.origin.role != Role.TRAFFIC


def _node_of(
    candidate: Candidate, homes: Mapping[Service, Mapping[str, str]], context: Context
) -> str | None:
    """The node of the one pod that is unwell, or of all the service's pods."""
    pods = homes.get(candidate.origin.service, {})
    if len(nodes := set(pods.values())) == 1:
        return nodes.pop()
    affected = affected_slices(candidate, context).get("pod")
    return pods.get(affected.part.value) if affected else None


def _anomaly_of(node: str, context: Context) -> Anomaly | None:
    series = {
        Kpi(Service(node), key.signal): values
        for key, values in context.snapshot.node_series.items()
        if key.node == node
    }
    anomalies = detect_in(
        Snapshot(context.snapshot.times, series), context.detection.window, {}
    ).anomalies
    convincing = (anomaly for anomaly in anomalies if anomaly.strength >= CONVINCING)
    return max(convincing, key=lambda anomaly: anomaly.strength, default=None)


def _stricken(homes: Mapping[Service, Mapping[str, str]], context: Context) -> set[str]:
    """The nodes on which at least half of the measured services are troubled."""
    residents = defaultdict(set)
    for service, pods in homes.items():
        for node in pods.values():
            residents[node].add(service)
    if len(residents) < 2:
        return set()  # Sharing the only node says nothing.
    measured = {kpi.service for kpi in context.detection.baselines}
    troubled = measured & {vertex.service for vertex in context.graph.anomalies}
    return {n for n, here in residents.items() if 2 * len(here & troubled) >= len(here & measured)}
