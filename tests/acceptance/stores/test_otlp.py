"""The OpenTelemetry SDK's histograms in Prometheus 3: classic and native, under every naming."""

import re
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import pytest
from opentelemetry.exporter.otlp.proto.http.metric_exporter import OTLPMetricExporter
from opentelemetry.sdk.metrics import Histogram, MeterProvider
from opentelemetry.sdk.metrics.export import InMemoryMetricReader, MetricExportResult, MetricsData
from opentelemetry.sdk.metrics.view import (
    ExplicitBucketHistogramAggregation,
    ExponentialBucketHistogramAggregation,
)
from opentelemetry.sdk.resources import Resource

from rootward.demo.binaries import locate
from rootward.demo.servers import prometheus
from rootward.model import GapKind, Kpi, Service
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.producers import CALLS, Ledger
from tests.support.remote_write import remote_write

SCENE = Ledger(1_700_000_040, seconds=3000)
LEDGER = Service("ledger", "shop")
HISTOGRAMS = {
    "classic": ExplicitBucketHistogramAggregation([0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 1]),
    "native": ExponentialBucketHistogramAggregation(max_scale=8),
}
# By translation strategy, the name under which the server's histogram is stored.
NAMES = {
    "UnderscoreEscapingWithSuffixes": "http_server_request_duration_seconds",
    "UnderscoreEscapingWithoutSuffixes": "http_server_request_duration",
    "NoUTF8EscapingWithSuffixes": "http.server.request.duration_seconds",
    "NoTranslation": "http.server.request.duration",
}
# In each minute, of which one fails.
REQUESTS = 30
RECEIVER, NATIVE = "--web.enable-otlp-receiver", "--enable-feature=native-histograms"


@cache
def shown(flag):
    ran = subprocess.run([locate("prometheus"), flag], capture_output=True, text=True)
    return ran.stdout + ran.stderr


def skip_before(*needed):
    found = re.search(r"version ((\d+)\.(\d+))", shown("--version"))
    if (int(found[2]), int(found[3])) < needed:
        pytest.skip(f"This needs Prometheus {needed[0]}.{needed[1]}, and {found[1]} is on the PATH")


@pytest.fixture(scope="module", autouse=True)
def _needs_prometheus_3():
    """`make test-current` provides one."""
    skip_before(3, 0)


@contextmanager
def received_over_otlp(folder, minutes, strategy):
    if RECEIVER.lstrip("-") not in shown("--help"):
        pytest.skip("This Prometheus was built without its OTLP receiver, as Debian's is")
    skip_before(3, 6 if strategy.endswith("WithoutSuffixes") else 4)
    promoted = ["service.name", "service.namespace"]
    config = {"otlp": {"translation_strategy": strategy, "promote_resource_attributes": promoted}}
    with prometheus(folder, config, flags=[RECEIVER, NATIVE]) as server:
        exporter = OTLPMetricExporter(f"{server.url}/api/v1/otlp/v1/metrics", timeout=120)
        assert {exporter.export(each) for each in minutes} == {MetricExportResult.SUCCESS}
        yield server


@contextmanager
def received_by_remote_write(folder, minutes, strategy):
    flags = ["--web.enable-remote-write-receiver", NATIVE]
    with prometheus(folder, {"global": {}}, flags=flags) as server:
        for each in minutes:
            remote_write(server.url, each, strategy)
        yield server


class Instrumented:
    """One service's SDK."""

    def __init__(self, name, aggregation):
        self._reader = InMemoryMetricReader(preferred_aggregation={Histogram: aggregation})
        resource = Resource({"service.name": name, "service.namespace": "shop"})
        self._provider = MeterProvider([self._reader], resource, shutdown_on_exit=False)
        meter = self._provider.get_meter("shop")
        self.served = meter.create_histogram("http.server.request.duration", unit="s")
        self.sent = meter.create_histogram("http.client.request.duration", unit="s")

    def collected_at(self, seconds):
        """What the SDK would export now, dated back, since an hour is too long to wait."""

        def dated(metric):
            times = {
                "start_time_unix_nano": int(SCENE.history.times[0] - 60) * 10**9,
                "time_unix_nano": int(seconds) * 10**9,
            }
            points = [replace(point, **times) for point in metric.data.data_points]
            return replace(metric, data=replace(metric.data, data_points=points))

        (resource,) = self._reader.get_metrics_data().resource_metrics
        scopes = [replace(s, metrics=list(map(dated, s.metrics))) for s in resource.scope_metrics]
        return replace(resource, scope_metrics=scopes)


@pytest.fixture(scope="module", params=HISTOGRAMS)
def exports(request):
    """The kind of histogram, and each minute's export of all the services."""
    sdks = {name: Instrumented(name, HISTOGRAMS[request.param]) for name in SCENE.services}
    minutes = []
    for index, time in enumerate(SCENE.history.times):
        for each in SCENE.services.values():
            for number in range(REQUESTS):
                seconds = float(each.seconds[index])
                attributes = {"http.response.status_code": 200 if number else 500}
                sdks[each.name].served.record(seconds, attributes | {"http.route": "/items"})
                if each.caller:
                    sdks[each.caller].sent.record(
                        seconds, attributes | {"server.address": each.name}
                    )
            sdks[each.name].served.record(0.001, {"http.route": "/healthz"})
        minutes.append(MetricsData([sdk.collected_at(time) for sdk in sdks.values()]))
    return request.param, minutes


@pytest.mark.parametrize("strategy", NAMES)
@pytest.mark.parametrize("received", [received_over_otlp, received_by_remote_write])
def test_the_cause_is_found(tmp_path, monkeypatch, exports, received, strategy):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    histogram, minutes = exports
    with received(tmp_path, minutes, strategy) as server:
        stored = server.get("/api/v1/label/__name__/values").json()["data"]
        collector = Collector(PrometheusSettings(url=server.url, timeout="5m"))
        label = "service.name" if "." in NAMES[strategy] else "service_name"
        snapshot, report = investigate(collector, [SCENE.alert(**{label: "web"})], SCENE.end)

    assert NAMES[strategy] + ("_bucket" if histogram == "classic" else "") in stored
    assert snapshot.symptoms[0].service == Service("web", "shop")
    assert {(a.name, b.name) for a, b in snapshot.calls} == CALLS
    read = {s: snapshot.series[Kpi(LEDGER, s)][-1] for s in ("traffic", "errors", "latency")}
    slow = SCENE.services["ledger"].seconds[-1]
    expected = {"traffic": REQUESTS / 60, "errors": 1 / REQUESTS, "latency": slow}
    assert read == pytest.approx(expected, rel=0.01)
    assert 0.5 < snapshot.series[Kpi(LEDGER, "latency_p95")][-1] < 0.75
    assert not snapshot.has_gap(GapKind.FAILED)
    assert not snapshot.has_gap(GapKind.PARTIAL)
    assert (report.verdict, report.suspects[0].service) == ("cause", "ledger")
