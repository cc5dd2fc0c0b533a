"""Alerts that the presets' series and graph do not cover, against a real Prometheus."""

from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.diagnosis import diagnose
from rootward.model import Alert, Kpi, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled

END = 1_700_000_040
LATER, LATEST = END + 7 * 86400, END + 14 * 86400
LONG = "a-deployment-with-a-name-so-long-that-pods-are-cut-off"
# Each with its owner's kind and name, and the workload that it belongs to.
PODS = {
    "db-0": ("StatefulSet", "db", "db"),
    "backup-28333333-x2x7q": ("Job", "backup-28333333", "backup"),
    "proxy-https-x2x7q": ("DaemonSet", "proxy-https", "proxy-https"),
    f"{LONG}-5d8x2x7q": ("ReplicaSet", f"{LONG}-5d8f7c9b6d", LONG),
    "etcd-n1": ("Node", "n1", "etcd-n1"),
    "debug": ("<none>", "<none>", "debug"),
}
PAYING_IS_SLOW = (
    'rate(http_request_duration_seconds_sum{job="site",route="/pay"}[2m]) / '
    'rate(http_request_duration_seconds_count{job="site",route="/pay"}[2m]) > 0.5'
)


def shop():
    """A traced db is slow. An untraced site waits on it, in a route that few ask for."""
    history, rng = History.ending(END, seconds=5400, every=60), np.random.default_rng(0)
    noise, slow = rng.lognormal(0, 0.03, (4, len(history.times))), history.switch(END - 420, 0, 1)
    history.traced_call("user", "api", latency=0.1 * noise[0])
    history.traced_call("user", "lonely")
    history.traced_call("api", "mail")
    history.traced_call("batch", "db", latency=0.02 * noise[1] + slow)
    for route, traffic, latency in (
        ("/", 1000, 0.05 * noise[2]),
        ("/pay", 1, 0.05 * noise[3] + slow),
    ):
        labels = {"job": "site", "route": route}
        history.durations("http_request_duration_seconds", labels, traffic, latency)
    return history


def many_nodes():
    history = History.ending(LATER, seconds=600, every=60)
    for number in range(41):
        history.gauge("up", {"job": "web", "instance": f"host{number}:80"}, 1)
        idle = {"instance": f"host{number}:9100", "mode": "idle"}
        history.counter("node_cpu_seconds_total", idle, 0.5)
    return history


def pods():
    history = History.ending(LATEST, seconds=600, every=60)
    history.counter("http_requests_total", {"job": "web", "namespace": "shop"}, 10)
    for namespace, cores in (("shop", 0.5), ("staging", 9)):
        for pod, (kind, owner, _) in PODS.items():
            labels = {"namespace": namespace, "pod": pod}
            history.gauge("kube_pod_owner", labels | {"owner_kind": kind, "owner_name": owner}, 1)
            history.counter("container_cpu_usage_seconds_total", labels | {"container": "a"}, cores)
    return history


@pytest.fixture(scope="module")
def collector(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("prometheus"), shop(), many_nodes(), pods()) as server:
        yield Collector(PrometheusSettings(url=server.url, timeout="5m"))


def examined(collector, expression="", at=END, **labels):
    alert = Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": "Slow", **labels},
        starts_at=datetime.fromtimestamp(at - 60, UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}),
    )
    return investigate(collector, [alert], at).snapshot


def test_a_rule_on_one_route_keeps_the_symptom_that_the_mean_hides(collector):
    snapshot = examined(collector, PAYING_IS_SLOW, job="site", route="/pay")

    (symptom,) = snapshot.symptoms
    assert symptom.kpi == Kpi(Service("site"), "latency_alerted")
    assert snapshot.signal(symptom.signal).unit == "seconds"
    assert snapshot.series[symptom.kpi][-1] == pytest.approx(1.05, abs=0.01)
    assert snapshot.series[Kpi(Service("site"), "latency")][-1] < 0.06


def test_a_service_that_the_graph_lacks_is_examined_with_its_neighbours(collector):
    report = diagnose(examined(collector, PAYING_IS_SLOW, job="site", route="/pay"))

    assert report.suspects[0].service == "db"
    assert [gap for gap in report.gaps if "graph" in gap] == [
        "The call graph lacks site, so any service nearby might be the cause."
    ]


@pytest.mark.parametrize("service", ["mail", "lonely"])
def test_a_traced_service_that_calls_nobody_misses_no_graph(collector, service):
    snapshot = examined(collector, service=service)

    assert service in {kpi.service.name for kpi in snapshot.series}
    assert not [gap for gap in diagnose(snapshot).gaps if "graph" in gap]


def test_the_cap_on_a_rules_series_is_a_gap(collector):
    snapshot = examined(collector, "a > 1 or b > 1 or c > 1 or d > 1 or e > 1", service="mail")

    assert "Only the first 4 series of the rule Slow were read." in [g.text for g in snapshot.gaps]


def test_the_cap_on_nodes_is_a_gap(collector):
    snapshot = examined(collector, at=LATER, job="web")

    assert len({k.service for k in snapshot.series if snapshot.kind(k.service) == "node"}) == 40
    assert snapshot.gaps[-1].text.startswith("Of 41 nodes, the nearest 40 were read")


@pytest.mark.parametrize("pod", PODS)
def test_every_kind_of_pod_has_its_resources(collector, pod):
    snapshot = examined(collector, at=LATEST, pod=pod, namespace="shop")

    workload = Service(PODS[pod][2], "shop")
    assert snapshot.symptoms[0].service == workload
    assert snapshot.series[Kpi(workload, "cpu")][-1] == pytest.approx(0.5)


def test_an_alert_without_a_namespace_gets_the_neighbours_of_its_service(collector):
    snapshot = examined(collector, at=LATEST, job="web")

    assert Kpi(Service("db", "shop"), "cpu") in snapshot.series
    assert {kpi.service.namespace for kpi in snapshot.series} == {"shop"}
