"""From a webhook to a report, for alerts whose labels hide or misname what they are about."""

import json
from urllib.parse import quote

import pytest
from click.testing import CliRunner

from rootward.cli import main
from rootward.config.settings import Settings
from rootward.demo.servers import write_yaml
from rootward.intake import read_webhook
from rootward.model.codec import snapshot_from_bytes
from rootward.pipeline import investigate
from rootward.service.worker import DiagnosisRequest
from rootward.service.worker.diagnoser import LocalDiagnoser
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support import grafana_rules
from tests.support.history import History, backfilled
from tests.support.store import Store
from tests.support.webhooks import stamp, webhook

SLOW, DEAD, PLAIN = (1_700_000_040 + week * 7 * 86400 for week in range(3))
BUCKETS = "traces_service_graph_request_server_seconds_bucket"
URLS = [
    "http://orders.shop.svc.cluster.local:8080/ready",
    "https://user@ORDERS.shop.svc.cluster.local./ready?full=1",
    "http://orders-0.orders.shop.svc:8080/ready",
    "http://orders.shop:8080/ready",
    "http://orders/ready",
    "http://orders.internal:8080",
    "dns:///orders.shop.svc:50051",
    "orders-ip:80",
    "https://api.example.com/ready",
]


def p90(selector="", by="le", metric=BUCKETS):
    return f"histogram_quantile(0.9, sum by ({by}) (rate({metric}{{{selector}}}[5m])))"


WEB_P90 = p90('server="web"', "le, server")
RULES = [
    {"record": "site:latency:p90", "expr": p90('server="web"')},
    {"alert": "Routed", "expr": f"{WEB_P90} > 0.3", "labels": {"service": "search"}},
]


def slow_ledger():
    store = Store(SLOW, slow="ledger")
    history, web = store.history, store.latency["web"]
    for name in ("site:latency:p90", "edge:latency:p90"):
        history.gauge(name, {}, web)
    ingress = {"job": "ingress", "namespace": "shop", "ingress": "search", "service": "web"}
    history.counter("nginx_ingress_controller_requests", ingress | {"status": "200"}, 10)
    for part in ("request", "response"):
        metric = f"nginx_ingress_controller_{part}_duration_seconds"
        history.durations(metric, ingress, 10, web, (0.1, 0.25, 0.5, 1))
    history.gauge("up", {"job": "backup", "instance": "backup:80"}, 1)
    history.gauge("backup_last_success_seconds", {"job": "backup"}, SLOW - 86400 - 120)
    history.gauge("backup_failed", {"job": "backup"}, history.switch(SLOW - 120, 0, 1))
    for url in ("https://example.org", "http://web.shop.svc"):
        probe = {"job": "blackbox", "instance": url}
        history.gauge("probe_success", probe, 1)
        history.gauge("probe_ssl_earliest_cert_expiry", probe, SLOW + 7 * 86400 - 120)
    return history


def dead_stock():
    store = Store(DEAD, dead="stock")
    for url in URLS:
        store.history.gauge("probe_success", {"job": "blackbox", "instance": url}, 1 - store.fault)
    path = {"namespace": "shop", "host": "api.example.com", "service_name": "orders"}
    store.history.gauge("kube_ingress_path", path, 1)
    store.history.gauge("app_healthy", {"job": "orders", "namespace": "shop"}, 1 - store.fault)
    balancer = {"job": "balancer", "namespace": "shop"}
    store.history.gauge("up", balancer | {"instance": "balancer:80"}, 1)
    store.history.gauge("balancer_backend_up", balancer | {"backend": "b1"}, 1 - store.fault)
    return store.history


def plain_docker():
    history = History.ending(PLAIN, seconds=5400, every=60)
    history.counter("node_cpu_seconds_total", {"instance": "host:9100", "mode": "idle"}, 0.5)
    for name, cores in (("mailer", history.switch(PLAIN - 420, 0.1, 0.95)), ("cron", 0.1)):
        labels = {"job": "docker", "instance": "host:8080", "name": name, "image": name}
        history.counter("container_cpu_usage_seconds_total", labels, cores)
    replica = {"job": "replica", "instance": "replica:80"}
    history.gauge("up", replica, 1)
    history.gauge("replica_source_id", replica, 7)
    history.gauge("replica_applying", replica, history.switch(PLAIN - 180, 1, 0))
    history.counter("replica_slow_queries_total", replica, history.switch(PLAIN - 180, 0, 5))
    return history


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("subjects")
    rules = write_yaml(folder / "rules.yml", {"groups": [{"name": "all", "rules": RULES}]})
    histories = slow_ledger(), dead_stock(), plain_docker()
    with backfilled(folder, *histories, config={"rule_files": [str(rules)]}) as server:
        yield PrometheusSettings(url=server.url, timeout="5m")


