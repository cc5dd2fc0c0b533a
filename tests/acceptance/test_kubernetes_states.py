"""Kubernetes' state alerts, from the labels that a real Prometheus gives them to the report."""

from datetime import UTC, datetime
from urllib.parse import quote

import numpy as np
import pytest
import yaml

from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import backfilled
from tests.support.store import STATE, Store, pod_of

STATES, CRASHING, DEAD = (1_700_000_040 + week * 7 * 86400 for week in range(3))
SECONDS = 1080
WAITING = "kube_pod_container_status_waiting_reason"
KUBELET = {"job": "kubelet", "metrics_path": "/metrics", "namespace": "shop", "service": "kubelet"}
KUBELET |= {"node": "node-1", "instance": "10.0.0.1:10250"}
# kube-state-metrics's own pod, on the series of objects that are no pods.
REPORTER = STATE | {"pod": "kube-state-metrics-0", "container": "kube-rbac-proxy-main"}


def of_pod(service, **more):
    return STATE | {"pod": pod_of(service), "container": "main"} | more


def replicas(store, service):
    labels = REPORTER | {"deployment": service}
    store.history.gauge("kube_deployment_spec_replicas", labels, 3)
    store.history.gauge("kube_deployment_status_replicas_updated", labels, 3)
    store.history.gauge("kube_deployment_status_replicas_available", labels, 3 - store.fault)


def states():
    """Many objects are in a bad state, and no request suffers."""
    store = Store(STATES, seconds=SECONDS)
    gauge, fault = store.history.gauge, store.fault
    gauge(WAITING, of_pod("stock", reason="ImagePullBackOff"), store.flag)
    gauge("kube_pod_status_phase", of_pod("index", phase="Pending"), fault)
    gauge("kube_pod_status_phase", of_pod("search", phase="Pending"), 0)
    gauge("kube_pod_owner", of_pod("index", owner_kind="ReplicaSet", owner_name="index-5d"), 1)
    replicas(store, "billing")
    stuck = {"deployment": "search", "condition": "Progressing", "status": "false"}
    gauge("kube_deployment_status_condition", REPORTER | stuck, fault)
    job = {"job_name": "backup-28333333", "condition": "true"}
    gauge("kube_job_failed", REPORTER | job, store.flag)
    claim = {"persistentvolumeclaim": "books"}
    gauge("kube_pod_spec_volumes_persistentvolumeclaims_info", of_pod("ledger", **claim), 1)
    used = np.linspace(95.3, 97.3, len(fault))
    for name, value in (("capacity", 100), ("used", used), ("available", 100 - used)):
        gauge(f"kubelet_volume_stats_{name}_bytes", KUBELET | claim, value)
    for node, condition, value in (
        ("node-8", "Ready", 1 - fault),
        ("node-9", "DiskPressure", fault),
    ):
        labels = REPORTER | {"node": node}
        gauge("kube_node_spec_unschedulable", labels, 0)
        labels |= {"condition": condition, "status": "true"}
        gauge("kube_node_status_condition", labels, value)
    return store.history


def crashing():
    """A new release of billing is killed again and again for its memory."""
    store = Store(CRASHING, seconds=SECONDS)
    gauge, status = store.history.gauge, "kube_pod_container_status"
    new = of_pod("billing", pod="billing-6b7c8d9f44-zzzzz")
    born = store.history.switch(CRASHING - SECONDS - 120, np.nan, 1)
    gauge("kube_pod_container_info", of_pod("billing", image="billing:1"), 1)
    gauge("kube_pod_container_info", new | {"image": "billing:2"}, born)
    gauge(f"{status}_restarts_total", new, np.ceil(np.cumsum(store.fault) / 3) * born)
    gauge(f"{status}_last_terminated_reason", new | {"reason": "OOMKilled"}, store.flag)
    gauge(WAITING, new | {"reason": "CrashLoopBackOff"}, store.flag)
    return store.history


def unready_for_a_dependency():
    store = Store(DEAD, dead="stock", seconds=SECONDS)
    replicas(store, "orders")
    return store.history


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    histories = states(), crashing(), unready_for_a_dependency()
    with backfilled(tmp_path_factory.mktemp("states"), *histories) as running:
        yield running


