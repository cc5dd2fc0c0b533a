"""Metrics that no preset knows, from a real Prometheus and a real VictoriaMetrics."""

import re
import threading
from datetime import UTC, datetime

import numpy as np
import pytest
import requests

from rootward.cases import read_case, write_case
from rootward.demo import servers
from rootward.diagnosis import diagnose
from rootward.model import Alert
from rootward.pages.render import render_case
from rootward.pipeline import investigate
from rootward.sources.prometheus.client.client import Client
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support import figures
from tests.support.history import History, backfilled, victoria_metrics
from tests.support.rootward import eventually
from tests.support.stores import RefusalError, Relay, store

START, DAY = 1_700_000_040, 86400
TEXT = '<b>"x"</b> <!channel>\n\\ .*( ' + "long " * 40


class Shop:
    """`web` calls `cart`, which is slow or failing for the last five minutes."""

    def __init__(self, day, *, latency=0.5, errors=None):
        self.end = START + day * DAY
        self.history = history = History.ending(self.end, seconds=3600, every=60)
        self._rng = np.random.default_rng(day)
        slow = self.step(0.05, latency)
        errors = errors and self.step(0, errors)
        history.traced_call("user", "web", latency=slow + 0.02, errors=errors)
        history.traced_call("web", "cart", latency=slow, errors=errors)
        self.alert = Alert(
            fingerprint="0",
            status="firing",
            labels={"alertname": "HighLatency" if errors is None else "Errors", "service": "web"},
            starts_at=datetime.fromtimestamp(self.end - 60, UTC),
        )

    def step(self, before, after):
        return self.history.switch(self.end - 300, before, after)

    def noisy(self, values):
        return values * self._rng.lognormal(0, 0.05, len(self.history.times))

    def job(self, name):
        labels = {"job": name, "instance": f"{name}:9000"}
        self.history.gauge("up", labels, 1)
        return labels

    def ask(self, url, timeout="10m"):
        collector = Collector(PrometheusSettings(url=url, timeout=timeout))
        snapshot, report = investigate(collector, [self.alert], self.end)
        assert not figures.faults(report, snapshot)
        return snapshot, report


def waiting_at_a_pooler():
    shop = Shop(0)
    history, pooler = shop.history, shop.job("pooler-exporter")
    for database, after in (("orders", 13), ("users", 0)):
        history.gauge(
            "pooler_clients_waiting", pooler | {"database": database}, shop.step(0, after)
        )
    for number in range(40):
        history.gauge(f"pooler_shard{number}_bytes", pooler, shop.noisy(shop.step(1e3, 5e3)))
    history.counter("pooler_queries_total", pooler, shop.noisy(10))
    every_ten_minutes = np.isin(np.arange(len(history.times)) % 10, (6, 7, 8, 9, 0))
    history.gauge("pooler_vacuums_waiting", pooler, 5.0 * every_ten_minutes)
    for number in range(1100):
        history.gauge("pooler_client_errors", pooler | {"id": str(number)}, shop.step(np.nan, 9))
    monitor = shop.job("stats")
    history.gauge("prometheus_tsdb_head_series", monitor, 1000)
    history.gauge("net_conntrack_dialer_waiting", monitor, shop.step(0, 50))
    return shop


def leaking_handles():
    shop = Shop(2, latency=0.05, errors=0.4)
    cart = shop.job("cart")
    leak = np.minimum(np.linspace(40, 1100, len(shop.history.times)), 1008).round()
    shop.history.gauge("cart_open_handles", cart, leak)
    shop.history.gauge("cart_max_handles", cart, 1024)
    return shop


def failing_queries():
    shop = Shop(4, latency=0.05, errors=0.4)
    cart = shop.job("cart")
    shop.history.counter("cart_db_errors_total", cart | {"reason": TEXT}, shop.step(np.nan, 4))
    shop.history.counter("cart_lookups", cart, shop.noisy(shop.step(10, 60)))
    shop.history.durations("cart_render_seconds", cart, 10, shop.noisy(shop.step(0.01, 0.2)), [1])
    return shop


def no_workers():
    shop = Shop(6)
    cart = shop.job("cart")
    shop.history.gauge("cart_current_sessions", cart, shop.step(2, 11))
    shop.history.gauge("cart_max_sessions", cart, shop.step(4, 11))
    shop.history.gauge("tasks_worker_processes", shop.job("tasks"), shop.step(4, 0))
    return shop


def false_alarm():
    shop = Shop(8, latency=0.05)
    shop.history.gauge("tasks_worker_processes", shop.job("tasks"), shop.step(4, 0))
    return shop


POOLER, LEAK, QUERIES, WORKERS, CALM = SHOPS = [
    build()
    for build in (waiting_at_a_pooler, leaking_handles, failing_queries, no_workers, false_alarm)
]


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("other"), *(s.history for s in SHOPS)) as server:
        yield server.url


@pytest.fixture(scope="module", params=["Prometheus", "VictoriaMetrics"])
def url(request, tmp_path_factory):
    if request.param == "Prometheus":
        yield request.getfixturevalue("prometheus")
        return
    with victoria_metrics(tmp_path_factory.mktemp("other"), *(s.history for s in SHOPS)) as server:
        yield server.url


def test_an_unknown_job_is_named_but_its_queue_alone_is_no_proof(url):
    snapshot, report = POOLER.ask(url)
    assert (report.verdict, report.suspects[0].service) == ("unclear", "pooler-exporter")
    assert "pooler-exporter has unusually high pooler_clients_waiting" in report.summary
    (moved,) = report.also_moved
    assert (moved.metric, moved.labels) == ("pooler_clients_waiting", {"database": "orders"})
    assert (moved.before, moved.after, moved.alike) == (0, 13, 40)
    read = {metric.name for metric in snapshot.other_metrics}
    assert read.isdisjoint({"pooler_client_errors", "net_conntrack_dialer_waiting"})


