"""Which service or node an alert is about."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rootward.model import Service
from rootward.prometheus.incident._complaints import Complaint
from rootward.prometheus.survey import EXPORTED, Atlas, at_host, first_value, in_namespace

_CONTROLLERS = ("deployment", "statefulset", "daemonset", "cronjob", "rollout")
_WORKLOADS = (*_CONTROLLERS, "workload", "horizontalpodautoscaler", "k8s_deployment_name")
_APPLICATIONS = ("service_name", "application", "app", "app_kubernetes_io_name", "container", "job")
_PODS = ("pod", "k8s_pod_name", "kubernetes_pod_name", "pod_name")
_NODES = ("node", "k8s_node_name", "kubernetes_node", "nodename")
_NAMESPACES = ("namespace", "k8s_namespace_name", "kubernetes_namespace", "service_namespace")
_NOT_NAMES = {"alertname", "severity", "signal", "team", *_NAMESPACES}
# These report on others, so the labels that they were scraped under say nothing of the subject.
_REPORTER = re.compile(r"kube-state-metrics|kubelet|cadvisor|node[-_]?exporter|kubernetes-nodes")
_REPORTERS_OWN = ("job", "service", "app", "app_kubernetes_io_name")
# How the workloads behind one Kubernetes Service are often told apart.
_VARIANT = re.compile(r"(.+)-(?:v\d+|canary|primary|stable|blue|green)")


class Alerted(NamedTuple):
    """`known` has several services if the alert leaves open which it means, and none for a node.

    `subject` is what its series goes under: if nothing known, then a name from its labels.
    """

    subject: Service
    known: Sequence[Service] = ()
    node: str | None = None


class Subjects:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        # By label that names a service in some preset, the labels of its namespace.
        self._namers: dict[str, tuple[str, ...]] = {}
        self._machines: set[str] = set()
        for feed, members in atlas.members.items():
            if feed.source.node and feed.subject.label == "instance":
                self._machines.update(*members.values())
            elif not feed.preset.supplement:
                self._namers.setdefault(feed.subject.label, feed.subject.namespaces)
        self._variants: dict[str, list[Service]] = {}
        for service in sorted(atlas.topology.serving):
            if variant := _VARIANT.fullmatch(service.name):
                self._variants.setdefault(variant[1], []).append(service)

    def of(self, complaint: Complaint) -> Alerted:
        labels = subject_labels(complaint)
        if labels.get("instance") in self._machines:
            return _node(self._atlas.inventory.node(labels["instance"]))
        likely = [found for found in self._likely(labels) if found]
        # A target's own labels may name its metrics endpoint, where the pod names the workload.
        serving = [found for found in likely if found[0] in self._atlas.topology.serving]
        workload = self._workload(labels)
        if not likely and not workload and (node := self._node_in(labels)):
            return _node(node)
        others = (self._named(labels, label) for label in sorted(labels.keys() - _NOT_NAMES))
        if known := next(iter(serving or likely), None) or next(filter(None, others), None):
            return Alerted(known[0], known)
        name = first_value(labels, ("service", *_APPLICATIONS, "instance", "alertname"))
        return Alerted(workload or Service(name or "alert", first_value(labels, _NAMESPACES)))

    def _likely(self, labels: Mapping[str, str]) -> Iterator[Sequence[Service]]:
        own = (label for label in self._namers if label not in (*_APPLICATIONS, *_WORKLOADS))
        for label in ("service", *own):
            yield self._named(labels, label)
        if workload := self._workload(labels):
            pod = first_value(labels, _PODS)
            yield self._exactly(workload) or self._replica(pod, workload.namespace)
        for label in _APPLICATIONS:
            yield self._named(labels, label)
        if not first_value(labels, _NODES):
            yield self._replica(labels.get("instance", ""), first_value(labels, _NAMESPACES))

    def _workload(self, labels: Mapping[str, str]) -> Service | None:
        namespace = first_value(labels, _NAMESPACES)
        if name := first_value(labels, _WORKLOADS):
            return Service(name, namespace)
        if owner := first_value(labels, ("replicaset", "job_name")):
            return Service(re.sub(r"-(\d{8,}|[b-df-hj-np-tv-xz24-9]{6,10})$", "", owner), namespace)
        pod = first_value(labels, _PODS)
        return self._atlas.inventory.workload(pod, namespace) if pod else None

    def _exactly(self, service: Service) -> Sequence[Service]:
        if known := self._atlas.topology.resolve(service):
            return [known]
        return () if service.namespace else self._atlas.topology.named(service.name)

    def _replica(self, key: str, namespace: str) -> Sequence[Service]:
        replica = self._atlas.replicas.get(key)
        if not replica or _REPORTER.search(replica.service):
            return ()
        service = self._atlas.service_of(replica)
        is_meant = not namespace or replica.namespace in ("", namespace)
        return [service] if service and is_meant else ()

    def _named(self, labels: Mapping[str, str], label: str) -> Sequence[Service]:
        if not (value := labels.get(label)):
            return ()
        own = (*self._namers.get(label, ()), f"{label}_namespace", "destination_service_namespace")
        namespace = first_value(labels, (*own, *_NAMESPACES))
        for name, within in dict.fromkeys((Service(value), in_namespace(value), at_host(value))):
            if known := self._atlas.topology.resolve(Service(name, within or namespace)):
                return [known]
            namesakes = self._atlas.topology.named(name) or self._variants.get(name, ())
            near = [each for each in namesakes if each.namespace == (within or namespace)]
            # A container's namespace is its own. Any other may be that of an exporter.
            if near or (namesakes and not (label == "container" and namespace)):
                return near or namesakes
        return ()

    def _node_in(self, labels: Mapping[str, str]) -> str | None:
        if name := first_value(labels, _NODES):
            return self._atlas.inventory.node(name)
        node = self._atlas.inventory.node(labels.get("instance", ""))
        return node if node in self._atlas.tenants else None


def subject_labels(complaint: Complaint) -> dict[str, str]:
    """The alert's labels and those that its rule selects by, without a reporter's own."""
    watch = next(iter(complaint.derivation.watches), None)
    given = {**(watch.selects if watch else {}), **complaint.alert.labels}
    metrics, labels = watch.metrics if watch else [], dict(given)
    if metrics != ["up"] or first_value(labels, _NODES):
        is_about_pods = any(each.startswith(("kube_pod_", "container_")) for each in metrics)
        own = _REPORTERS_OWN if is_about_pods else (*_REPORTERS_OWN, "pod", "container")
        if any(_REPORTER.search(labels.get(name, "")) for name in own):
            labels = {n: v for n, v in labels.items() if not (n in own and _REPORTER.search(v))}
            if not _REPORTER.search(given.get("job", "")):
                labels.pop("job", None)  # One that many targets share.
        if any("kube-state-metrics" in given.get(name, "") for name in _REPORTERS_OWN):
            labels.pop("instance", None)
    if EXPORTED + "job" in given:
        labels = {n: v for n, v in labels.items() if n not in (*_REPORTERS_OWN, *_PODS)}
    labels |= {n.removeprefix(EXPORTED): v for n, v in given.items() if n.startswith(EXPORTED)}
    return labels | {name.replace(".", "_"): value for name, value in labels.items()}


def namespace_in(complaint: Complaint) -> str:
    return first_value(subject_labels(complaint), _NAMESPACES)


def _node(name: str) -> Alerted:
    return Alerted(Service(name), node=name)
