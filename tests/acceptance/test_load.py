"""What a diagnosis costs a real server, and what its optional queries may cost the diagnosis."""

import json
import threading
from datetime import UTC, datetime
from types import SimpleNamespace

import numpy as np
import pytest

from rootward.model import Alert, GapKind
from rootward.pipeline import investigate
from rootward.sources.prometheus.client.client import Client, Pending
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, backfilled, victoria_metrics
from tests.support.stores import RefusalError, Relay, store

END = 1_700_000_040
ONSET = END - 300
DURATION = "http_request_duration_seconds"
BAD_PATH = '/reports/(a|b)"7'
ALERT = Alert(
    fingerprint="0",
    status="firing",
    labels={"alertname": "HighLatency", "service": "web"},
    starts_at=datetime.fromtimestamp(END - 120, UTC),
)


def shop(paths, *, seconds=2400, fault="slow"):
    """`web` calls `ledger`, whose two pods serve these many paths. One is slow, or fails."""
    history, noise = History.ending(END, seconds=seconds, every=60), np.random.default_rng(0)

    def usual():
        return noise.normal(0.05, 0.002, history.times.size)

    bad = history.switch(ONSET, 0.0, 1.0)
    slow, failing = (bad, 0 * bad) if fault == "slow" else (0 * bad, 0.8 * bad)
    web, ledger = {"job": "web"}, {"job": "ledger", "instance": "ledger-0", "code": "200"}
    for labels, traffic, mean in [
        (web, 20, 2 * usual() + slow / 2),
        (ledger | {"path": BAD_PATH}, 10, usual() + slow),
    ]:
        share = failing / 2 if labels is web else failing
        history.durations(DURATION, labels | {"code": "200"}, traffic * (1 - share), mean)
        history.durations(DURATION, labels | {"code": "500"}, traffic * share, mean)
    for number in range(1, paths):
        labels = ledger | {"instance": f"ledger-{number % 2}", "path": f"/accounts/{number}"}
        history.durations(DURATION, labels, 10 / paths, usual())
    history.traced_call("web", "ledger", latency=usual() + slow / 2, errors=failing / 2)
    history.gauge("process_start_time_seconds", {"job": "ledger"}, END - 86_400)
    history.gauge("kube_pod_info", {"namespace": "shop", "pod": "ledger-0", "node": "n1"}, 1)
    history.gauge("ALERTS", {"alertname": "Watchdog", "alertstate": "firing"}, 1)
    return history


class Meter(Relay):
    """Counts the bytes of the answers. Queries that hold `broken` meet with the `fault`."""

    def __init__(self, upstream):
        super().__init__(upstream)
        self.bytes, self.broken, self.fault, self.hits = [], None, None, 0
        self.released = threading.Event()

    def answer(self, path, params, headers):
        status, body = super().answer(path, params, headers)
        self.bytes.append(len(json.dumps(body, separators=(",", ":"))))
        if self.broken and self.broken(path, params.get("query", "")):
            self.hits += 1
            if self.fault == "hangs":
                self.released.wait()
            if self.fault == "fails":
                raise RefusalError(503, "overloaded")
            body["warnings"] = ["a store did not answer"]
        return status, body


def diagnosed(server):
    return investigate(Collector(PrometheusSettings(url=server.url, timeout="10m")), [ALERT], END)


def answer_of(report):
    return report.verdict, report.partial, report.suspects[0].service


@pytest.fixture(scope="module")
def crowded():
    return shop(6000)


@pytest.mark.parametrize("serve", [backfilled, victoria_metrics])
def test_a_slow_route_among_6000_is_found_in_under_2_mb(tmp_path, crowded, serve):
    with serve(tmp_path, crowded) as server, store(Meter, server.url) as relay:
        _, report = diagnosed(relay)

    assert answer_of(report) == ("cause", False, "ledger")
    assert report.suspects[0].slice["route"] == BAD_PATH
    # This history has a ninth of the most steps that a diagnosis reads.
    assert 9 * sum(relay.bytes) < 2_000_000


def test_a_failing_route_among_hundreds_is_found(tmp_path):
    with backfilled(tmp_path, shop(300, fault="errors")) as server:
        _, report = diagnosed(server)

    assert answer_of(report) == ("cause", False, "ledger")
    assert report.suspects[0].slice["route"] == BAD_PATH


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with backfilled(tmp_path_factory.mktemp("prometheus"), shop(300)) as running:
        yield running


