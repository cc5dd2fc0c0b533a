"""Which services to examine for some alerts."""

import re
from collections.abc import Collection, Iterator, Sequence

from rootward.model import Service
from rootward.prometheus._gaps import some
from rootward.prometheus.incident._complaints import Complaint
from rootward.prometheus.incident._subjects import Alerted
from rootward.prometheus.survey import Atlas

# They get busy because of an incident, not least with our own queries.
_MONITORING = re.compile(
    r"prometheus|alertmanager|grafana|rootward|victoria-?metrics|vmagent|vmalert|cadvisor|kubelet"
    r"|kube-state-metrics|node[-_]?exporter|^node$"
)


def neighbourhood(
    alerted: Sequence[Alerted], atlas: Atlas, namespaces: Collection[str]
) -> list[Service]:
    """The alerted services and all that they depend on, the nearest first."""
    topology = atlas.topology
    roots = [service for each in alerted for service in each.known]
    for node in dict.fromkeys(each.node for each in alerted if each.node):
        roots += _without_monitoring(atlas.tenants.get(node, ()))
    # A rule that sums by job leaves the namespace out of its alert.
    homes = {"", *namespaces, *(service.namespace for service in roots)}
    beside = [service for service in topology.services if service.namespace in homes]
    is_placed = any(each.known or each.node for each in alerted)
    if is_off_the_graph(alerted, atlas):
        return topology.dependencies([*roots, *_without_monitoring(beside)])
    if topology.calls:
        near = [service for service in topology.serving if service.namespace in namespaces]
        return topology.dependencies(roots if is_placed else sorted(near or topology.serving))
    if roots and not any(each.known for each in alerted):
        return list(dict.fromkeys(roots))
    # With no graph, any service might be the one that the alerted ones wait on.
    others = topology.serving if beside or topology.serving else topology.services
    return list(dict.fromkeys([*roots, *_without_monitoring(beside), *_without_monitoring(others)]))


def is_off_the_graph(alerted: Sequence[Alerted], atlas: Atlas) -> bool:
    """Whether there is a graph, and nothing that it was drawn from sees the alerted services."""
    roots = {service for each in alerted for service in each.known}
    if not roots or not atlas.topology.calls or any(each.node for each in alerted):
        return False
    return roots.isdisjoint(atlas.charted)


def doubts(
    complaints: Sequence[Complaint], alerted: Sequence[Alerted], atlas: Atlas
) -> Iterator[str]:
    if is_off_the_graph(alerted, atlas):
        names = some(service.name for each in alerted for service in each.known)
        yield f"The call graph lacks {names}, so any service nearby might be the cause."
    pairs = list(zip(complaints, alerted, strict=True))
    if unplaced := [c.alert.name for c, each in pairs if not (each.known or each.node)]:
        so = ", so all services were examined" if len(unplaced) == len(pairs) else ""
        yield f"No label of {some(unplaced)} names a known service{so}."
    several = [each.known for each in alerted if len(each.known) > 1]
    if namesakes := [known[0].name for known in several if known[0].name == known[1].name]:
        yield f"The alert does not say in which namespace it means {some(namesakes)}."


def _without_monitoring(services: Collection[Service]) -> list[Service]:
    return sorted(service for service in services if not _MONITORING.search(service.name))
