"""What a real Prometheus with the output of real exporters yields: components, edges, alerts."""

from dataclasses import astuple
from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.demo.servers import write_yaml
from rootward.model import Alert, Edge, GapKind, Kpi, OtherAlert, Service, Slice
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.doctor.account import account_of
from rootward.sources.prometheus.doctor.coverage import CoverageCollector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled, victoria_metrics
from tests.support.scrapes import scrape

END = 1_700_000_000
SHARED_END, LONG_END = END + 7 * 86400, END + 14 * 86400
FAULT = END - 30
URL = "https://api.payments.example/health"
SEARCH, CATALOG, ORDERS, MAILER = map(Service, ("search", "catalog", "orders-api", "mailer"))
POSTGRES, MYSQL, CACHE, BROKER = map(Service, ("postgres", "mysql", "fares-cache", "broker"))
PROXY, GATEWAY, PAYMENTS = map(Service, ("edge", "be_gateway", "api.payments.example"))
NODE, SPOOL = Service("db-2"), Service("/var/spool on db-2")
RESTARTS = [END - 70, END - 50, END - 30, END - 10]
RULES = {
    "Slow": "rate(http_request_duration_seconds_sum[15s]) > 1",
    "InstanceDown": "up == 0",
    "ProbeFailed": "probe_success == 0",
    "Backlog": "rabbitmq_queue_messages_ready > 8",
    "Crowded": "sum by (job) (pg_stat_activity_count) > 80",
    "DiskFull": "node_filesystem_avail_bytes / node_filesystem_size_bytes < 0.1",
}


def app(history, job, instance):
    labels = {"job": job, "instance": instance}
    history.gauge("up", labels, 1)
    history.durations("http_request_duration_seconds", labels, 10, 0.1)


def active(history, name, labels, since, until=np.inf):
    for state, start, end in (("pending", since, since + 6), ("firing", since + 6, until)):
        is_on = (history.times >= start) & (history.times < end)
        state_labels = {"alertname": name, "alertstate": state} | labels
        history.gauge("ALERTS", state_labels, np.where(is_on, 1, np.nan))


def one_machine():
    history = History.ending(END, seconds=300, every=2)
    for port, job in enumerate(("search", "search", "catalog", "orders-api"), 8000):
        app(history, job, f"127.0.0.1:{port}")
    for name, job, port, then in (
        ("haproxy", "edge", 8404, None),
        ("postgres-0.19", "postgres-exporter", 9187, "postgres-0.19-locked"),
        ("mysql", "mysql", 9104, "mysql-exhausted"),
        ("redis", "fares-cache", 9121, "redis-evicting"),
        ("rabbitmq", "broker", 15692, "rabbitmq-slow-consumer"),
        ("worker", "mailer", 8100, None),
        ("node", "machines", 9100, None),
    ):
        scrape(history, name, job, f"localhost:{port}", then=then, at=FAULT)
    history.counter("http_requests_total", {"job": "mysql", "instance": "localhost:9104"}, 77)
    scrape(history, "blackbox", "probes", URL, then="blackbox-down", at=FAULT)
    scrape(history, "blackbox", "probes", "https://api.payments.example/other")
    scrape(history, "blackbox", "probes", "http://localhost:8002/health")
    scrape(history, "blackbox", "probes", "127.0.0.1:25")
    for job, port in (("prometheus", 9090), ("smtp-exporter", 9154)):
        scrape(history, "worker", job, f"localhost:{port}")
    for mountpoint, fstype, readonly in (
        ("/run/lock", "tmpfs", 0),
        ("/data", "tmpfs", 0),
        ("/media/image", "ext4", 1),
        ("/merged", "overlay", 0),
    ):
        mount = {"job": "machines", "instance": "localhost:9100"}
        mount |= {"mountpoint": mountpoint, "fstype": fstype}
        for metric, value in (("size_bytes", 100), ("avail_bytes", 75), ("readonly", readonly)):
            history.gauge(f"node_filesystem_{metric}", mount, value)

    looping = {"job": "catalog", "instance": "127.0.0.1:8002"}
    starts = np.array([END - 290, *RESTARTS])
    started = starts[np.searchsorted(starts[1:], history.times, side="right")]
    history.gauge("process_start_time_seconds", looping, started)
    history.gauge("process_cpu_seconds_total", looping, 1 + (history.times - started) / 10)

    active(history, "Slow", {"job": "search"}, END - 10)
    active(history, "Slow", {"job": "catalog"}, END - 4)
    active(history, "Backlog", {"job": "broker", "queue": "confirmations"}, END - 20)
    active(history, "DiskFull", {"instance": "localhost:9100", "mountpoint": "/var/spool"}, 0)
    active(history, "InstanceDown", {"job": "mysql", "instance": "localhost:9104"}, END - 20)
    active(history, "Crowded", {"job": "postgres-exporter"}, END - 8)
    active(history, "Watchdog", {}, 0)
    return history


