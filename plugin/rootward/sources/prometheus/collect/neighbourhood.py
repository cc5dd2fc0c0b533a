"""Selects the components to read for a group of alerts, and says what is not known of them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from rootward.model import ComponentKind, Gap, GapKind, Service, Snapshot
from rootward.sources.prometheus.alerts.components import AlertedComponent
from rootward.sources.prometheus.alerts.rule_index import MatchedAlert
from rootward.sources.prometheus.discovery.catalog import Catalog

NO_SAMPLES = Gap(GapKind.UNMEASURED, "Prometheus has no samples of these services.")
NO_SERVICES = Gap(
    GapKind.UNMEASURED,
    "Prometheus has no recent metrics that match a preset."
    " Describe yours in a file, and list it in prometheus.presets.",
)
_EXPECTED = {
    "latency": "latency",
    "errors": "error",
    "traffic": "traffic",
    "cpu": "CPU",
    "memory": "memory",
}
_MOST_NAMED = 4
_MOST_WARNINGS = 3

# Monitoring gets busy during any incident, partly from our own queries.
_MONITORING = re.compile(
    r"prometheus|alertmanager|grafana|rootward|victoria-?metrics|vmagent|vmalert|cadvisor|kubelet"
    r"|kube-state-metrics|node[-_]?exporter|^node$|blackbox|pushgateway|promtail|thanos"
    r"|^(loki|mimir|alloy)\b|o(tel|pentelemetry)-?col"
)


def neighbourhood(
    alerted: Sequence[AlertedComponent], catalog: Catalog, namespaces: Collection[str]
) -> list[Service]:
    """The alerted components and all that they depend on or may use, the nearest first."""
    near = _by_calls(alerted, catalog, namespaces)
    roots = [service for each in alerted for service in each.known]
    used = sorted(name for name, each in catalog.components.items() if each.kind.edge == "uses")
    # A proxy knows how its backends fare, even if it is upstream of the alert.
    proxies = sorted(
        source
        for source, targets in catalog.topology.links.items()
        if catalog.kind(source) is ComponentKind.PROXY and not targets.isdisjoint(near)
    )
    # Stores are few and often to blame, so no limit on services must cut them off.
    return list(dict.fromkeys([*roots, *catalog.stores, *near, *proxies, *used]))


def _by_calls(
    alerted: Sequence[AlertedComponent], catalog: Catalog, namespaces: Collection[str]
) -> list[Service]:
    topology = catalog.topology
    roots = [service for each in alerted for service in each.known]
    for node in dict.fromkeys(each.node for each in alerted if each.node):
        roots += _without_monitoring(catalog.services_by_node.get(node, ()), catalog)
    roots += _shown_by(roots, catalog)
    # A rule that sums by job leaves the namespace out of its alert.
    nearby_namespaces = {"", *namespaces, *(service.namespace for service in roots)}
    nearby = [service for service in topology.services if service.namespace in nearby_namespaces]
    is_placed = any(each.known or each.node for each in alerted)
    if is_off_the_graph(alerted, catalog):
        return topology.dependencies([*roots, *_without_monitoring(nearby, catalog)])
    if topology.calls and any(each.known for each in alerted):
        possible = _without_monitoring(_possible_callees(roots, nearby, catalog), catalog)
        return topology.dependencies([*topology.dependencies(roots), *possible])
    if topology.calls:
        near = [service for service in topology.serving if service.namespace in namespaces]
        return topology.dependencies(roots if is_placed else sorted(near or topology.serving))
    if roots and not any(each.known for each in alerted):
        return topology.dependencies(roots)
    # With no graph, any service might be the one that the alerted ones wait on.
    others = topology.serving if nearby or topology.serving else topology.services
    rest = [*_without_monitoring(nearby, catalog), *_without_monitoring(others, catalog)]
    return topology.dependencies([*topology.dependencies(roots), *rest])


def _possible_callees(
    roots: Sequence[Service], nearby: Sequence[Service], catalog: Catalog
) -> Sequence[Service]:
    """Those `nearby` that `roots` may call unseen, since no call graph is complete."""
    if not catalog.called_in_a_mesh:
        return nearby
    entries = (catalog.with_traffic - catalog.called_in_a_mesh) & set(nearby)
    # An entry that leads to the alert is its caller, and would bring in the whole mesh.
    topology = catalog.topology
    return sorted(entries and entries - topology.dependents(roots, topology.services))


def is_off_the_graph(alerted: Sequence[AlertedComponent], catalog: Catalog) -> bool:
    """Whether there is a call graph, but none of its presets covers the alerted services."""
    roots = {service for each in alerted for service in each.known}
    if not roots or not catalog.topology.calls or any(each.node for each in alerted):
        return False
    return {*roots, *_shown_by(roots, catalog)}.isdisjoint(catalog.graph_services)


def _shown_by(roots: Collection[Service], catalog: Catalog) -> list[Service]:
    """The backends of these proxies and the users of these queues, whose trouble they show."""
    return sorted(
        target if source in roots else source
        for source, targets in catalog.topology.links.items()
        for target in targets
        if (source in roots and catalog.kind(source) is ComponentKind.PROXY)
        or (target in roots and catalog.kind(target) is ComponentKind.QUEUE)
    )


def is_monitoring(service: Service, catalog: Catalog) -> bool:
    if service in catalog.components:
        return False
    # An app may export invoices, but then it serves requests too.
    is_exporter = service.name.endswith("exporter") and service not in catalog.topology.serving
    return is_exporter or bool(_MONITORING.search(service.name))


def _without_monitoring(services: Collection[Service], catalog: Catalog) -> list[Service]:
    """In order, and without the probed targets, which may be many and so come last."""
    ours = (each for each in services if catalog.kind(each) is not ComponentKind.EXTERNAL)
    return sorted(each for each in ours if not is_monitoring(each, catalog))


def attribution_gaps(
    matched_alerts: Sequence[MatchedAlert], alerted: Sequence[AlertedComponent], catalog: Catalog
) -> Iterator[Gap]:
    """Sentences on the alerts that could not be tied to one service in the call graph."""
    if is_off_the_graph(alerted, catalog):
        names = list_names(service.name for each in alerted for service in each.known)
        yield Gap(
            GapKind.NO_TOPOLOGY,
            f"The call graph lacks {names}, so any service nearby might be the cause.",
        )
    pairs = list(zip(matched_alerts, alerted, strict=True))
    if unplaced := [c.alert.name for c, each in pairs if not (each.known or each.node)]:
        so = ", so all services were examined" if len(unplaced) == len(pairs) else ""
        yield Gap(
            GapKind.UNMEASURED, f"No label of {list_names(unplaced)} names a known service{so}."
        )
    several = [each.known for each in alerted if len(each.known) > 1]
    if ambiguous := [known[0].name for known in several if known[0].name == known[1].name]:
        yield Gap(
            GapKind.UNMEASURED,
            f"The alert does not say in which namespace it means {list_names(ambiguous)}.",
        )


def missing_signals(services: Collection[Service], snapshot: Snapshot) -> Iterator[Gap]:
    """One gap for each set of services that lack the same signals."""
    present = {(kpi.service, kpi.signal.removesuffix("_share")) for kpi in snapshot.series}
    signals_by_lacking: dict[frozenset[Service], list[str]] = defaultdict(list)
    for signal, word in _EXPECTED.items():
        unscreened = (each for each in services if signal not in snapshot.screened.get(each, ()))
        if lacking := frozenset(each for each in unscreened if (each, signal) not in present):
            signals_by_lacking[lacking].append(word)
    for lacking, words in signals_by_lacking.items():
        everyone = len(lacking) == len(services) > 1
        who = "any service" if everyone else list_names(service.name for service in lacking)
        names = sorted({each.name for each in lacking})
        text = f"No {_listed(words, 'or')} metrics for {who}."
        yield Gap(GapKind.UNMEASURED, text, tuple(names) if len(names) > _MOST_NAMED else ())


def warning_gaps(warnings: Iterable[Gap]) -> list[Gap]:
    """The first few, beginning with those that put the verdict in doubt."""
    gaps = sorted(dict.fromkeys(warnings), key=lambda w: (w.kind is not GapKind.PARTIAL, w.text))
    if len(rest := gaps[_MOST_WARNINGS:]) > 1:
        gaps[_MOST_WARNINGS:] = [Gap(rest[0].kind, f"There were {len(rest)} more warnings.")]
    return gaps


def with_gaps(snapshot: Snapshot, *gaps: Gap) -> Snapshot:
    return replace(snapshot, gaps=tuple(dict.fromkeys([*snapshot.gaps, *gaps])))


def list_names(names: Iterable[str]) -> str:
    ordered = sorted(set(names))
    if len(ordered) > _MOST_NAMED:
        ordered[_MOST_NAMED - 1 :] = [f"{len(ordered) - _MOST_NAMED + 1} others"]
    return _listed(ordered, "and")


def _listed(words: Sequence[str], conjunction: str) -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
