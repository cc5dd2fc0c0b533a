"""How far back a diagnosis reads, on a real Prometheus."""

from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest

from rootward.model import Alert
from rootward.pipeline import investigate
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, answered, backfilled

END, HOUR = 1_700_000_040, 3600
# By service: the share of its memory limit at each number of hours before the end.
COURSES = {
    "sudden": {-0.15: 0.3, -0.1: 0.94},
    "leak": {-5: 0.3, 0: 0.94},
    "slower": {-11: 0.3, 0: 0.94},
    "endless": {-26: 0.3, 0: 0.94},
    "returning": {-2.6: 0.3, -2.5: 0.94, -1.2: 0.94, -1.1: 0.3, -0.15: 0.3, -0.1: 0.94},
    "blip": {-1.95: 0.3, -1.9: 0.94, -1.85: 0.3, -0.15: 0.3, -0.1: 0.94},
    "always": {0: 0.97},
}
USED, LIMIT = "container_memory_working_set_bytes", "container_spec_memory_limit_bytes"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    history, rng = History.ending(END, seconds=26 * HOUR, every=60), np.random.default_rng(0)
    for name, course in COURSES.items():
        share = np.interp((history.times - END) / HOUR, list(course), list(course.values()))
        pod = {"namespace": name, "pod": f"{name}-0", "container": "app"}
        # The slowest climb stands out within two hours only from less noise.
        noise = rng.normal(0, 0.002 if name == "endless" else 0.01, len(share))
        history.gauge(USED, pod, 1e9 * (share + noise))
        history.gauge(LIMIT, pod, 1e9)
    with backfilled(tmp_path_factory.mktemp("prometheus"), history) as running:
        yield running


def examine(server, name, rule=f"{USED} / {LIMIT} > 0.9", **settings):
    alert = Alert(
        fingerprint="0",
        status="firing",
        labels={"alertname": "Memory", "namespace": name, "pod": f"{name}-0", "container": "app"},
        starts_at=datetime.fromtimestamp(END - 60, UTC),
        generator_url="/graph?" + urlencode({"g0.expr": rule}),
    )
    collector = Collector(PrometheusSettings(url=server.url, timeout="5m", **settings))
    return investigate(collector, [alert], END)


def hours(result):
    assert len(result.snapshot.times) <= 361
    return np.ptp(result.snapshot.times) / HOUR


@pytest.mark.parametrize(
    ("name", "read"),
    {"sudden": 2, "leak": 8, "slower": 16, "endless": 24, "returning": 4, "blip": 2}.items(),
)
def test_the_range_begins_where_the_series_was_healthy(server, name, read):
    assert hours(examine(server, name)) == read


def test_a_five_hour_leak_is_named(server):
    report = examine(server, "leak").report
    first = report.suspects[0]

    assert (report.verdict, first.service, first.mechanism) == ("cause", "leak", "memory")


def test_a_series_that_falls_towards_its_threshold_counts_too(server):
    assert hours(examine(server, "leak", f"{LIMIT} - {USED} < 1e8")) == 8


def test_a_series_that_was_never_healthy_keeps_the_finer_step(server):
    assert hours(examine(server, "always")) == 2


def test_the_setting_fixes_the_range_and_the_look_costs_one_query(server):
    counts = [answered(server)]
    assert hours(examine(server, "sudden", history="2h")) == 2
    counts.append(answered(server))
    examine(server, "sudden")

    assert answered(server) - counts[1] == counts[1] - counts[0] + 1
    assert hours(examine(server, "leak", history="2h")) == 2