@pytest.fixture(scope="module")
def collector(settings):
    return Collector(settings)


def sent(at, expression, labels, **fields):
    alert = {"status": "firing", "labels": {"alertname": "SiteSlow"} | labels}
    alert |= {"startsAt": stamp(at - 60), "generatorURL": f"/graph?g0.expr={quote(expression)}"}
    return read_webhook(json.dumps(webhook(alert | fields)).encode()).alerts


def diagnosed(collector, at, expression, labels, **fields):
    return investigate(collector, sent(at, expression, labels, **fields), at)


def assert_blames(result, cause, subject):
    snapshot, report = result
    sure = [each.service for each in report.suspects if each.confidence >= 0.6]
    assert (report.verdict, sure) == ("cause", [cause]), report.summary
    assert snapshot.symptoms[0].service.name == subject


@pytest.mark.parametrize(
    ("series", "labels"),
    [
        (p90(), {}),
        (p90(), {"alertname": "search", "namespace": "shop"}),
        (p90(), {"service": "search"}),
        (p90('server="web"'), {}),
        (p90('server=~"web|search"'), {}),
        (p90('client="user"', "le, client"), {"client": "user"}),
        ("site:latency:p90", {}),
        ("edge:latency:p90", {}),  # Recorded elsewhere.
        (
            p90("", "le, ingress", "nginx_ingress_controller_request_duration_seconds_bucket"),
            {"ingress": "search"},
        ),
    ],
)
def test_the_subject_is_what_the_expression_selects(collector, series, labels):
    assert_blames(diagnosed(collector, SLOW, f"{series} > 0.3", labels), "ledger", "web")


@pytest.mark.parametrize(
    ("expression", "labels"),
    [
        (f"{WEB_P90} > 0.3", {"alertname": "Routed", "server": "web"}),
        (f"{WEB_P90} > 0.3", {"server": "web"}),
        (p90('server="web"') + " > 0.3", {}),
        ("", {"server": "web"}),
    ],
)
def test_a_routing_label_yields_to_the_series_own(collector, expression, labels):
    result = diagnosed(collector, SLOW, expression, labels | {"service": "search"})

    assert_blames(result, "ledger", "web")


def test_without_the_rule_the_series_shows_that_a_label_was_added(collector):
    snapshot, _ = diagnosed(
        collector, SLOW, "backup_failed > 0", {"job": "backup", "service": "web"}
    )

    assert snapshot.symptoms[0].service.name == "backup"


@pytest.mark.parametrize("url", URLS)
def test_a_failed_probe_leads_to_the_dead_dependency(collector, url):
    result = diagnosed(collector, DEAD, "probe_success == 0", {"job": "blackbox", "instance": url})

    assert_blames(result, "stock", "orders")


def test_a_health_check_is_not_swapped_for_the_scrape(collector):
    result = diagnosed(collector, DEAD, "app_healthy == 0", {"job": "orders"})

    assert_blames(result, "stock", "orders")
    assert result.snapshot.series[result.snapshot.symptoms[0].kpi][[0, -1]].tolist() == [0, 1]


def test_a_check_of_a_backend_does_not_say_that_the_checker_is_down(collector):
    labels = {"job": "balancer", "backend": "b1"}
    _, report = diagnosed(collector, DEAD, "balancer_backend_up == 0", labels)

    assert report.suspects
    assert "balancer" not in [each.service for each in report.causes]


@pytest.mark.parametrize(
    ("rule", "signal"),
    [
        ("replica_source_id > 0 and on (instance) replica_applying == 0", "replica_applying"),
        ("rate(replica_slow_queries_total[3m]) > 1", "replica_slow_queries"),
    ],
)
def test_the_series_that_fired_the_rule_is_judged_for_what_it_is(collector, rule, signal):
    _, report = diagnosed(collector, PLAIN, rule, {"job": "replica", "instance": "replica:80"})

    assert (report.symptom.signal, report.suspects[0].service) == (signal, "replica")


def test_a_container_is_not_the_host_that_cadvisor_runs_on(collector):
    rule = "sum by (instance, name) (rate(container_cpu_usage_seconds_total[3m])) > 0.8"
    result = diagnosed(collector, PLAIN, rule, {"instance": "host:8080", "name": "mailer"})

    assert_blames(result, "mailer", "mailer")


