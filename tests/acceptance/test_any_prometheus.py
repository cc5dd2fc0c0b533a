"""Each preset and each kind of incident, from Prometheus and from VictoriaMetrics."""

import shutil
from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.demo.servers import alertmanager, free_port, running, write_yaml
from rootward.diagnosis import diagnose
from rootward.model import Alert, Kpi, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.cluster import FAULT, WEB_IS_SLOW, Cluster, plain_jobs
from tests.support.conventions import CONVENTIONS
from tests.support.history import History, answered, backfilled, victoria_metrics
from tests.support.rootward import eventually

WEB, CART, DB = (Service(name, "shop") for name in ("web", "cart", "db"))
CRASHING = (
    'max_over_time(kube_pod_container_status_waiting_reason{job="kube-state-metrics"}[5m]) >= 1'
)
RULES = [
    {"alert": "KubePodCrashLooping", "expr": CRASHING, "for": "15m", "labels": {"team": "web"}},
    {"alert": "WebIsSlow", "expr": WEB_IS_SLOW},
]
INCIDENTS = ("canary", "node", "dead", "crash_loop")
# Each scene has a week of its own.
END = {
    scene: 1_700_000_040 + 7 * 86400 * number
    for number, scene in enumerate([*CONVENTIONS, *INCIDENTS, "plain"])
}


@pytest.fixture(scope="module")
def histories():
    scenes = [Cluster(END[name], name).history for name in INCIDENTS]
    for name, (write, _) in CONVENTIONS.items():
        write(history := History.ending(END[name], seconds=600, every=60))
        scenes.append(history)
    return [*scenes, plain_jobs(END["plain"])]


@pytest.fixture(scope="module", params=["Prometheus", "VictoriaMetrics"])
def server(request, histories, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    rules = write_yaml(folder / "rules.yml", {"groups": [{"name": "all", "rules": RULES}]})
    if request.param == "Prometheus":
        with backfilled(folder, *histories, config={"rule_files": [str(rules)]}) as running_one:
            yield running_one
        return
    port = free_port()
    flags = [f"-vmalert.proxyURL=http://127.0.0.1:{port}"]
    with (
        victoria_metrics(folder, *histories, flags=flags) as store,
        vmalert(folder, store, rules, "-notifier.url=" + store.url, port=port),
    ):
        yield store


def vmalert(folder, store, rules, *flags, port=None):
    if not (binary := shutil.which("vmalert")):
        pytest.skip("vmalert is not installed")
    command = [binary, f"-datasource.url={store.url}", f"-rule={rules}", *flags]
    return running(
        "vmalert",
        lambda at: [*command, f"-httpListenAddr={at}"],
        folder,
        ready="/health",
        port=port,
    )


def collector(server):
    return Collector(PrometheusSettings(url=server.url, timeout="5m"))


def alert(scene, name="HighLatency", expression="", **labels):
    return Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": name, **labels},
        starts_at=datetime.fromtimestamp(END[scene] - 60, UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}),
    )


def examined(server, scene, *args, **labels):
    snapshot, report = investigate(collector(server), [alert(scene, *args, **labels)], END[scene])
    assert report == diagnose(snapshot)  # Or a saved case would not replay as it was reported.
    return snapshot, report


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_a_convention_is_found_and_read(server, convention):
    gives = CONVENTIONS[convention][1]
    named = "web" if "calls" in gives else "cart"
    snapshot = collector(server).collect([alert(convention, service=named)], END[convention])

    if "calls" in gives:
        assert snapshot.graph_source == convention.partition(" ")[0]
        assert snapshot.calls == ((WEB, CART),)
    callers = [None] * ("own" in gives) + [WEB] * ("call" in gives)
    for caller in callers:
        read = [snapshot.series[Kpi(CART, s, caller)][-1] for s in ("traffic", "errors", "latency")]
        assert read == pytest.approx([10, 0.2, 0.04])
    assert not [gap for gap in snapshot.gaps if gap.text.startswith("Could not")]


def test_a_bad_canary(server):
    snapshot, report = examined(server, "canary", "WebIsSlow", destination_workload="web")

    first = report.suspects[0]
    assert (report.verdict, first.service, first.namespace) == ("cause", "cart", "shop")
    assert first.slice == {"version": "v2", "pod": "cart-6b7c8d9f44-zzzzz"}
    assert "cart:v2" in first.change
    assert [(change.service, change.kind) for change in snapshot.changes] == [(CART, "rollout")]


@pytest.mark.parametrize("server", ["Prometheus"], indirect=True)
def test_both_rounds_take_at_most_30_queries(server):
    before = answered(server)
    examined(server, "canary", "WebIsSlow", destination_workload="web")

    assert 10 < answered(server) - before <= 30


def test_a_bad_node(server):
    snapshot, report = examined(server, "node", "WebIsSlow", destination_workload="web")

    assert (report.suspects[0].kind, report.suspects[0].slice) == ("node", {"node": "node-2"})
    assert snapshot.series[Kpi(Service("node-2"), "cpu")][-1] == pytest.approx(0.98, abs=0.02)
    assert Kpi(Service("node-2"), "cpu") in snapshot.series


