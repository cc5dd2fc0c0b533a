"""Looks labels up in the catalog by the conventions of Kubernetes and Prometheus."""

import re
from collections.abc import Iterator, Mapping, Sequence

from rootward.model import Service
from rootward.prometheus.alerts._labels import (
    ACCESSORIES,
    APPLICATIONS,
    CLAIMS,
    NAMESPACES,
    NODES,
    NOT_NAMES,
    OWNERS,
    PODS,
    WORKLOADS,
    is_reporter,
)
from rootward.prometheus.discovery import Catalog, at_host, first_value, in_namespace

# How the workloads behind one Kubernetes Service are often told apart.
_VARIANT = re.compile(r"(.+)-(?:v\d+|canary|primary|stable|blue|green)")
_OWNER_SUFFIX = re.compile(r"-(\d{8,}|[b-df-hj-np-tv-xz24-9]{6,10})$")


class LabelResolver:
    """Finds the services that labels name, whatever metric they came from."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        # For each label that names a service in some preset, the labels that hold its namespace.
        self._namespace_labels: dict[str, tuple[str, ...]] = {}
        for bound in catalog.entities:
            if not (bound.preset.supplement or bound.source.reference or bound.source.node):
                label = bound.name_label
                self._namespace_labels.setdefault(label.label, label.namespaces)
        self._variants: dict[str, list[Service]] = {}
        for service in sorted(catalog.topology.serving):
            if variant := _VARIANT.fullmatch(service.name):
                self._variants.setdefault(variant[1], []).append(service)

    def services(self, labels: Mapping[str, str]) -> Sequence[Service]:
        """What the most reliable of the labels that are meant for names says."""
        candidates = [found for found in self._candidates(labels) if found]
        # A target's own labels may name its metrics endpoint, where the pod names the workload.
        serving = [found for found in candidates if found[0] in self._catalog.topology.serving]
        return next(iter(serving or candidates), ())

    def mentioned(self, labels: Mapping[str, str]) -> Sequence[Service]:
        """The service whose name or address is the value of any label."""
        found = (self._by_label(labels, label) for label in sorted(labels.keys() - NOT_NAMES))
        return next(filter(None, found), ())

    def workload(self, labels: Mapping[str, str]) -> Service | None:
        """The Kubernetes workload that the labels name, whether or not the catalog has it."""
        namespace, pod_index = first_value(labels, NAMESPACES), self._catalog.pod_index
        if name := first_value(labels, WORKLOADS):
            return Service(name, namespace)
        if owner := first_value(labels, OWNERS):
            return Service(_OWNER_SUFFIX.sub("", owner), namespace)
        if pod := first_value(labels, PODS):
            return pod_index.workload(pod, namespace)
        if name := first_value(labels, ACCESSORIES):
            mounting = pod_index.mounting(first_value(labels, CLAIMS), namespace)
            return mounting or self._named_within(name, namespace) or Service(name, namespace)
        return None

    def _candidates(self, labels: Mapping[str, str]) -> Iterator[Sequence[Service]]:
        common = ("service", *APPLICATIONS, *WORKLOADS)
        for label in (*(each for each in self._namespace_labels if each not in common), "service"):
            yield self._by_label(labels, label)
        if workload := self.workload(labels):
            pod = first_value(labels, PODS)
            yield self._by_workload(workload) or self._by_pod_or_address(pod, workload.namespace)
        for label in APPLICATIONS:
            yield self._by_label(labels, label)
        if not first_value(labels, NODES):
            namespace = first_value(labels, NAMESPACES)
            yield self._by_pod_or_address(labels.get("instance", ""), namespace)

    def _named_within(self, name: str, namespace: str) -> Service | None:
        """Such as `ledger` for `data-ledger-0`. The longest name wins, and then the last."""
        found = (
            each
            for each in self._catalog.topology.services
            if each.namespace in ("", namespace) and f"-{each.name}-" in f"-{name}-"
        )
        return max(found, key=lambda s: (len(s.name), name.rfind(s.name), s), default=None)

    def _by_workload(self, service: Service) -> Sequence[Service]:
        if known := self._catalog.topology.resolve(service):
            return [known]
        return () if service.namespace else self._catalog.topology.named(service.name)

    def _by_pod_or_address(self, key: str, namespace: str) -> Sequence[Service]:
        record = self._catalog.records_by_key.get(key)
        if not record or is_reporter(record.service):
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
        namespace, topology = first_value(labels, (*own, *NAMESPACES)), self._catalog.topology
        if "://" in value:  # The end of a URL's path is no name.
            found = self._catalog.at_address(value, namespace)
            return [found] if found else ()
        for name, within in dict.fromkeys((Service(value), in_namespace(value), at_host(value))):
            if known := topology.resolve(Service(name, within or namespace)):
                return [known]
            same_name = topology.named(name) or self._variants.get(name, ())
            near = [each for each in same_name if each.namespace == (within or namespace)]
            # A container's namespace is its own. Any other may be that of an exporter.
            if near or (same_name and not (label == "container" and namespace)):
                return near or same_name
        return ()
