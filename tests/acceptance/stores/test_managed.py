"""Managed stores, as strict relays before a real Prometheus, read directly and through Grafana."""

import json
import time
from urllib.parse import urlencode

import numpy as np
import pytest
from click.testing import CliRunner

from rootward.cli import main
from rootward.config.loading import load_settings
from rootward.model import GapKind, Kpi, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support import producers, webhooks
from tests.support.history import backfilled, victoria_metrics
from tests.support.rootward import eventually, rootward
from tests.support.standins.grafana import StandInDataSource
from tests.support.stores import Amazon, Azure, Google, Mimir, Relay, Thanos, store

START, MONTH = 1_700_000_040, 30 * 86400
PLAIN = producers.Ledger(START, every=15, seconds=2400)
LOWER_CASE = producers.Ledger(START + MONTH)
OTLP = producers.Ledger(START + 2 * MONTH)
# The fault is younger than the part of a step that Thanos's frontend rounds away.
YOUNG = producers.Ledger(START + 3 * MONTH + 45, every=60, lasting=30)
LEDGER_LATENCY = Kpi(Service("ledger", "shop"), "latency")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    for scene in (PLAIN, YOUNG):
        producers.service_graph(scene)
    producers.service_graph(OTLP, total="", seconds="")
    producers.service_graph(LOWER_CASE)
    for scene in (PLAIN, LOWER_CASE, YOUNG):
        producers.kubernetes(scene)
    firing = {"alertname": "WebInTrouble", "server": "Web", "alertstate": "firing"}
    history = LOWER_CASE.history
    for labels in (firing, firing | {"alertname": "LedgerSlow", "server": "Ledger"}):
        history.gauge("ALERTS", labels, history.switch(LOWER_CASE.end - 120, np.nan, 1))
    history.lines = [line.lower() for line in history.lines]
    histories = [scene.history for scene in (PLAIN, LOWER_CASE, OTLP, YOUNG)]
    with backfilled(tmp_path_factory.mktemp("stores"), *histories) as running:
        yield running


def collector(url, **settings):
    return Collector(PrometheusSettings(url=url, timeout="5m", **settings))


def finds_ledger(collector, scene=PLAIN, alert=None):
    snapshot, report = investigate(collector, [alert or scene.alert()], scene.end)
    assert report.suspects, report.gaps
    assert (report.verdict, report.suspects[0].service) == ("cause", "ledger")
    return snapshot


def has_failures(snapshot):
    return snapshot.has_gap(GapKind.FAILED) or snapshot.has_gap(GapKind.PARTIAL)


def test_google_gives_what_prometheus_gives(server):
    with store(Google, server.url) as google:
        snapshot = finds_ledger(collector(google.url, token=google.token))
    direct = finds_ledger(collector(server.url))

    np.testing.assert_equal(snapshot.series, direct.series)
    assert (snapshot.step, snapshot.gaps) == (30, direct.gaps)


def test_an_expired_token_is_read_again_from_its_file(server, tmp_path, monkeypatch):
    with store(Google, server.url) as google:
        (file := tmp_path / "token").write_text(google.token)
        monkeypatch.setenv("ROOTWARD_PROMETHEUS__URL", google.url)
        monkeypatch.setenv("ROOTWARD_PROMETHEUS__TIMEOUT", "5m")
        monkeypatch.setenv("ROOTWARD_PROMETHEUS__TOKEN_FILE", str(file))
        same = Collector(load_settings().prometheus)
        google.token = "ya29.second"
        assert "status 401" in same.collect([PLAIN.alert()], PLAIN.end).gaps[0].text
        file.write_text(f"{google.token}\n")
        finds_ledger(same)