def test_a_label_with_too_many_values_is_only_counted(server, monkeypatch):
    monkeypatch.setattr("rootward.sources.prometheus.collect.drill_down._MOST_RANKED", 299)
    with store(Meter, server.url) as relay:
        snapshot, report = diagnosed(relay)

    queries = [params.get("query", "") for _, params, _ in relay.answered]
    assert not any("sum by (path" in query for query in queries)
    assert "ledger has too many routes to compare them." in report.gaps
    assert {each.key for each in snapshot.slices} == {"pod"}
    assert answer_of(report) == ("cause", False, "ledger")


def test_a_suspect_with_too_many_series_is_not_split_at_all(server, monkeypatch):
    monkeypatch.setattr(
        "rootward.sources.prometheus.collect.drill_down._MOST_SERIES", 300
    )  # It has 301.
    snapshot, report = diagnosed(server)

    assert not snapshot.slices
    assert "ledger has too many series to compare its pods." in report.gaps
    assert answer_of(report) == ("cause", False, "ledger")


OPTIONAL = {
    "pods": lambda path, query: "kube_pod_info" in query,
    "changes": lambda path, query: "range" in path and "process_start_time" in query,
    "other alerts": lambda path, query: "ALERTS" in query,
    "counts": lambda path, query: "count by (path" in query,
    "ranks": lambda path, query: "topk" in query and "sum by (path" in query,
    "slices": lambda path, query: "range" in path and "sum by (path" in query,
}


@pytest.mark.parametrize("fault", ["fails", "warns"])
@pytest.mark.parametrize("name", OPTIONAL)
def test_an_optional_query_puts_no_verdict_in_doubt(server, name, fault):
    with store(Meter, server.url) as relay:
        relay.broken, relay.fault = OPTIONAL[name], fault
        snapshot, report = diagnosed(relay)

    assert relay.hits
    assert answer_of(report) == ("cause", False, "ledger")
    assert snapshot.has_gap(GapKind.FAILED)


def test_optional_queries_that_hang_cost_the_verdict_nothing(server, monkeypatch):
    monkeypatch.setattr("rootward.sources.prometheus.client.client._OPTIONAL_TIMEOUT", 0.001)
    with store(Meter, server.url) as relay:
        relay.broken, relay.fault = lambda *sent: any(f(*sent) for f in OPTIONAL.values()), "hangs"
        _, report = diagnosed(relay)
        relay.released.set()

    assert answer_of(report) == ("cause", False, "ledger")
    assert sum("did not answer within" in gap for gap in report.gaps) == 4


def test_optional_queries_hold_up_no_necessary_one(server):
    with store(Meter, server.url) as relay:
        relay.broken, relay.fault = lambda path, query: query != "vector(1)", "hangs"
        reader = Client(PrometheusSettings(url=relay.url, timeout="10m"), 1, caches=False).reader()
        hanging = reader.optional().instant("vector(0)", END)

        assert reader.wait(reader.instant("vector(1)", END))
        assert not hanging.answer.done()
        relay.released.set()


def test_the_wait_for_optional_queries_is_not_taken_from_the_necessary_ones(server, monkeypatch):
    waits = []
    for module in ("client", "session"):
        clock = SimpleNamespace(monotonic=lambda: sum(waits))
        monkeypatch.setattr(f"rootward.sources.prometheus.client.{module}.time", clock)

    def never(seconds):
        waits.append(seconds)
        raise TimeoutError

    reader = Client(PrometheusSettings(url=server.url, timeout="10m"), 1, caches=False).reader()
    for _ in range(4):
        with pytest.raises(QueryError, match="within 200 s"):
            reader.optional().wait(Pending(SimpleNamespace(result=never)))

    assert sum(waits) > 600
    assert reader.wait(reader.instant("vector(1)", END))


@pytest.mark.parametrize("fault", ["fails", "warns"])
def test_a_necessary_query_does_put_it_in_doubt(server, fault):
    with store(Meter, server.url) as relay:
        relay.broken = lambda path, query: "5.." in query or OPTIONAL["changes"](path, query)
        relay.fault = fault
        _, report = diagnosed(relay)

    assert report.partial
