"""What is read beyond the known calls, on a real Prometheus."""

from datetime import UTC, datetime

import numpy as np
import pytest

from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.acceptance.test_load import Meter
from tests.support.history import History, backfilled
from tests.support.stores import store

END, WEEK = 1_700_000_040, 7 * 86400
ENDS = {"mesh": END, "entries": END + WEEK, "library": END + 2 * WEEK, "plain": END + 3 * WEEK}
TREE = {f"s{number}x": f"s{(number - 1) // 3}x" if number else "user" for number in range(40)}
ENTRIES = {"admin": "user", "audit": "admin", "reports": "user", "pricing": "user"}


def history_of(scene):
    return History.ending(ENDS[scene], seconds=3600, every=60)


def mesh(scene, callers):
    history, rng = history_of(scene), np.random.default_rng(0)
    for server, client in callers.items():
        history.traced_call(client, server, latency=rng.lognormal(-3, 0.03, len(history.times)))
    history.counter("process_cpu_seconds_total", {"job": "cron"}, 0.1)
    history.counter("http_requests_total", {"job": "far", "namespace": "other"}, 5)
    return history


def without_mesh(scene):
    history = history_of(scene)
    for job in ("web", "catalog", "cart"):
        history.durations("http_server_request_duration_seconds", {"job": job}, 10, 0.1)
    for callee in ("catalog", "cart") if scene == "library" else ():
        labels = {"job": "web", "server_address": callee}
        history.durations("http_client_request_duration_seconds", labels, 10, 0.1)
    history.counter("process_cpu_seconds_total", {"job": "ledger"}, 0.1)
    return history


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    meshes = mesh("mesh", TREE), mesh("entries", TREE | ENTRIES)
    others = without_mesh("library"), without_mesh("plain")
    with backfilled(tmp_path_factory.mktemp("prometheus"), *meshes, *others) as running:
        yield running


def read(server, scene, service, **settings):
    fired = datetime.fromtimestamp(ENDS[scene] - 30, UTC)
    labels = {"alertname": "HighLatency", "service": service}
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=fired)
    collector = Collector(PrometheusSettings(url=server.url, timeout="5m", **settings))
    snapshot, _ = investigate(collector, [alert], ENDS[scene])
    return {kpi.service.name for kpi in snapshot.series}


def test_a_service_with_traffic_and_no_caller_is_read_with_its_callees(server):
    assert read(server, "entries", "s4x") == {"s4x", "s13x", "s14x", "s15x", *ENTRIES}


@pytest.mark.parametrize("service", ["s0x", "s1x"])
def test_a_few_other_entries_do_not_double_the_cost(server, service):
    def cost(scene):
        with store(Meter, server.url) as relay:
            read(relay, scene, service)
        return sum(relay.bytes)

    assert cost("mesh") < cost("entries") < 1.5 * cost("mesh")


def test_a_client_library_rules_no_call_out(server):
    assert read(server, "library", "catalog") == {"web", "catalog", "cart", "ledger"}


def test_declared_calls_rule_no_call_out(server, tmp_path):
    (preset := tmp_path / "calls.yaml").write_text("name: ours\ncalls: {web: [catalog, cart]}")

    assert read(server, "plain", "catalog", presets=[preset]) == read(server, "plain", "catalog")
