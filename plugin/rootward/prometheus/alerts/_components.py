"""Resolves an alert's labels to the service or node that it is about."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rootward.model import Service
from rootward.prometheus.alerts._by_source import SourceResolver
from rootward.prometheus.alerts._rule_index import MatchedAlert
from rootward.prometheus.discovery import EXPORTED, Catalog, at_host, first_value, in_namespace

_CONTROLLERS = ("deployment", "statefulset", "daemonset", "cronjob", "rollout")
_WORKLOADS = (*_CONTROLLERS, "workload", "horizontalpodautoscaler", "k8s_deployment_name")
_APPLICATIONS = ("service_name", "application", "app", "app_kubernetes_io_name", "container", "job")
_PODS = ("pod", "k8s_pod_name", "kubernetes_pod_name", "pod_name")
_NODES = ("node", "k8s_node_name", "kubernetes_node", "nodename")
_NAMESPACES = ("namespace", "k8s_namespace_name", "kubernetes_namespace", "service_namespace")
_NOT_NAMES = {"alertname", "severity", "signal", "team", *_NAMESPACES}
# These export metrics about other workloads, so their scrape labels do not name the component.
_EXPORTER = re.compile(r"kube-state-metrics|kubelet|cadvisor|node[-_]?exporter|kubernetes-nodes")
_SCRAPE_LABELS = ("job", "service", "app", "app_kubernetes_io_name")
# How the workloads behind one Kubernetes Service are often told apart.
_VARIANT = re.compile(r"(.+)-(?:v\d+|canary|primary|stable|blue|green)")


class AlertedComponent(NamedTuple):
    """The service or node that an alert is about.

    `known` lists the matching services of the catalog: several if the alert is ambiguous, and none
    for a node or its disk. `service` is the name under which the alert's series is stored, which is
    made from its labels if nothing matches. `signal` is the preset's signal that the rule tests.
    """

    service: Service
    known: Sequence[Service] = ()
    node: str | None = None
    signal: str | None = None


class ComponentResolver:
    """Looks up an alert's labels in the catalog, the most reliable label first."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._by_source = catalog, SourceResolver(catalog)
        # For each label that names a service in some preset, the labels that hold its namespace.
        self._namespace_labels: dict[str, tuple[str, ...]] = {}
        self._node_instances: set[str] = set()
        for bound, entities in catalog.entities.items():
            if bound.source.node and bound.name_label.label == "instance":
                self._node_instances.update(*entities.values())
            elif not (bound.preset.supplement or bound.source.reference):
                self._namespace_labels.setdefault(
                    bound.name_label.label, bound.name_label.namespaces
                )
        self._variants: dict[str, list[Service]] = {}
        for service in sorted(catalog.topology.serving):
            if variant := _VARIANT.fullmatch(service.name):
                self._variants.setdefault(variant[1], []).append(service)

    def resolve(self, matched: MatchedAlert) -> AlertedComponent:
        labels, metrics = identifying_labels(matched), _metrics(matched)
        rule_series = next(iter(matched.analysis.series), None)
        given = {**(rule_series.selects if rule_series else {}), **matched.alert.labels}
        is_on_node = labels.get("instance") in self._node_instances
        if found := self._by_source.components(metrics, given):
            first, signal = found[0], self._by_source.signal(found[0], metrics, given)
            if first in self._catalog.topology.services:
                return AlertedComponent(first, found, signal=signal)
            if is_on_node:
                return AlertedComponent(first, (), self._catalog.node(labels["instance"]), signal)
        if is_on_node:
            return _node(self._catalog.node(labels["instance"]))
        candidates = [found for found in self._candidates(labels) if found]
        # A target's own labels may name its metrics endpoint, where the pod names the workload.
        serving = [found for found in candidates if found[0] in self._catalog.topology.serving]
        workload = self._workload(labels)
        if not candidates and not workload and (node := self._node_in(labels)):
            return _node(node)
        others = (self._by_label(labels, label) for label in sorted(labels.keys() - _NOT_NAMES))
        if known := next(iter(serving or candidates), None) or next(filter(None, others), None):
            return AlertedComponent(known[0], known)
        name = first_value(labels, ("service", *_APPLICATIONS, "instance", "alertname"))
        return AlertedComponent(
            workload or Service(name or "alert", first_value(labels, _NAMESPACES))
        )

    def _candidates(self, labels: Mapping[str, str]) -> Iterator[Sequence[Service]]:
        own = (
            label for label in self._namespace_labels if label not in (*_APPLICATIONS, *_WORKLOADS)
        )
        for label in ("service", *own):
            yield self._by_label(labels, label)
        if workload := self._workload(labels):
            pod = first_value(labels, _PODS)
            yield self._by_workload(workload) or self._by_pod_or_address(pod, workload.namespace)
        for label in _APPLICATIONS:
            yield self._by_label(labels, label)
        if not first_value(labels, _NODES):
            yield self._by_pod_or_address(
                labels.get("instance", ""), first_value(labels, _NAMESPACES)
            )

    def _workload(self, labels: Mapping[str, str]) -> Service | None:
        namespace = first_value(labels, _NAMESPACES)
        if name := first_value(labels, _WORKLOADS):
            return Service(name, namespace)
        if owner := first_value(labels, ("replicaset", "job_name")):
            return Service(re.sub(r"-(\d{8,}|[b-df-hj-np-tv-xz24-9]{6,10})$", "", owner), namespace)
        pod = first_value(labels, _PODS)
        return self._catalog.pod_index.workload(pod, namespace) if pod else None

    def _by_workload(self, service: Service) -> Sequence[Service]:
        if known := self._catalog.topology.resolve(service):
            return [known]
        return () if service.namespace else self._catalog.topology.named(service.name)

    def _by_pod_or_address(self, key: str, namespace: str) -> Sequence[Service]:
        record = self._catalog.records_by_key.get(key)
        if not record or _EXPORTER.search(record.service):
            return ()
        service = self._catalog.service_of(record)
        is_meant = not namespace or record.namespace in ("", namespace)
        return [service] if service and is_meant else ()

    def _by_label(self, labels: Mapping[str, str], label: str) -> Sequence[Service]:
        if not (value := labels.get(label)):
            return ()
        own = (
            *self._namespace_labels.get(label, ()),
            f"{label}_namespace",
            "destination_service_namespace",
        )
        namespace = first_value(labels, (*own, *_NAMESPACES))
        for name, within in dict.fromkeys((Service(value), in_namespace(value), at_host(value))):
            if known := self._catalog.topology.resolve(Service(name, within or namespace)):
                return [known]
            same_name = self._catalog.topology.named(name) or self._variants.get(name, ())
            near = [each for each in same_name if each.namespace == (within or namespace)]
            # A container's namespace is its own. Any other may be that of an exporter.
            if near or (same_name and not (label == "container" and namespace)):
                return near or same_name
        return ()

    def _node_in(self, labels: Mapping[str, str]) -> str | None:
        if name := first_value(labels, _NODES):
            return self._catalog.node(name)
        node = self._catalog.node(labels.get("instance", ""))
        return node if node in self._catalog.services_by_node else None


