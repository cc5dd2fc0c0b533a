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
    """By file, the labels of its target; and what Rootward should find.

    `signals` is by component or by edge, as in `proxy > cart`. `kinds` leaves services out.
    """

    targets: dict[str, dict[str, str]]
    presets: set[str]
    signals: dict[str, dict[str, float]]
    slices: set[str] = field(default_factory=set)
    kinds: dict[str, str] = field(default_factory=dict)
    limits: dict[str, dict[str, float]] = field(default_factory=dict)

    def __or__(self, other):
        return Scene(**{name: value | vars(other)[name] for name, value in vars(self).items()})


CART = {"job": "cart"}
# The Prometheus Operator names the scraped port in `endpoint`.
OPERATOR = {"job": "cart", "service": "cart", "namespace": "shop", "endpoint": "metrics"}
PATHS, VIEWS = {"route=/items", "route=/orders"}, {"route=items", "route=orders"}
SERVED = {"traffic": 10, "errors": 0.2, "latency": 0.04}


def app(file, slices, target=CART, preset="http", **signals):
    """Serves /items 8 times and fails /orders twice, beside scrapes and health checks."""
    return Scene({file: target}, {preset}, {"cart": SERVED | signals}, slices)


def pool(file, limit=4, **signals):
    limits = {"cart": {"pool_in_use": limit}} if limit else {}
    signals = signals or {"pool_in_use": 4, "pool_waiting": 2}
    return Scene({file: CART}, {"client-pools"}, {"cart": signals}, limits=limits)


def exported(file, name, kind, signals, **more):
    """A component whose exporter is scraped as the job `NAME-exporter`."""
    targets, preset = {file: {"job": f"{name}-exporter"}}, file.removesuffix("-stopped")
    return Scene(targets, {preset}, {name: signals}, kinds={name: kind}, **more)


def proxy(file, target, own, backend, slices=frozenset()):
    signals = {"edge": SERVED | own, "edge > cart": SERVED | backend}
    return Scene({file: target}, {file}, signals, set(slices), {"edge": "proxy"})


APP = app("spring", PATHS, OPERATOR, "spring")
EDGE = {"job": "edge"}
EDGE_OPERATOR = {"job": "edge", "service": "edge", "namespace": "ingress"}
INGRESS = {"traffic": 20, "errors": 0.1, "latency": 0.05}
TRAEFIK = (
    {"latency": 0.042},
    {"latency": 0.042, "healthy_replicas": 0.5},
    {"instance=http://127.0.0.1:36723", "instance=http://127.0.0.1:39353"},
)
KAFKA = APP | exported(
    "kafka",
    "kafka",
    "queue",
    {"backlog": 499, "traffic": 10, "consumed": 6, "consumers": 2, "under_replicated": 1},
    slices={"queue=emails", "queue=audit"},
)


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
    "hikaricp": pool("hikaricp"),
    "hikaricp through micrometer": pool("hikaricp-micrometer"),
    "go": pool("go-sql"),
    "sqlalchemy": pool("opentelemetry-sqlalchemy", None, pool_in_use=3),
    "a database's client": pool("opentelemetry-pg")
    | Scene(
        {},
        {"opentelemetry-clients"},
        {"cart > orders-db": SERVED | {"latency": 0.043}},
        set(),
        {"orders-db": "database"},
    ),
    "a cache's and a queue's client": Scene(
        {"opentelemetry-clients": CART},
        {"opentelemetry-clients"},
        {
            "cart > sessions": {"traffic": 10, "errors": 0, "latency": 0.001},
            "cart > kafka": SERVED | {"consumed": 6},
        },
        {"queue=emails"},
        {"sessions": "cache", "kafka": "queue"},
    ),
    "cloudnative-pg": APP
    | Scene(
        {"cloudnative-pg": {"job": "shop/orders-db", "namespace": "shop", "pod": "orders-db-1"}},
        {"cloudnative-pg"},
        {
            "orders-db": {"up": 1, "connections": 10, "traffic": 10, "active_sessions": 3}
            | {"blocked_sessions": 2, "transaction_age": 12, "replication_lag": 0},
            "cart > orders-db": {"connections": 10},
        },
        set(),
        {"orders-db": "database"},
        {"orders-db": {"connections": 100}},
    ),
    "mongodb": exported(
        "mongodb",
        "mongo",
        "database",
        {"up": 1, "connections": 20, "traffic": 10, "latency": 0.04}
        | {"blocked_sessions": 3, "replication_lag": 5},
        limits={"mongo": {"connections": 800}},
    ),
    "elasticsearch": exported(
        "elasticsearch",
        "search",
        "database",
        {"up": 1, "traffic": 10, "latency": 0.04, "rejected_tasks": 3}
        | {"tripped_breakers": 1, "unassigned_shards": 3, "disk_full": 0.75},
    ),
    "elasticsearch stopped": exported("elasticsearch-stopped", "search", "database", {"up": 0}),
    "kafka": KAFKA | Scene({}, set(), {"cart > kafka": {"backlog": 500, "consumed": 6}}),
    "nginx": exported("nginx", "web", "proxy", {"up": 1, "traffic": 10, "rejected_connections": 0}),
    "nginx stopped": exported("nginx-stopped", "web", "proxy", {"up": 0}),
    "ingress-nginx": APP | proxy("ingress-nginx", EDGE, INGRESS, {}),
    "ingress-nginx under the operator": APP | proxy("ingress-nginx", EDGE_OPERATOR, INGRESS, {}),
    "traefik": APP | proxy("traefik", EDGE, *TRAEFIK),
    "traefik under the operator": APP | proxy("traefik", EDGE_OPERATOR, *TRAEFIK),
    "envoy": APP | proxy("envoy", EDGE, {}, {"healthy_replicas": 0.5}),
    "coredns": Scene(
        {"coredns": {"job": "coredns"}},
        {"coredns"},
        {"coredns": {"traffic": 10, "dns_failures": 0.2, "dns_latency": 0.000073}},
        kinds={"coredns": "external"},
    ),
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
            if file.endswith("-stopped"):
                # It ran until three hours ago, which is how its other metrics are known.
                histories[file] = History.ending(END[name] - 3 * 3600, seconds=600, every=60)
                scrape(histories[file], file.removesuffix("-stopped"), target)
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
    assert {each.name: it.kind for each, it in snapshot.components.items()} == scene.kinds
    assert by_owner({kpi: values[-1] for kpi, values in snapshot.series.items()}) == {
        owner: pytest.approx(signals, rel=0.03) for owner, signals in scene.signals.items()
    }
    assert by_owner(snapshot.limits) == scene.limits
    assert {kpi.signal for kpi in snapshot.series} <= snapshot.signals.keys()
    edges = {f"{edge.source.name} > {edge.target.name}" for edge in snapshot.edges}
    assert edges == {owner for owner in scene.signals if ">" in owner}
    assert not snapshot.graph.calls
    assert {f"{each.key}={each.value}" for each in snapshot.slices} == scene.slices


def by_owner(values):
    found = {}
    for kpi, value in values.items():
        owner = f"{kpi.caller.name} > {kpi.service.name}" if kpi.caller else kpi.service.name
        found.setdefault(owner, {})[kpi.signal] = value
    return found
