"""The traps in what meshes, tracers and frameworks record, against a real Prometheus."""

from functools import partial

import pytest

from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support import producers as p
from tests.support.history import backfilled

# Each writer, and the fault that it records.
PRODUCERS = {
    "service graph without suffixes": (partial(p.service_graph, total="", seconds=""), "slow"),
    "service graph without _total": (partial(p.service_graph, total=""), "failing"),
    "span metrics without suffixes": (partial(p.span_metrics, total="", unit=""), "failing"),
    "span metrics with otel_status_code": (
        partial(p.span_metrics, bad={"otel_status_code": "ERROR"}),
        "failing",
    ),
    "hubble with pods": (p.hubble, "slow"),
    "hubble with apps": (partial(p.hubble, remote="app"), "failing"),
    "a waypoint known by its name": (p.istio_ambient, "slow"),
    "a waypoint known by its scrape": (
        partial(p.istio_ambient, waypoint="l7", scraped_with_pod=True),
        "failing",
    ),
    "a waypoint beside a service of a like name": (p.istio_ambient, "slow"),
    "grpc": (p.grpc, "failing"),
    "earlier grpc": (p.earlier_grpc, "failing"),
    "micrometer": (p.micrometer, "slow"),
    "micrometer without suffixes": (partial(p.micrometer, unit=""), "slow"),
}
SCENES = {
    name: p.Ledger(1_700_000_040 + 2 * 86400 * number, fault)
    for number, (name, (_, fault)) in enumerate(PRODUCERS.items())
}


@pytest.fixture(scope="module")
def collector(tmp_path_factory):
    for name, (write, _) in PRODUCERS.items():
        write(SCENES[name])
    database = {"reporter": "source", "destination_service_name": "waypoints-db"}
    database |= {"source_workload": "stock", "source_workload_namespace": "shop"}
    database |= {"destination_workload": "waypoints-db", "destination_workload_namespace": "shop"}
    history = SCENES["a waypoint beside a service of a like name"].history
    history.counter("istio_tcp_connections_opened_total", database, 1)
    histories = [scene.history for scene in SCENES.values()]
    with backfilled(tmp_path_factory.mktemp("producers"), *histories) as server:
        yield Collector(PrometheusSettings(url=server.url, timeout="5m"))


def latest(snapshot, service):
    own = (kpi for kpi in snapshot.series if kpi.service.name == service and not kpi.caller)
    return {kpi.signal: snapshot.series[kpi][-1] for kpi in own}


@pytest.mark.parametrize("name", PRODUCERS)
def test_the_requests_are_read_and_the_cause_is_found(collector, name):
    scene = SCENES[name]
    snapshot, report = investigate(collector, [scene.alert()], scene.end)

    read, truth = latest(snapshot, "ledger"), scene.services["ledger"]
    assert [read[signal] for signal in ("traffic", "latency", "errors")] == pytest.approx(
        [truth.traffic[-1], truth.seconds[-1], truth.errors[-1]]
    )
    further = {("stock", "waypoints-db")} if name.endswith("like name") else set()
    assert {(a.name, b.name) for a, b in snapshot.calls} == p.CALLS | further
    assert (report.verdict, report.suspects[0].service) == ("cause", "ledger")


def test_an_alert_on_hubbles_workload_names_its_service(collector):
    scene = SCENES["hubble with pods"]
    alert = scene.alert(destination_workload="billing", destination_namespace="shop", app="web")

    assert collector.collect([alert], scene.end).symptoms[0].service == ("billing", "shop")


def test_micrometers_share_of_the_processors_becomes_cores(collector):
    scene = SCENES["micrometer"]

    assert latest(collector.collect([scene.alert()], scene.end), "web")["cpu"] == pytest.approx(0.4)