def identifying_labels(matched: MatchedAlert) -> dict[str, str]:
    """The alert's labels and its rule's equality matchers, less an exporter's scrape labels."""
    rule_series = next(iter(matched.analysis.series), None)
    given = {**(rule_series.selects if rule_series else {}), **matched.alert.labels}
    metrics, labels = rule_series.metrics if rule_series else [], dict(given)
    if metrics != ["up"] or first_value(labels, _NODES):
        is_about_pods = any(each.startswith(("kube_pod_", "container_")) for each in metrics)
        own = _SCRAPE_LABELS if is_about_pods else (*_SCRAPE_LABELS, "pod", "container")
        if any(_EXPORTER.search(labels.get(name, "")) for name in own):
            labels = {n: v for n, v in labels.items() if not (n in own and _EXPORTER.search(v))}
            if not _EXPORTER.search(given.get("job", "")):
                labels.pop("job", None)  # A job that many targets share.
        if any("kube-state-metrics" in given.get(name, "") for name in _SCRAPE_LABELS):
            labels.pop("instance", None)
    if EXPORTED + "job" in given:
        labels = {n: v for n, v in labels.items() if n not in (*_SCRAPE_LABELS, *_PODS)}
    labels |= {n.removeprefix(EXPORTED): v for n, v in given.items() if n.startswith(EXPORTED)}
    return labels | {name.replace(".", "_"): value for name, value in labels.items()}


def namespace_in(matched: MatchedAlert) -> str:
    return first_value(identifying_labels(matched), _NAMESPACES)


def _metrics(matched: MatchedAlert) -> list[str]:
    rule_series = next(iter(matched.analysis.series), None)
    return list(rule_series.metrics) if rule_series else []


def _node(name: str) -> AlertedComponent:
    return AlertedComponent(Service(name), node=name)