def one_job_for_all_exporters():
    history = History.ending(SHARED_END, seconds=300, every=15)
    app(history, "web", "web-1:8000")
    scrape(history, "postgres-0.11", "infra", "db-2:9187")
    scrape(history, "redis", "infra", "db-2:9121", then="redis-stopped", at=SHARED_END - 60)
    scrape(history, "rabbitmq-aggregated", "rabbitmq", "mq-1:15692")
    scrape(history, "node", "node", "db-2:9100")
    for metric, labels, value in (
        ("haproxy_up", {}, 1),
        ("haproxy_server_up", {"backend": "web_backend", "server": "a"}, 1),
        ("haproxy_server_up", {"backend": "web_backend", "server": "b"}, 0),
    ):
        history.gauge(metric, labels | {"job": "haproxy-exporter", "instance": "lb:9101"}, value)
    for number in range(12):
        mount = {"job": "node", "instance": "db-2:9100", "mountpoint": f"/mnt/{number}"}
        for metric, value in (("size_bytes", 100), ("avail_bytes", 50 + number), ("readonly", 0)):
            history.gauge(f"node_filesystem_{metric}", mount, value)
    pod = {"namespace": "shop", "pod": "cart-0", "container": "cart"}
    history.counter("container_cpu_usage_seconds_total", pod, 0.4)
    for metric, value in (
        ("container_memory_working_set_bytes", 1e8),
        ("container_spec_memory_limit_bytes", 2e8),
        ("container_spec_cpu_quota", 50_000),
        ("container_spec_cpu_period", 100_000),
    ):
        history.gauge(metric, pod, value)
    restarts = np.searchsorted(SHARED_END - np.array([90, 60, 45]), history.times, side="right")
    history.gauge("kube_pod_container_status_restarts_total", pod, 5 + restarts)
    return history


@pytest.fixture(scope="module")
def histories():
    app(hour := History.ending(LONG_END, seconds=3600, every=2), "web", "web-1:8000")
    return one_machine(), one_job_for_all_exporters(), hour


