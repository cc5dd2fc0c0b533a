"""The metrics of a shop process, named as in the service graph of Tempo and OpenTelemetry."""

import resource
import time
from collections.abc import Iterator
from pathlib import Path

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    disable_created_metrics,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from rootward.demo.shop._topology import USER

PREFIX = "traces_service_graph_request"
_BUCKETS = (0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2.5, 5)


class Telemetry:
    """The caller counts and times a call, so that calls to a dead service are seen too."""

    def __init__(self, name: str) -> None:
        disable_created_metrics()  # type: ignore[no-untyped-call]
        self._name = name
        self._registry = registry = CollectorRegistry()
        labels = ("client", "server")
        self._total = Counter(PREFIX, "Calls.", labels, registry=registry)
        self._failed = Counter(f"{PREFIX}_failed", "Failed calls.", labels, registry=registry)
        self._client, self._server = (
            Histogram(
                f"{PREFIX}_{side}_seconds",
                f"Time that a call took, as its {side} saw it.",
                labels,
                buckets=_BUCKETS,
                registry=registry,
            )
            for side in ("client", "server")
        )
        if name != USER:
            registry.register(_ProcessUsage())

    def record_call(self, server: str, seconds: float, *, ok: bool) -> None:
        self._total.labels(self._name, server).inc()
        self._failed.labels(self._name, server).inc(not ok)
        self._client.labels(self._name, server).observe(seconds)

    def record_request(self, client: str, seconds: float) -> None:
        self._server.labels(client, self._name).observe(seconds)

    def exposition(self) -> bytes:
        return generate_latest(self._registry)


class _ProcessUsage(Collector):
    """The library's own collector counts CPU in ticks of 10 ms, too coarse for a 1 s scrape."""

    def collect(self) -> Iterator[Metric]:
        yield CounterMetricFamily("process_cpu_seconds", "CPU time.", time.process_time())
        yield GaugeMetricFamily("process_resident_memory_bytes", "Memory.", _resident_bytes())


def _resident_bytes() -> int:
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
    except FileNotFoundError:  # macOS, which gives the peak, in bytes
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