def test_azure_with_an_alert_that_kept_its_capitals(server):
    rule = 'rate(traces_service_graph_request_server_seconds_sum{server="Web"}[2m]) > 3'
    link = {"generator_url": "/graph?" + urlencode({"g0.expr": rule})}
    alert = LOWER_CASE.alert(server="Web").model_copy(update=link)
    with store(Azure, server.url) as azure:
        snapshot = finds_ledger(collector(azure.url), LOWER_CASE, alert)

    assert not has_failures(snapshot)
    assert snapshot.symptoms[0].kpi == Kpi(Service("web", "shop"), "latency_alerted")
    assert snapshot.series[Kpi(Service("n1"), "memory")][-1] == pytest.approx(1e9)
    assert {edge.source.name for edge in snapshot.edges if edge.pod} == set(LOWER_CASE.services)
    assert [each.name for each in snapshot.other_alerts] == ["ledgerslow"]


def test_mimir_with_its_default_names_for_otlp(server):
    with store(Mimir, server.url) as mimir:
        snapshot = finds_ledger(collector(mimir.url, headers={"X-Scope-OrgID": "shop"}), OTLP)

    assert not has_failures(snapshot)


def test_thanos_loses_no_sample_of_the_newest_step(server):
    with store(Thanos, server.url) as thanos:
        finds_ledger(collector(thanos.url), PLAIN)
        snapshot = collector(thanos.url).collect([YOUNG.alert()], YOUNG.end)

    assert snapshot.times[-1] == YOUNG.end
    truth = YOUNG.services["ledger"].seconds
    assert truth[-1] > 10 * truth[-2]
    assert snapshot.series[LEDGER_LATENCY][-20:] == pytest.approx(truth[-20:])


def test_victoria_metrics_is_asked_not_to_align_the_steps(tmp_path):
    with victoria_metrics(tmp_path, OTLP.history) as victoria:
        same = collector(victoria.url)
        first, second = (same.query_history("time()", START, START + 6017, 60, float) for _ in "12")

    assert first.rows[0][-1] == first.times[-1]
    assert second.rows[0].tolist() == second.times.tolist()


AUXILIARY = {
    "the rules": lambda path, _: path.endswith("/rules"),
    "the label names": lambda path, _: path.endswith("/labels"),
    "the metric names": lambda path, _: path.endswith("/values"),
    "the busiest series": lambda _, params: "topk(" in params.get("query", ""),
    "the raw samples": lambda _, params: params.get("query", "").endswith("]"),
    "the start of the data": lambda _, params: params.get("query", "").startswith("count(count"),
    "the pods": lambda _, params: "kube_pod_info" in params.get("query", ""),
}


@pytest.mark.parametrize("failing", AUXILIARY)
def test_a_failed_auxiliary_query_is_not_fatal(server, failing):
    # Only data that began in the last half hour has its start checked.
    end = PLAIN.end - 1200 if failing == "the start of the data" else PLAIN.end
    with store(Relay, server.url) as relay:
        relay.refuse = AUXILIARY[failing]
        if end == PLAIN.end:
            finds_ledger(collector(relay.url))
        else:
            assert LEDGER_LATENCY in collector(relay.url).collect([PLAIN.alert()], end).series

    assert 500 in {status for *_, status in relay.answered}


@pytest.fixture
def through(grafana, monkeypatch):
    """Sets Grafana's URL and token alone, and gives a maker of collectors."""
    monkeypatch.setenv("ROOTWARD_GRAFANA__URL", grafana.url)
    monkeypatch.setenv("ROOTWARD_GRAFANA__TOKEN", grafana.token)
    monkeypatch.setenv("ROOTWARD_PROMETHEUS__TIMEOUT", "5m")
    return lambda: Collector(load_settings().prometheus)


def test_amazon_refuses_rootward_and_answers_grafana(server, grafana, through):
    with store(Amazon, server.url) as amazon:
        assert (
            "status 403" in collector(amazon.url).collect([PLAIN.alert()], PLAIN.end).gaps[0].text
        )
        kind, signed = "grafana-amazonprometheus-datasource", {"Authorization": amazon.signed}
        grafana.data_sources = [
            StandInDataSource("AMP", amazon.url, kind, headers=signed, routes=["proxy"])
        ]
        assert not has_failures(finds_ledger(through()))