@pytest.mark.parametrize("servers", [["web"], ["billing", "ledger", "orders", "web"]])
def test_grafana_names_the_series_only_in_its_values(collector, servers):
    values = ", ".join(
        f"[ var='B{number}' metric='Value' labels={{server={name}}} value=0.9 ]"
        for number, name in enumerate(servers)
    )
    labels = {"alertname": "Page", "grafana_folder": "search", "service": "search"}
    result = diagnosed(
        collector, SLOW, "", labels, valueString=values, generatorURL=grafana_rules.LINK
    )

    assert_blames(result, "ledger", "web")


def test_with_a_token_the_query_of_a_grafana_rule_is_read(settings, grafana, tmp_path):
    steps = {"expr": p90('server="web"')}, grafana_rules.threshold("A", "gt", 0.3)
    grafana.alert_rules[grafana_rules.UID] = grafana_rules.rule(*steps, service="search")
    access = {"url": grafana.url, "token": grafana.token}
    diagnoser = LocalDiagnoser(Settings(prometheus=settings, grafana=access, data_dir=tmp_path))
    alerts = sent(SLOW, "", {"service": "search"}, generatorURL=grafana_rules.LINK)

    result = diagnoser.diagnose(DiagnosisRequest("0", alerts, SLOW))

    snapshot = snapshot_from_bytes(result.snapshot)
    assert_blames((snapshot, result.report), "ledger", "web")
    assert (snapshot.symptoms[0].query, snapshot.symptoms[0].lookback) == (p90('server="web"'), 420)


def test_a_replay_reads_a_grafana_rule_as_the_service_does(settings, grafana, tmp_path):
    steps = {"expr": p90('server="web"')}, grafana_rules.threshold("A", "gt", 0.3)
    grafana.alert_rules[grafana_rules.UID] = grafana_rules.rule(*steps, service="search")
    alert = {"status": "firing", "labels": {"alertname": "SiteSlow", "service": "search"}}
    alert |= {"startsAt": stamp(SLOW - 60), "generatorURL": grafana_rules.LINK}
    variables = {
        "ROOTWARD_PROMETHEUS__URL": settings.url,
        "ROOTWARD_PROMETHEUS__TIMEOUT": "5m",
        "ROOTWARD_GRAFANA__URL": grafana.url,
        "ROOTWARD_GRAFANA__TOKEN": grafana.token,
        "ROOTWARD_DATA_DIR": str(tmp_path),
    }

    command = ["replay", "-", "--after", "1m", "--json"]
    result = CliRunner().invoke(main, command, json.dumps(webhook(alert)), variables)

    report = json.loads(result.stdout)
    assert (report["suspects"][0]["service"], report["symptom"]["service"]) == ("ledger", "web")


@pytest.mark.parametrize(
    ("linked", "name"),
    [
        (json.dumps(f"{WEB_P90} > 0.3"), "Quoted"),
        (f'"{WEB_P90} > 0.3"', "Quoted"),
        (WEB_P90[:60], "Routed"),
        (WEB_P90.replace("[5m]", "[150s * 2]") + " > 0.3", "Computed"),
    ],
)
def test_the_rule_is_read_from_an_odd_link_or_else_from_the_api(collector, linked, name):
    result = diagnosed(collector, SLOW, linked, {"alertname": name, "server": "web"})

    assert_blames(result, "ledger", "web")
    assert result.snapshot.symptoms[0].query == WEB_P90
    assert not [gap for gap in result.report.gaps if "was not read" in gap]


EXPIRES = "probe_ssl_earliest_cert_expiry - time() < 7 * 86400"


@pytest.mark.parametrize(
    ("expression", "labels"),
    [
        ("time() - backup_last_success_seconds > 86400", {"job": "backup"}),
        ("time() - max(backup_last_success_seconds) > 86400", {}),
        ("backup_failed > 0", {"job": "backup"}),
        (EXPIRES, {"job": "blackbox", "instance": "https://example.org"}),
        (EXPIRES, {"job": "blackbox", "instance": "http://web.shop.svc"}),
        ("time() - not_stored_here > 86400", {}),
        ("", {"alertname": "BackupTooOld"}),
        ("", {"alertname": "BackupFailed", "job": "nightly"}),
    ],
)
def test_an_unrelated_alert_gets_no_lead_on_the_slow_service(collector, expression, labels):
    _, report = diagnosed(collector, SLOW, expression, {"alertname": "Chore"} | labels)

    assert "ledger" not in [each.service for each in report.suspects], report.summary
