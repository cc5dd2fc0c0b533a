"""Up the label hierarchy: when the suspects share a node, the node is the cause."""

from collections import defaultdict
from dataclasses import replace
from math import prod

from rootward.diagnosis._context import Context
from rootward.diagnosis.detect._anomaly import CONVINCING
from rootward.diagnosis.graph._candidates import Candidate, Host, reweighed
from rootward.model import Role, Service


def blame_nodes(candidates: list[Candidate], context: Context) -> list[Candidate]:
    """Replace the suspects that share a node by that node, if that is more than chance."""
    tenants = defaultdict(list)
    for candidate in filter(_fell_ill_alone, candidates):
        for edge in context.graph.hosts(candidate.origin):
            tenants[edge.target].append(candidate)
    hosts, replaced = [], set()
    for node, unwell in tenants.items():
        # A tenant that uses up the node is the cause, and the node only its means.
        uses_it_up = any(tenant.origin.role is Role.SATURATION for tenant in unwell)
        if len(unwell) >= 2 and not uses_it_up and _is_stricken(node, context):
            host = Host(node.name, tuple(tenant.origin for tenant in unwell))
            score = 1 - prod(1 - tenant.score for tenant in unwell)
            hosts.append(replace(unwell[0], host=host, score=score))
            replaced.update(unwell)
    return reweighed([*(each for each in candidates if each not in replaced), *hosts])


def _fell_ill_alone(candidate: Candidate) -> bool:
    is_timely = candidate.alignment.lead >= 0 and candidate.alignment.likeness >= CONVINCING
    return is_timely and candidate.belief >= CONVINCING and candidate.origin.role != Role.TRAFFIC


def _is_stricken(node: Service, context: Context) -> bool:
    """Whether half of its measured tenants are anomalous. Sharing the only node says nothing."""
    topology = context.graph.topology
    measured = {kpi.service for kpi in context.detection.baselines}
    tenants = {edge.source for edge in topology.tenants(node)} & measured
    troubled = tenants & {vertex.service for vertex in context.graph.anomalies}
    return len(topology.by_host) > 1 and 2 * len(troubled) >= len(tenants)