@pytest.fixture(scope="module")
def server(histories, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dependencies")
    rules = [{"alert": name, "expr": expression, "for": "6s"} for name, expression in RULES.items()]
    file = write_yaml(folder / "rules.yml", {"groups": [{"name": "all", "rules": rules}]})
    with backfilled(folder, *histories, config={"rule_files": [str(file)]}) as running:
        yield running


@pytest.fixture(scope="module")
def collector(server):
    return Collector(PrometheusSettings(url=server.url, timeout="5m"))


def alert(name, expression=None, end=END, **labels):
    return Alert(
        fingerprint=name,
        status="firing",
        labels={"alertname": name, **labels},
        starts_at=datetime.fromtimestamp(end - 4, UTC),
        generator_url="/graph?" + urlencode({"g0.expr": expression}) if expression else "",
    )


@pytest.fixture(scope="module")
def first_pass(collector):
    return collector.first_pass([alert("Slow", job="search", region="eu")], END)


@pytest.fixture(scope="module")
def snapshot(first_pass):
    return first_pass.snapshot


def test_each_dependency_is_a_component_and_no_exporter_is(snapshot):
    kinds = {kpi.service.name: snapshot.kind(kpi.service) for kpi in snapshot.series}

    assert kinds == {
        **dict.fromkeys(["search", "catalog", "orders-api", "mailer", "be_gateway"], "service"),
        **dict.fromkeys(["postgres", "mysql"], "database"),
        **dict.fromkeys(["api.payments.example", "localhost:25"], "external"),
        **dict.fromkeys(["/ on db-2", "/var/spool on db-2", "/data on db-2"], "disk"),
        "edge": "proxy",
        "fares-cache": "cache",
        "broker": "queue",
        "db-2": "node",
    }
    assert snapshot.components[SPOOL].place == {"node": "db-2", "mountpoint": "/var/spool"}
    assert snapshot.components[PAYMENTS].place == {"target": URL}
    assert not snapshot.has_gap(GapKind.FAILED)
    assert not snapshot.has_gap(GapKind.UNANSWERED)
    assert not [gap for gap in snapshot.gaps if "postgres" in gap.text or "edge" in gap.text]
    assert Kpi(MYSQL, "cpu") not in snapshot.series


@pytest.mark.parametrize(
    ("kpi", "last", "limit"),
    [
        (Kpi(POSTGRES, "blocked_sessions"), 16, None),
        (Kpi(POSTGRES, "active_sessions"), 16, None),
        (Kpi(POSTGRES, "connections", CATALOG), 18, None),
        (Kpi(MYSQL, "connections"), 152, 151),
        (Kpi(MYSQL, "traffic"), 110.84, None),
        (Kpi(MYSQL, "rejected_connections"), 0.09, None),
        (Kpi(CACHE, "traffic"), 5.94, None),
        (Kpi(CACHE, "connections"), 4, 10000),
        (Kpi(BROKER, "backlog"), 38, None),
        (Kpi(BROKER, "traffic"), 2.43, None),
        (Kpi(BROKER, "consumed"), 2.05, None),
        (Kpi(BROKER, "up"), 1, None),
        (Kpi(PROXY, "up"), 1, None),
        (Kpi(SEARCH, "healthy_replicas", PROXY), 1, None),
        (Kpi(PAYMENTS, "reachable"), 0, None),
        (Kpi(PAYMENTS, "dns_failures"), 0, None),
        (Kpi(CATALOG, "failed_probes"), 0, None),
        (Kpi(CATALOG, "latency"), 0.1, None),
        (Kpi(CATALOG, "certificate_expiry"), 1.799923489e9, None),
        (Kpi(SPOOL, "disk_full"), 1, 1),
    ],
)
def test_signals_read_what_the_exporter_said(snapshot, kpi, last, limit):
    assert snapshot.series[kpi][-1] == pytest.approx(last, rel=0.001)
    assert snapshot.limit(kpi) == limit


def test_memory_and_cpu_have_limits(snapshot):
    assert snapshot.limit(Kpi(CACHE, "cache_memory")) == 8 << 20
    assert snapshot.limit(Kpi(NODE, "memory")) > snapshot.series[Kpi(NODE, "memory")][-1]
    assert snapshot.limit(Kpi(NODE, "cpu")) >= 1


def test_proxies_and_databases_give_edges_but_no_call_graph(snapshot):
    assert not snapshot.calls
    assert {edge for edge in snapshot.edges if edge.kind != "runs_on"} == {
        Edge(PROXY, SEARCH, "calls"),
        Edge(PROXY, GATEWAY, "calls"),
        Edge(CATALOG, POSTGRES, "uses"),
        Edge(ORDERS, POSTGRES, "uses"),
    }


def test_components_are_placed_outside_kubernetes(snapshot):
    assert {SEARCH, POSTGRES, MAILER} <= {edge.source for edge in snapshot.edges if edge.pod}
    assert Edge(ORDERS, SPOOL, "runs_on", "possible") in snapshot.edges
    assert Edge(GATEWAY, NODE, "runs_on", "possible") in snapshot.edges
    assert PAYMENTS not in {edge.source for edge in snapshot.edges}


def test_each_restart_counts_once(snapshot):
    found = [(change.service, change.kind, change.at) for change in snapshot.changes]

    assert found == [(CATALOG, "restart", at) for at in RESTARTS]


def test_other_alerts_are_on_components_and_not_on_exporters(snapshot):
    assert snapshot.other_alerts == (
        OtherAlert(SPOOL, "DiskFull", snapshot.times[0], "disk_full"),
        OtherAlert(BROKER, "Backlog", END - 20, "backlog"),
        OtherAlert(POSTGRES, "Crowded", END - 8, "pg_stat_activity"),
        OtherAlert(CATALOG, "Slow", END - 4, "latency"),
    )


def test_the_drill_down_slices_replicas_databases_and_a_lone_queue(first_pass, snapshot):
    slices = first_pass.drill_down(snapshot, [SEARCH, POSTGRES, BROKER]).slices

    assert slices.keys() >= {
        Slice(Kpi(SEARCH, "up"), "pod", "127.0.0.1:8001"),
        Slice(Kpi(SEARCH, "healthy_replicas", PROXY), "instance", "search-2"),
        Slice(Kpi(SEARCH, "errors", PROXY), "instance", "search-2"),
        Slice(Kpi(POSTGRES, "connections"), "database", "shop"),
        Slice(Kpi(BROKER, "backlog"), "queue", "confirmations"),
        Slice(Kpi(BROKER, "consumed"), "queue", "confirmations"),
    }


BACKEND = 'rate(haproxy_backend_http_responses_total{code="5xx"}[15s]) > 1'
FRONTEND = BACKEND.replace("backend", "frontend")
MOUNT = {"job": "machines", "instance": "localhost:9100", "mountpoint": "/var/spool"}


@pytest.mark.parametrize(
    ("expression", "labels", "service", "signal"),
    [
        ("pg_up == 0", {"job": "postgres-exporter"}, POSTGRES, "up"),
        ("probe_success == 0", {"job": "probes", "instance": URL}, PAYMENTS, "reachable"),
        (
            "probe_success == 0",
            {"instance": "http://localhost:8002/health"},
            CATALOG,
            "failed_probes",
        ),
        (None, {"job": "probes", "instance": URL}, PAYMENTS, None),
        (RULES["DiskFull"], MOUNT, SPOOL, "disk_full"),
        (None, MOUNT, SPOOL, None),
        ("up == 0", {"instance": "localhost:9100", "pod": "node-exporter-x2x7q"}, NODE, None),
        ("node_load1 > 4", {"instance": "localhost:9100"}, NODE, None),
        (BACKEND, {"job": "edge", "proxy": "be_search"}, SEARCH, None),
        (BACKEND, {"proxy": "be_gateway"}, GATEWAY, None),
        (None, {"job": "edge", "proxy": "be_search"}, SEARCH, None),
        (FRONTEND, {"job": "edge", "proxy": "search_in"}, PROXY, None),
        (RULES["Backlog"], {"job": "broker", "queue": "confirmations"}, BROKER, None),
    ],
)
def test_an_alert_is_about_what_its_metric_describes(
    collector, expression, labels, service, signal
):
    snapshot = collector.collect([alert("Page", expression, **labels)], END)

    [symptom] = snapshot.symptoms
    assert symptom.service == service
    assert symptom.signal == signal or not signal
    assert {kpi.service for kpi in snapshot.series} >= {service, SEARCH, POSTGRES}


def test_one_job_may_scrape_several_exporters(collector):
    page = alert("Page", "redis_up == 0", SHARED_END, job="infra", instance="db-2:9121")
    snapshot = collector.collect([page], SHARED_END)

    redis, postgres = Service("infra-redis"), Service("infra-postgresql")
    assert snapshot.symptoms[0].kpi == Kpi(redis, "up")
    assert [snapshot.series[Kpi(each, "up")][-1] for each in (redis, postgres)] == [0, 1]
    assert snapshot.series[Kpi(Service("rabbitmq"), "consumers")][-1] == 1
    assert {edge.source for edge in snapshot.edges if edge.pod} == {redis, postgres}
    assert Service("infra") not in {kpi.service for kpi in snapshot.series}
    assert not snapshot.other_alerts


def test_haproxy_exporter_shows_the_healthy_replicas(collector):
    page = alert("Page", "haproxy_server_up == 0", SHARED_END, backend="web_backend")
    snapshot = collector.collect([page], SHARED_END)

    web = Service("web")
    assert snapshot.symptoms[0].service == web
    assert snapshot.series[Kpi(web, "healthy_replicas", Service("haproxy"))][-1] == 0.5


def test_of_many_disks_the_fullest_and_the_alerted_one_are_kept(collector):
    page = alert("Page", RULES["DiskFull"], SHARED_END, instance="db-2:9100", mountpoint="/mnt/11")
    snapshot = collector.collect([page], SHARED_END)

    kept = {each.place["mountpoint"] for each in snapshot.components.values() if each.place}
    assert kept == {"/var/spool", "/", "/mnt/11", *(f"/mnt/{number}" for number in range(5))}
    assert snapshot.has_gap(GapKind.TRUNCATED)


def test_a_container_has_its_limits_and_each_of_its_restarts(collector):
    page = alert("Page", None, SHARED_END, namespace="shop", pod="cart-0")
    snapshot = collector.collect([page], SHARED_END)

    cart = Service("cart", "shop")
    assert [snapshot.limit(Kpi(cart, signal)) for signal in ("cpu", "memory")] == [0.5, 2e8]
    assert [SHARED_END - change.at for change in snapshot.changes] == [90, 60, 45]


def test_a_rule_that_fires_within_seconds_gets_every_sample(collector):
    quick = collector.collect([alert("Slow", end=LONG_END, job="web")], LONG_END)
    unknown = collector.collect([alert("Page", end=LONG_END, job="web")], LONG_END)

    assert (quick.step, len(quick.times)) == (2, 361)
    assert unknown.times[-1] - unknown.times[0] > 3500


def test_doctor_lists_the_dependencies(server):
    collector = CoverageCollector(PrometheusSettings(url=server.url, timeout="5m"))

    rows = dict(account_of(collector.coverage(END), collector.overview(END)).rows)

    assert rows.items() >= {
        ("Databases", "2: mysql, postgres"),
        ("Caches", "1: fares-cache"),
        ("Queues", "1: broker"),
        ("Proxies", "1: edge"),
        ("External targets", "2: api.payments.example, localhost:25"),
        ("Nodes", "1: db-2"),
        ("Jobs not understood", "2: mailer, smtp-exporter"),
    }


def test_victoria_metrics_yields_the_same(histories, snapshot, tmp_path):
    with victoria_metrics(tmp_path, histories[0]) as server:
        collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))
        other = collector.collect([alert("Slow", RULES["Slow"], job="search")], END)

    assert other.series.keys() == snapshot.series.keys()
    assert (other.edges, other.changes) == (snapshot.edges, snapshot.changes)
    assert [each[:2] for each in map(astuple, other.other_alerts)] == [
        each[:2] for each in map(astuple, snapshot.other_alerts)
    ]
