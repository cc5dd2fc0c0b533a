"""What a Kubernetes cluster's metrics lack, with the kube-prometheus-stack values that add it."""

from collections.abc import Iterator

from rootward.integration import SetupCheck
from rootward.sources.prometheus.collector import Overview

# Each row has the metrics of which one will do, what is lost without them, and the values.
_NEEDED = (
    (
        ("kube_pod_info",),
        "kube-state-metrics, so rollouts, limits and the states of pods are unknown",
        "kubeStateMetrics: {enabled: true}",
    ),
    (
        ("container_cpu_usage_seconds_total",),
        "cAdvisor metrics, so the CPU and memory of pods are unknown",
        "kubelet: {enabled: true, serviceMonitor: {cAdvisor: true}}",
    ),
    (
        ("node_cpu_seconds_total",),
        "node_exporter, so a node that is short of CPU or memory is not seen",
        "nodeExporter: {enabled: true}",
    ),
    (
        ("kube_endpoint_address", "kube_endpointslice_endpoints"),
        "endpoints, so a Service without a ServiceMonitor is not tied to its workload",
        "kube-state-metrics: {collectors: [endpoints, and those that it has now]}",
    ),
)
_ZONES = 'kube-state-metrics: {metricLabelsAllowlist: ["nodes=[topology.kubernetes.io/zone]"]}'
_MONITORS = (
    "prometheus: {prometheusSpec: {serviceMonitorSelectorNilUsesHelmValues: false,"
    " podMonitorSelectorNilUsesHelmValues: false}}"
)


def check_chart(overview: Overview) -> Iterator[SetupCheck]:
    """Nothing outside Kubernetes."""
    if overview.metrics.isdisjoint(("kube_pod_info", "kubelet_running_pods")):
        return
    lacking = [row[1:] for row in _NEEDED if overview.metrics.isdisjoint(row[0])]
    if overview.nodes[1:] and not overview.zones:
        lacking.append(("zones of the nodes, so trouble in one zone is not named as such", _ZONES))
    if not overview.has_requests:
        text = "requests of your apps. The chart reads only the monitors with its own release label"
        lacking.append((text, _MONITORS))
    for text, values in lacking:
        fix = f"Add to the values of kube-prometheus-stack: {values}"
        yield SetupCheck("kubernetes", "warning", f"Prometheus has no {text}.", fix)
