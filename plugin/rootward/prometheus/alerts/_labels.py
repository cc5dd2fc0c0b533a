"""The labels that name a component, and those that only say who reported on it."""

import re
from collections.abc import Collection, Mapping, Sequence

from rootward.prometheus.discovery import EXPORTED, first_value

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
_NODE_AGENT = re.compile(r"kubelet|cadvisor|node[-_]?exporter|kubernetes-nodes")
_REPORTER = re.compile(
    rf"{_NODE_AGENT.pattern}|kube-state-metrics|exporter|blackbox|pushgateway|telegraf|statsd"
    r"|o(tel|pentelemetry)-?col|grafana-agent|\balloy\b"
)
_EXPORTER_WORDS = re.compile(r"^prometheus[-_]|[-_]?exporter$")
# Whatever the job is called, these metrics are about something other than its target.
_OF_PODS, _OF_NODES = ("kube_pod_", "container_", "prober_"), ("kubelet_", "node_", "container_")
_OF_OTHERS = (*_OF_PODS, *_OF_NODES, "kube_")
# These are about the reporter itself.
_OWN_HEALTH = re.compile(
    r"up$|(scrape|process|go|promhttp|otelcol|alloy|kube_state_metrics|\w+_exporter)_"
)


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


def common_labels(label_sets: Sequence[Mapping[str, str]]) -> dict[str, str]:
    """The labels that have one value in all of the sets."""
    first, *others = label_sets or [{}]
    return {name: v for name, v in first.items() if all(each.get(name) == v for each in others)}


def is_reporter(name: str) -> bool:
    return bool(_REPORTER.search(name))


def without_exporter(job: str) -> str:
    """Such as `redis` for `prometheus-redis-exporter`."""
    return _EXPORTER_WORDS.sub("", job)


def reported_on(labels: Mapping[str, str]) -> str:
    """Such as `sidekiq` for the job `sidekiq-exporter`; empty if the job is no exporter's."""
    job = first_value(labels, _TARGET)
    return without_exporter(job) if job.endswith("exporter") and not _NODE_AGENT.search(job) else ""


def _is_reported(
    labels: Mapping[str, str], metrics: Sequence[str], serving: Collection[str]
) -> bool:
    names = [labels[each] for each in _TARGET if each in labels]
    if metrics and all(map(_OWN_HEALTH.match, metrics)):
        # An agent that does not answer speaks for its node.
        return bool(first_value(labels, NODES)) and any(map(_NODE_AGENT.search, names))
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
    if not (_NODE_AGENT.search(target) or any(each.startswith(_OF_NODES) for each in metrics)):
        own.add("instance")
        # kube-state-metrics names the node that it reports on, where others name their own.
        if not (is_known or "kube-state-metrics" in target):
            own.update(NODES)
    return own