@pytest.fixture(scope="module")
def reported(server):
    """The report on the one alert that a rule raises."""
    collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))

    def diagnose(rule, at):
        [fired] = server.get("/api/v1/query", query=rule, time=at).json()["data"]["result"]
        alert = Alert(
            fingerprint="0",
            status="firing",
            labels={name: v for name, v in fired["metric"].items() if name != "__name__"},
            starts_at=datetime.fromtimestamp(at - 60, UTC),
            generator_url=f"/graph?g0.expr={quote(rule)}",
        )
        return investigate(collector, [alert], at).report

    return diagnose


def blamed(report):
    """The sure cause and its mechanism."""
    assert report.verdict == "cause", report.summary
    first = report.suspects[0]
    assert first.advice
    return first.slice["node"] if first.kind == "node" else first.service, first.mechanism


def test_a_state_that_is_summed_over_workloads_is_pinned_on_none(reported):
    report = reported("sum by (namespace) (kube_pod_status_phase) > 0", STATES)

    assert not report.suspects


SPEC, AVAILABLE = "kube_deployment_spec_replicas", "kube_deployment_status_replicas_available"
CAPACITY = "kubelet_volume_stats_capacity_bytes"
RESTARTS = "kube_pod_container_status_restarts_total"
OOM_KILLED = 'kube_pod_container_status_last_terminated_reason{reason="OOMKilled"}'


@pytest.mark.parametrize(
    ("rule", "at", "cause"),
    [
        (f"max_over_time({WAITING}[5m]) >= 1", CRASHING, ("billing", "oom")),
        (f"increase({RESTARTS}[10m]) > 2", CRASHING, ("billing", "oom")),
        (f"{OOM_KILLED} == 1", CRASHING, ("billing", "oom")),
        (f"{WAITING} > 0", STATES, ("stock", "image_pull")),
        ("sum by (namespace, pod) (kube_pod_status_phase) > 0", STATES, ("index", "not_ready")),
        (f"{SPEC} != {AVAILABLE}", STATES, ("billing", "not_ready")),
        (f"{SPEC} - {AVAILABLE} > 0", STATES, ("billing", "not_ready")),
        (f"{AVAILABLE} / {SPEC} < 0.9", DEAD, ("stock", "down")),
        ("kube_job_failed > 0", STATES, ("backup", "job_failed")),
        (
            f"100 * kubelet_volume_stats_used_bytes / {CAPACITY} > 97",
            STATES,
            ("ledger", "disk_full"),
        ),
        ('kube_node_status_condition{condition="Ready"} == 0', STATES, ("node-8", "down")),
    ],
)
def test_a_state_has_its_meaning_however_the_rule_is_written(reported, rule, at, cause):
    assert blamed(reported(rule, at)) == cause


@pytest.mark.parametrize(
    ("name", "at", "cause"),
    [
        ("KubePodCrashLooping", CRASHING, ("billing", "oom")),
        ("KubeContainerWaiting", STATES, ("stock", "image_pull")),
        ("KubePodNotReady", STATES, ("index", "not_ready")),
        ("KubeDeploymentReplicasMismatch", STATES, ("billing", "not_ready")),
        ("KubeDeploymentReplicasMismatch", DEAD, ("stock", "down")),
        ("KubeDeploymentRolloutStuck", STATES, ("search", "bad_release")),
        ("KubeJobFailed", STATES, ("backup", "job_failed")),
        ("KubePersistentVolumeFillingUp", STATES, ("ledger", "disk_full")),
        ("KubeNodeNotReady", STATES, ("node-8", "down")),
        ("KubeNodePressure", STATES, ("node-9", "disk_full")),
    ],
)
def test_the_rules_of_kube_prometheus(reported, published_rules, name, at, cause):
    assert blamed(reported(published_rules[name], at)) == cause


@pytest.fixture(scope="module")
def published_rules(reference_data):
    """By name, the expression of the first rule that has it."""
    file = reference_data / "rules" / "kube-prometheus-kubernetesControlPlane.yaml"
    groups = yaml.safe_load(file.read_text())["spec"]["groups"]
    rules = [rule for group in groups for rule in group["rules"] if "alert" in rule]
    return {rule["alert"]: rule["expr"] for rule in reversed(rules)}
