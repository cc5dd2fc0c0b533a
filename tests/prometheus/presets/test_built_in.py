"""The built-in presets, on what programs expose, read through a real Prometheus.

Each file in `metrics/` is one scrape. Its gauges stay as they are, and its counters rise by their
value every second.
"""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

import pytest

from rootward.model import Alert
from rootward.prometheus import Collector, PrometheusSettings
from tests.support.history import History, backfilled


@dataclass
class Scene:
    """By file, the labels of its target; and what Rootward should find, by name."""

    targets: dict[str, dict[str, str]]
    presets: set[str]
    signals: dict[str, dict[str, float]]
    slices: set[str] = field(default_factory=set)


CART = {"job": "cart"}
# The Prometheus Operator names the scraped port in `endpoint`.
OPERATOR = {"job": "cart", "service": "cart", "namespace": "shop", "endpoint": "metrics"}
PATHS, VIEWS = {"route=/items", "route=/orders"}, {"route=items", "route=orders"}


def app(file, slices, target=CART, preset="http", **signals):
    """Serves /items 8 times and fails /orders twice, beside scrapes and health checks."""
    served = {"traffic": 10, "errors": 0.2, "latency": 0.04} | signals
    return Scene({file: target}, {preset}, {"cart": served}, slices)


SCENES = {
    "flask": app("flask", PATHS, latency_p95=0.049),
    "flask with a summary": app("flask-summary", VIEWS),
    "flask under the operator": app("flask", PATHS, OPERATOR, latency_p95=0.049),
    "fastapi": app("fastapi", PATHS, latency=0.043, latency_p95=0.095),
    "starlette": app("starlette", PATHS, latency=0.043, latency_p95=0.0625),
    "django": app("django", VIEWS, latency=0.044, latency_p95=0.06),
    "express": app("express", PATHS, latency=0.044, latency_p95=0.097),
    "two names": app("by-hand", VIEWS),
    "two names on a port named metrics": app("by-hand", VIEWS, OPERATOR),
    "two names on a port named web": app("by-hand", VIEWS, OPERATOR | {"endpoint": "web"}),
    "spring": app("spring", PATHS, preset="spring"),
    "opentelemetry": app("opentelemetry-http", PATHS, preset="opentelemetry"),
}
# Discovery looks back a day, so no scene sees another.
END = {name: 1_700_000_040 + 2 * 86400 * number for number, name in enumerate(SCENES)}


def scrape(history, file, target):
    text = (Path(__file__).parent / "metrics" / f"{file}.txt").read_text()
    rising = re.findall(r"(?m)^# TYPE (\w+) (?:counter|histogram|summary)$", text)
    for metric, pairs, value in re.findall(r"(?m)^(\w+)(?:\{(.*)\})? (\S+)$", text):
        own = re.findall(r'(\w+)="([^"]+)"', pairs)
        labels = {f"exported_{key}" if key in target else key: each for key, each in own}
        is_counter = metric in rising or re.sub("_(count|sum|bucket)$", "", metric) in rising
        (history.counter if is_counter else history.gauge)(metric, labels | target, float(value))


@pytest.fixture(scope="module")
def collector(tmp_path_factory):
    histories = {name: History.ending(end, seconds=600, every=60) for name, end in END.items()}
    for name, scene in SCENES.items():
        for file, target in scene.targets.items():
            scrape(histories[name], file, target)
    with backfilled(tmp_path_factory.mktemp("presets"), *histories.values()) as server:
        yield Collector(PrometheusSettings(url=server.url, timeout="5m"))


@pytest.mark.parametrize("name", SCENES)
def test_a_preset_reads_its_program_and_no_other(collector, name):
    scene, end = SCENES[name], END[name]
    began = datetime.fromtimestamp(end - 60, UTC)
    alert = Alert(fingerprint="0", status="firing", labels={"alertname": "Any"}, starts_at=began)

    first = collector.first_pass([alert], end)
    found = sorted({kpi.service for kpi in first.snapshot.series})
    snapshot = first.drill_down(first.snapshot, found)

    assert set(collector.overview(end).presets) == scene.presets
    assert not [gap for gap in snapshot.gaps if gap.startswith("Could not")]
    assert latest(snapshot.series) == {
        owner: pytest.approx(signals, rel=0.03) for owner, signals in scene.signals.items()
    }
    assert {f"{each.key}={each.value}" for each in snapshot.slices} == scene.slices


def latest(series):
    found = {}
    for kpi, values in series.items():
        owner = f"{kpi.caller.name} > {kpi.service.name}" if kpi.caller else kpi.service.name
        found.setdefault(owner, {})[kpi.signal] = values[-1]
    return found
