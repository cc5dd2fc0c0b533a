"""Looks labels up in the catalog by the conventions of Kubernetes and Prometheus."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

from rootward.model import Service
from rootward.model.alert import NODE_AGENT, is_reporter
from rootward.sources.prometheus.discovery.catalog import Catalog
from rootward.sources.prometheus.discovery.names import EXPORTED, at_host, first_value, in_namespace

_CONTROLLERS = ("deployment", "statefulset", "daemonset", "cronjob", "rollout")
WORKLOADS = (*_CONTROLLERS, "workload", "k8s_deployment_name")
OWNERS = ("replicaset", "job_name")
CLAIMS = ("persistentvolumeclaim", "k8s_persistentvolumeclaim_name")
# Objects that serve one workload, and are mostly named after it.
ACCESSORIES = (*CLAIMS, "horizontalpodautoscaler", "hpa", "poddisruptionbudget")
APPLICATIONS = ("service_name", "application", "app", "app_kubernetes_io_name", "container", "job")
PODS = ("pod", "k8s_pod_name", "kubernetes_pod_name", "pod_name")
NODES = ("node", "k8s_node_name", "kubernetes_node", "nodename")
NAMESPACES = ("namespace", "k8s_namespace_name", "kubernetes_namespace", "service_namespace")
NAMING = ("service", "instance", *WORKLOADS, *OWNERS, *ACCESSORIES, *APPLICATIONS, *PODS, *NODES)
# Their values may well equal a service's name, and still do not mean it.
NOT_NAMES = {
    *("alertname", "rulename", "grafana_folder", "alertgroup", "severity", "signal", "team"),
    *("ingress", "endpoint", "cluster", "env", "environment", "resourcequota", *NAMESPACES),
}

_TARGET = ("job", "service", "app", "app_kubernetes_io_name")
_EXPORTER_WORDS = re.compile(r"^prometheus[-_]|[-_]?exporter$")
# Whatever the job is called, these metrics are about something other than its target.
_OF_PODS, _OF_NODES = ("kube_pod_", "container_", "prober_"), ("kubelet_", "node_", "container_")
_OF_OTHERS = (*_OF_PODS, *_OF_NODES, "kube_")
# These are about the reporter itself.
_OWN_HEALTH = re.compile(
    r"up$|(scrape|process|go|promhttp|otelcol|alloy|kube_state_metrics|\w+_exporter)_"
)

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
        named = ((each, _VARIANT.fullmatch(each.name)) for each in catalog.topology.serving)
        for service, name in sorted((each, found[1]) for each, found in named if found):
            self._variants.setdefault(name, []).append(service)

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


def identifying_labels(
    given: Mapping[str, str], metrics: Sequence[str], serving: Collection[str] = ()
) -> dict[str, str]:
    """Without a reporter's labels, and with `exported_*` and dotted ones under plain names.

    A name in `serving` is no reporter's: an app may export invoices.
    """
    labels = {name.replace(".", "_"): value for name, value in given.items()}
    exported = {n.removeprefix(EXPORTED): v for n, v in labels.items() if n.startswith(EXPORTED)}
    if "job" in exported or _is_reported(labels, metrics, serving):
        dropped = _reporters_own(labels, metrics)
        labels = {name: value for name, value in labels.items() if name not in dropped}
    return labels | exported


def lasting_labels(labels: Mapping[str, str], metrics: Sequence[str]) -> dict[str, str]:
    """Without those that change when kube-state-metrics gets a new pod, while the object stays."""
    is_of_objects = metrics and all(re.match("kube_(?!state_metrics)", each) for each in metrics)
    own = _reporters_own(labels, metrics) & {"instance", *PODS} if is_of_objects else set()
    return {name: value for name, value in labels.items() if name not in own}


def common_labels(label_sets: Sequence[Mapping[str, str]]) -> dict[str, str]:
    """The labels that have one value in all of the sets."""
    first, *others = label_sets or [{}]
    return {name: v for name, v in first.items() if all(each.get(name) == v for each in others)}


def without_exporter(job: str) -> str:
    """Such as `redis` for `prometheus-redis-exporter`."""
    return _EXPORTER_WORDS.sub("", job)


def reported_on(labels: Mapping[str, str]) -> str:
    """Such as `sidekiq` for the job `sidekiq-exporter`; empty if the job is no exporter's."""
    job = first_value(labels, _TARGET)
    return without_exporter(job) if job.endswith("exporter") and not NODE_AGENT.search(job) else ""


def _is_reported(
    labels: Mapping[str, str], metrics: Sequence[str], serving: Collection[str]
) -> bool:
    names = [labels[each] for each in _TARGET if each in labels]
    if metrics and all(map(_OWN_HEALTH.match, metrics)):
        # An agent that does not answer speaks for its node.
        return bool(first_value(labels, NODES)) and any(map(NODE_AGENT.search, names))
    if any(each.startswith(_OF_OTHERS) for each in metrics):
        return True
    is_app = any(name in serving and is_reporter(name) for name in names)
    return not is_app and any(map(is_reporter, (*names, first_value(labels, PODS))))


def _reporters_own(labels: Mapping[str, str], metrics: Sequence[str]) -> set[str]:
    """The names of the labels that describe the reporter's scrape target."""
    reporters = {name for name in (*_TARGET, *PODS) if is_reporter(labels.get(name, ""))}
    own = {"job", *reporters.intersection(_TARGET)}
    is_known = any(each.startswith(_OF_OTHERS) for each in metrics)
    if is_known or EXPORTED + "job" in labels:
        own.update(_TARGET)
    is_about_pods = any(each.startswith(_OF_PODS) for each in metrics)
    if not is_about_pods and (is_known or EXPORTED + "job" in labels or reporters & {*PODS}):
        own.update((*PODS, "container"))
    target = " ".join(labels.get(name, "") for name in _TARGET)
    if not (NODE_AGENT.search(target) or any(each.startswith(_OF_NODES) for each in metrics)):
        own.add("instance")
        # kube-state-metrics names the node that it reports on, where others name their own.
        if not (is_known or "kube-state-metrics" in target):
            own.update(NODES)
    return own