def test_a_limit_that_is_reached_puts_the_cause_in_the_suspect(url):
    _, report = LEAK.ask(url)
    first = report.suspects[0]
    assert (report.verdict, first.service, first.extent) == ("cause", "cart", "here")
    assert "cart has cart_open_handles at its limit" in report.summary
    assert "to 1,008, of at most 1,024" in first.evidence[0].text


def test_failed_queries_point_past_the_suspect(url):
    snapshot, report = QUERIES.ask(url)
    first = report.suspects[0]
    assert (first.service, first.extent) == ("cart", "here_or_behind")
    assert first.evidence[0].text.endswith("which points at something that it calls.")
    assert "\n" not in first.evidence[0].text
    assert len(first.evidence[0].text) < 200
    assert report.also_moved[0].labels == {"reason": TEXT}
    assert {metric.name: metric.form for metric in snapshot.other_metrics} == {
        "cart_db_errors_total": "rate",
        "cart_lookups": "rate",
        "cart_render_seconds": "mean",
    }


def test_an_unknown_job_that_stopped_working_is_the_cause(url):
    _, report = WORKERS.ask(url)
    assert (report.verdict, report.suspects[0].service) == ("cause", "tasks")


def test_the_most_that_was_seen_is_no_limit(url):
    limits = {each.name: each.limit for each in WORKERS.ask(url)[0].other_metrics}
    assert limits["cart_current_sessions"] is None


def test_nothing_moves_with_a_false_alarm(url):
    _, report = CALM.ask(url)
    assert (report.verdict, report.also_moved) == ("normal", ())


def test_a_case_folder_keeps_the_series(prometheus, tmp_path):
    snapshot, report = LEAK.ask(prometheus)
    write_case(tmp_path / "case", snapshot, [LEAK.alert])
    assert report.also_moved
    assert diagnose(read_case(tmp_path / "case")) == report


def test_the_page_charts_what_moved_and_keeps_labels_as_text(prometheus):
    snapshot, report = QUERIES.ask(prometheus)
    page = render_case("case", snapshot, report, [QUERIES.alert])
    assert "up to 4/s" in page
    assert "&lt;!channel&gt;" in page
    assert "<!channel>" not in page


class OnlyByName(Relay):
    def answer(self, path, params, headers):
        if re.search(r"__name__\s*[=!]|\(\{", params.get("query", "")):
            raise RefusalError(400, "a metric's name is required")
        if path == "/api/v1/metadata":
            raise RefusalError(404, "Not found")
        return super().answer(path, params, headers)


def test_a_store_may_insist_on_names_and_lack_metadata(prometheus):
    with store(OnlyByName, prometheus) as relay:
        _, report = POOLER.ask(relay.url)
    assert report.also_moved[0].metric == "pooler_clients_waiting"


class Describing(Relay):
    def answer(self, path, params, headers):
        if path != "/api/v1/metadata":
            return super().answer(path, params, headers)
        about = {"type": "gauge", "help": "Handles\nof https://joe:hunter2@db/ in use."}
        return 200, {"status": "success", "data": {"cart_open_handles": [about]}}


def test_help_is_one_line_without_credentials(prometheus):
    with store(Describing, prometheus) as relay:
        text = LEAK.ask(relay.url)[1].also_moved[0].help
    assert text.startswith("Handles of https://")
    assert "hunter2" not in text


def test_a_real_server_gives_the_type_and_the_help(tmp_path):
    port = servers.free_port()
    job = {"job_name": "own", "static_configs": [{"targets": [f"127.0.0.1:{port}"]}]}
    config = {"global": {"scrape_interval": "1s"}, "scrape_configs": [job]}
    with servers.prometheus(tmp_path, config, port=port) as server:
        client = Client(PrometheusSettings(url=server.url, timeout="10m"), 1, caches=False)
        reader = client.reader()
        described = eventually(lambda: reader.wait(reader.metadata()), "a scrape", timeout=120)
    assert described["go_goroutines"] == ("gauge", "Number of goroutines that currently exist.")


def test_a_failure_costs_only_this_evidence(prometheus):
    with store(Relay, prometheus) as relay:
        relay.refuse = lambda path, params: "stddev_over_time" in params.get("query", "")
        _, report = WORKERS.ask(relay.url)
    assert (report.verdict, report.suspects[0].service, report.partial) == ("cause", "cart", False)
    assert "No preset knows tasks, whose own metrics were not read." in report.gaps


def test_the_report_does_not_wait_for_a_query_that_hangs(prometheus):
    reported = threading.Event()
    with store(Relay, prometheus) as relay:
        relay.refuse = lambda _, params: "stddev" in params.get("query", "") and reported.wait(300)
        _, report = WORKERS.ask(relay.url, timeout="60s")
        assert not any("stddev" in params.get("query", "") for _, params, _ in relay.answered)
        reported.set()
    assert (report.verdict, report.suspects[0].service) == ("cause", "cart")


def test_the_page_has_a_chart_of_each_and_a_query_that_gives_it(prometheus):
    snapshot, report = QUERIES.ask(prometheus)
    page = render_case("case", snapshot, report, [])
    assert report.also_moved
    assert all(f"</b> {each.metric}</span>" in page for each in report.also_moved)
    for metric, values in snapshot.other_metrics.items():
        asked = {"query": metric.query, "time": snapshot.times[-1]}
        answer = requests.get(f"{prometheus}/api/v1/query", asked, timeout=60)
        [row] = answer.json()["data"]["result"]
        assert float(row["value"][1]) == pytest.approx(values[-1], rel=0.2)