def services_in(snapshot):
    return {kpi.service for kpi in snapshot.series if snapshot.kind(kpi.service) == "service"}


def test_an_alert_on_a_node_brings_in_what_runs_there(server):
    busy = '1 - avg by (instance) (rate(node_cpu_seconds_total{mode="idle"}[2m])) > 0.9'
    snapshot, report = examined(server, "node", "HostBusy", busy, instance="10.0.0.2:9100")

    assert snapshot.symptoms[0].kpi == Kpi(Service("node-2"), "cpu_alerted")
    assert services_in(snapshot) == {CART, DB}
    assert report.suspects[0].slice == {"node": "node-2"}


def test_a_dead_service(server):
    _, report = examined(server, "dead", "HighErrorRatio", destination_workload="web")

    assert (report.verdict, report.suspects[0].service) == ("cause", "db")


def crash_looping(pod):
    reporter = {"job": "kube-state-metrics", "service": "kube-state-metrics", "namespace": "ops"}
    subject = {"exported_pod": pod, "exported_namespace": "shop", "pod": "kube-state-metrics-0"}
    return alert(
        "crash_loop", "KubePodCrashLooping", cluster="eu", team="web", **reporter, **subject
    )


def test_a_pod_alert_with_an_external_label_that_waited_a_quarter_of_an_hour(server):
    end = END["crash_loop"]
    snapshot, report = investigate(collector(server), [crash_looping("cart-5d8f7c9b6d-bbbbb")], end)

    (symptom,) = snapshot.symptoms
    assert (symptom.service, symptom.lookback) == (CART, 20 * 60)
    assert snapshot.series[symptom.kpi][[0, -1]].tolist() == [0, 1]
    assert services_in(snapshot) == {CART, DB}
    assert {change.kind for change in snapshot.changes} == {"oom_kill"}
    first = report.suspects[0]
    assert first.service == "cart"
    assert first.onset.timestamp() < end - 15 * 60


def test_thousands_of_alerts_take_no_more_queries(server):
    alerts = [crash_looping(f"cart-5d8f7c9b6d-{number:05}") for number in range(2000)]
    one, all_ = (
        collector(server).collect(some, END["crash_loop"]) for some in (alerts[:1], alerts)
    )

    assert len(all_.queries) == len(one.queries)
    assert {symptom.service for symptom in all_.symptoms} == {CART}


def test_plain_jobs_and_instances_are_ranked(server):
    _, report = examined(server, "plain", job="web", instance="a:80")

    first = report.suspects[0]
    assert (first.service, first.slice, report.graph.source) == ("db", {"pod": "b:82"}, "none")
    (gap,) = [gap for gap in report.gaps if "call" in gap]
    assert gap.startswith("The call graph is missing")
    history = collector(server).fleet_history(END["plain"])
    assert {kpi.service.name for kpi in history.series} == {"web", "mail", "db"}


def test_an_alert_without_labels_is_about_what_its_rule_sums_up(server):
    snapshot, _ = examined(server, "plain", "FewOrders", "sum(orders_open) < 5")

    (symptom,) = snapshot.symptoms
    assert (symptom.service, symptom.falls) == (Service("web"), True)
    assert snapshot.series[symptom.kpi][[0, -1]].tolist() == [50, 1]


def test_an_alert_from_vmalert(tmp_path):
    """Its link holds no expression, so the rule is found through VictoriaMetrics."""
    now, port = np.floor(datetime.now(UTC).timestamp()), free_port()
    rules = write_yaml(tmp_path / "rules.yml", {"groups": [{"name": "all", "rules": RULES}]})
    proxy = [f"-vmalert.proxyURL=http://127.0.0.1:{port}"]
    routing = {"route": {"receiver": "none"}, "receivers": [{"name": "none"}]}
    with (
        victoria_metrics(tmp_path, Cluster(now, "canary").history, flags=proxy) as store,
        alertmanager(tmp_path, routing) as manager,
    ):
        flags = (f"-notifier.url={manager.url}", "-evaluationInterval=1s", "-external.label=dc=eu")
        with vmalert(tmp_path, store, rules, *flags, port=port):
            (sent,) = eventually(lambda: manager.get("/api/v2/alerts").json(), "the alert")
            fired = Alert(
                fingerprint=sent["fingerprint"],
                status="firing",
                labels=sent["labels"],
                starts_at=sent["startsAt"],
                generator_url=sent["generatorURL"],
            )
            snapshot, report = investigate(collector(store), [fired], now)

    first = report.suspects[0]
    assert "istio_request_duration_milliseconds_sum" in snapshot.symptoms[0].query
    assert (first.service, first.slice["version"]) == ("cart", "v2")
    assert first.onset.timestamp() == pytest.approx(now - FAULT, abs=150)