def test_azures_grafana_with_a_viewer_and_a_source_that_takes_no_post(
    server, grafana, through, monkeypatch
):
    monkeypatch.setattr("rootward.sources.prometheus.client.session._LONGEST_GET", 100)
    grafana.permissions.remove("datasources:read")
    with store(Azure, server.url) as azure:
        grafana.data_sources = [
            StandInDataSource("Other", server.url + "/nothing"),
            StandInDataSource(
                "Azure", azure.url, is_default=True, http_method="GET", routes=["resources"]
            ),
        ]
        assert not has_failures(finds_ledger(through(), LOWER_CASE))


def test_long_queries_are_posted_through_grafana(server, grafana, through, monkeypatch):
    monkeypatch.setattr("rootward.sources.prometheus.client.session._LONGEST_GET", 100)
    grafana.data_sources = [StandInDataSource("Metrics", server.url)]

    assert not has_failures(finds_ledger(through()))
    assert "POST" in {request.method for request in grafana.requests}


@pytest.mark.usefixtures("through")
def test_doctor_says_which_data_source_it_took(server, grafana, tmp_path):
    def prometheus_check(**variables):
        env = {"ROOTWARD_DATA_DIR": str(tmp_path), **variables}
        result = CliRunner().invoke(main, ["doctor", "--json"], env=env)
        checks = json.loads(result.stdout)["checks"]
        return next((c["status"], c["text"]) for c in checks if c["subject"] == "prometheus")

    grafana.data_sources = [StandInDataSource(name, server.url) for name in ("Prod", "Staging")]

    status, text = prometheus_check()
    assert status == "problem"
    assert text.endswith('Set prometheus.datasource to one of "Prod", "Staging".')
    assert prometheus_check(ROOTWARD_PROMETHEUS__DATASOURCE="Staging") == (
        "ok",
        'Connected through Grafana\'s data source "Staging".',
    )


def test_one_rotated_grafana_token_from_webhook_to_message(grafana, slack, tmp_path):
    now = time.time() // 60 * 60
    scene = producers.Ledger(now + 600, lasting=1020)
    producers.service_graph(scene)
    tokens = {stand_in: tmp_path / stand_in.product for stand_in in (grafana, slack)}
    for stand_in, file in tokens.items():
        file.write_text(stand_in.token)
    settings = {
        "grafana": {"url": grafana.url, "token_file": str(tokens[grafana])},
        "slack": {"api_url": slack.url, "token_file": str(tokens[slack]), "channel": slack.channel},
        "prometheus": {"timeout": "5m"},
        "rediagnose_after": [],
    }
    with (
        backfilled(tmp_path / "prometheus", scene.history) as server,
        store(Google, server.url) as google,
    ):
        held = {"Authorization": f"Bearer {google.token}"}
        grafana.data_sources = [StandInDataSource("Google", google.url, headers=held)]
        with rootward(tmp_path / "rootward", settings) as service:
            for stand_in, file in tokens.items():
                stand_in.token += "-rotated"
                file.write_text(stand_in.token)
            service.send(webhooks.webhook(webhooks.alert("web", start=now - 60)))
            (message,) = eventually(lambda: slack.reports, "the message")
            (annotation,) = eventually(lambda: grafana.annotations, "the annotation")

    assert "ledger" in message["text"]
    assert "cause:ledger" in annotation["tags"]


def test_without_the_containers_the_cause_still_comes_first_but_is_not_sure(server):
    with store(Relay, server.url) as relay:
        relay.refuse = lambda _, params: "container_cpu" in params.get("query", "")
        _, report = investigate(collector(relay.url), [PLAIN.alert()], PLAIN.end)

    assert (report.verdict, report.partial) == ("unclear", True)
    assert report.suspects[0].service == "ledger"
