"""Do several suspects share a node, with no call to explain why they fail together?"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from math import prod

from rootward.diagnosis.context import Context, Finding, log_of
from rootward.diagnosis.detect.anomaly import CONVINCING
from rootward.diagnosis.graph.candidates import Candidate
from rootward.model import ComponentKind, Role, Service


def check(context: Context) -> Iterator[Finding]:
    tenants = defaultdict(list)
    for candidate in filter(_fails_by_itself, context.candidates):
        for edge in context.graph.hosts(candidate.origin):
            if _is_node(edge.target, context):
                tenants[edge.target].append(candidate)
    for node, failing in tenants.items():
        # A tenant that uses up the node is the cause, and the node only its means.
        uses_it_up = any(tenant.origin.role is Role.SATURATION for tenant in failing)
        if len(failing) < 2 or uses_it_up or not _is_stricken(node, context):
            continue
        host = replace(max(failing, key=lambda each: each.reach), service=node)
        belief = 1 - prod(1 - tenant.belief * tenant.reach for tenant in failing)
        names = context.words.names(tenant.service for tenant in failing)
        text = f"What is unwell of {names} runs on {node.name}, and no call explains it"
        yield Finding(host, "shared_node", log_of(belief), text)
        for tenant in failing:
            yield Finding(tenant, "on_shared_node", 1)
            change = context.words.change(context.graph.lead(tenant.origin))
            yield Finding(host, "shared_node", 0, change)


def _fails_by_itself(candidate: Candidate) -> bool:
    is_timely = candidate.alignment.lead >= 0 and candidate.alignment.likeness >= CONVINCING
    return is_timely and candidate.belief >= CONVINCING and not candidate.is_surge


def _is_node(host: Service, context: Context) -> bool:
    return context.snapshot.kind(host) is ComponentKind.NODE


def _is_stricken(node: Service, context: Context) -> bool:
    """Whether half of its measured tenants are anomalous. Sharing the only node says nothing."""
    topology = context.graph.topology
    tenants = {edge.source for edge in topology.tenants(node)} & topology.measured
    troubled = tenants & {vertex.service for vertex in context.graph.anomalies}
    nodes = [host for host in topology.by_host if _is_node(host, context)]
    return len(nodes) > 1 and 2 * len(troubled) >= len(tenants)
