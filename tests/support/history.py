"""Backfills labelled series into a real Prometheus, or VictoriaMetrics."""

import re
import shutil
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
import requests

from rootward.demo.binaries import locate
from rootward.demo.servers import prometheus, running
from tests.support.rootward import eventually

_GRAPH = "traces_service_graph_request"


class History:
    """Series on one time axis. Values are numbers or arrays; NaN is a missing sample."""

    def __init__(self, times):
        self.times = np.asarray(times, dtype=float)
        self.lines = []

    @classmethod
    def ending(cls, end, *, seconds, every):
        return cls(np.arange(end - seconds, end + every / 2, every))

    def switch(self, at, before, after):
        """One value up to the time `at`, and another in the samples that follow."""
        return np.where(self.times > at, after, before)

    def gauge(self, metric, labels, values):
        pairs = ",".join(f'{name}="{_escaped(value)}"' for name, value in labels.items())
        self.lines += [
            f"{metric}{{{pairs}}} {value!r} {time:.3f}"
            for time, value in zip(self.times, self._array(values).tolist(), strict=True)
            if not np.isnan(value)
        ]

    def counter(self, metric, labels, per_second):
        """A counter that rose at these rates in the interval before each sample."""
        intervals = np.diff(self.times, prepend=2 * self.times[0] - self.times[1])
        rises = self._array(per_second) * intervals
        self.gauge(metric, labels, np.where(np.isnan(rises), np.nan, np.nancumsum(rises)))

    def durations(self, metric, labels, traffic, mean, bounds=()):
        """A histogram in which every request of an interval takes the `mean`."""
        self.counter(f"{metric}_count", labels, traffic)
        self.counter(f"{metric}_sum", labels, traffic * mean)
        for bound in [*bounds, "+Inf"] if bounds else []:
            within = traffic * (mean <= float(bound))
            self.counter(f"{metric}_bucket", labels | {"le": str(bound)}, within)

    def traced_call(self, client, server, *, traffic=10.0, latency=0.1, errors=None, **more):
        """Service-graph metrics. `more` may hold `client_latency` and the histogram's `bounds`."""
        labels = {"client": client, "server": server}
        self.counter(f"{_GRAPH}_total", labels, traffic)
        self.durations(f"{_GRAPH}_server_seconds", labels, traffic, latency, more.get("bounds", ()))
        if errors is not None:
            self.counter(f"{_GRAPH}_failed_total", labels, traffic * errors)
        if "client_latency" in more:
            self.durations(f"{_GRAPH}_client_seconds", labels, traffic, more["client_latency"])

    def _array(self, values):
        return np.broadcast_to(np.asarray(values, dtype=float), self.times.shape)


@contextmanager
def backfilled(folder, *histories, config=None):
    """A running Prometheus that holds these histories."""
    folder.mkdir(parents=True, exist_ok=True)
    text = folder / "history.om"
    lines = [line for history in histories for line in history.lines]
    text.write_bytes("\n".join([*lines, "# EOF\n"]).encode())
    load(text, folder)
    with prometheus(folder, config or {"global": {}}) as server:
        yield server


def load(text, folder):
    """Makes a database in `folder` of a file of OpenMetrics."""
    command = ["tsdb", "create-blocks-from", "--max-block-duration=480h", "openmetrics"]
    loaded = subprocess.run(
        [locate("promtool"), *command, text, folder / "data"], capture_output=True, text=True
    )
    assert loaded.returncode == 0, loaded.stderr


@contextmanager
def victoria_metrics(folder, *histories, flags=()):
    """A running VictoriaMetrics that holds these histories."""
    if not (binary := shutil.which("victoria-metrics")):
        pytest.skip("victoria-metrics is not installed")
    folder.mkdir(parents=True, exist_ok=True)
    command = [binary, f"-storageDataPath={folder / 'data'}", "-retentionPeriod=100y", *flags]
    with running(
        "VictoriaMetrics", lambda at: [*command, f"-httpListenAddr={at}"], folder, ready="/health"
    ) as server:
        # It takes milliseconds.
        lines = [line[:-4] + line[-3:] for history in histories for line in history.lines]
        text = "\n".join(lines).encode()
        requests.post(
            f"{server.url}/api/v1/import/prometheus", text, timeout=300
        ).raise_for_status()
        everything = {"query": 'sum(count_over_time({__name__!=""}[50y]))', "nocache": "1"}

        def is_searchable():
            server.get("/internal/force_flush")
            found = server.get("/api/v1/query", **everything).json()["data"]["result"]
            return found and float(found[0]["value"][1]) >= len(lines)

        eventually(is_searchable, "the import")
        yield server


def answered(server):
    """How many questions Prometheus has answered."""
    metrics = server.get("/metrics").text
    return sum(map(int, re.findall(r'http_requests_total{.*handler="/api.*} (\d+)', metrics)))


def _escaped(value):
    return value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
