"""What a rule's series means, and when it counts as normal, against a real Prometheus."""

from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.model import Alert, Role
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.figures import faults
from tests.support.history import History, backfilled

END = 1_700_000_040
QUIET = END + 86400
# As Mimir stores it, without a unit.
SERVER = "traces_service_graph_request_server"
BOUNDS = (0.05, 0.1, 0.25, 0.5, 1, 2.5)


def shop(end, delay):
    history, rng = History.ending(end, seconds=5400, every=60), np.random.default_rng(0)

    def noise():
        return rng.lognormal(0, 0.03, len(history.times))

    for client, server, usual in (("user", "web", 0.2), ("web", "ledger", 0.07)):
        labels, traffic = {"client": client, "server": server}, 10 * noise()
        latency = (usual + history.switch(end - 300, 0, delay)) * noise()
        history.counter("traces_service_graph_request_total", labels, traffic)
        history.durations(SERVER, labels, traffic, latency, BOUNDS)
        history.durations("wait", {"service": server}, traffic, latency, BOUNDS)
    web = {"service": "web"}
    history.gauge("checkout_conversion_ratio", web, history.switch(end - 300, 0.43, 0.11) * noise())
    history.gauge("checkout_conversion", {}, history.switch(end - 300, 0.43, 0.11) * noise())
    history.gauge("basket_age", web, history.switch(end - 300, 100, 130) * noise())
    history.gauge("basket_value", web, history.switch(end - 300, 100, 300) * noise())
    history.gauge("basket_items", web, 3 * noise())
    history.gauge("orders_per_visit", web, history.switch(end - 120, np.nan, 0.1))
    history.gauge("cart_memory_bytes", web, history.switch(end - 300, 1e9, 1e7) * noise())
    return history


@pytest.fixture(scope="module")
def examine(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("alerted"), shop(END, 0.6), shop(QUIET, 0)) as server:
        collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))

        def examine(rule, at, **labels):
            alert = Alert(
                fingerprint="0",
                status="firing",
                labels={"alertname": "Page", **labels},
                starts_at=datetime.fromtimestamp(at - 60, UTC),
                generator_url="/graph?" + urlencode({"g0.expr": rule}),
            )
            result = investigate(collector, [alert], at)
            assert faults(result.report, result.snapshot) == []
            return result

        yield examine


def rate(part, more=""):
    return f'sum by (server) (rate({SERVER}_{part}{{server="web"{more}}}[2m]))'


QUANTILE = f"histogram_quantile(0.9, sum by (le, server) (rate({SERVER}_bucket[2m]))) > 0.5"
MEAN = f"{rate('sum')} / {rate('count')} > 0.5"
FAST = rate("bucket", ',le="0.25"') + f" / {rate('count')} < 0.9"


@pytest.mark.parametrize(
    ("rule", "told"),
    [
        (QUANTILE, "The p90 latency of web rose from 235 ms to"),
        (MEAN, "The mean latency of web rose from"),
        (FAST, ""),
    ],
    ids=["quantile", "mean", "share of fast requests"],
)
def test_a_rule_on_a_histogram_of_latency_is_about_latency(examine, rule, told):
    snapshot, report = examine(rule, END, server="web")

    assert snapshot.signal(snapshot.symptoms[0].signal).role is Role.LATENCY
    assert report.summary.startswith("ledger is slow since")
    assert told in " ".join(each.text for each in report.suspects[0].evidence)


@pytest.mark.parametrize(("label", "role"), [("metrics", Role.LATENCY), ("errors", Role.ERRORS)])
def test_a_signal_label_counts_only_if_it_names_a_signal(examine, label, role):
    snapshot, _ = examine(MEAN, END, server="web", signal=label)

    assert snapshot.signal(snapshot.symptoms[0].signal).role is role


def test_a_quantile_of_an_unknown_histogram_is_never_traffic(examine):
    rule = 'histogram_quantile(0.9, rate(wait_bucket{service="web"}[2m])) > 0.5'
    snapshot, report = examine(rule, END, service="web")

    assert snapshot.signal(snapshot.symptoms[0].signal).role is not Role.TRAFFIC
    assert report.suspects[0].service == "ledger"


@pytest.mark.parametrize(
    ("rule", "labels", "told"),
    [
        ("checkout_conversion_ratio < 0.2", {"service": "web"}, "fell from 0.4"),
        ("checkout_conversion_ratio < 0.2", {}, "fell from 0.4"),
        ("checkout_conversion < 0.2", {}, "fell from 0.4"),
        ("checkout_conversion < 0.2", {"service": "till"}, "fell from 0.4"),
        ("cart_memory_bytes < 1e8", {"service": "web"}, "fell from"),
        ("basket_age > 120", {"service": "web"}, "rose from"),
        ("orders_per_visit < 0.2", {"service": "web"}, "could not be judged"),
        ("never_stored > 1", {"service": "web"}, "could not be judged"),
    ],
)
def test_an_alerted_series_that_moved_or_was_not_judged_is_not_normal(examine, rule, labels, told):
    report = examine(rule, QUIET, **labels).report

    assert report.verdict != "normal"
    assert told in report.model_dump_json()


@pytest.mark.parametrize("rule", ["basket_items < 4", "basket_value < 400"])
def test_a_series_that_did_not_move_in_its_rules_direction_is_normal(examine, rule):
    report = examine(rule, QUIET, service="web").report

    assert report.verdict == "normal"
    assert ("about where it usually is" in report.summary) == ("items" in rule)
