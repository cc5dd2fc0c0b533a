"""The built-in presets, on what programs expose, read through a real Prometheus.

Each file in `metrics/` is one scrape. Its gauges stay as they are, and its counters rise by their
value every second.
"""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

import pytest

from rootward.model import Alert, Service
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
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
    signals = signals or {"pool_in_use": 4, "pool_usage": 1, "pool_waiting": 2}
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
    "memcached": exported(
        "memcached",
        "sessions",
        "cache",
        {"up": 1, "traffic": 10, "cache_misses": 0.25, "connections": 10}
        | {"rejected_connections": 0, "evictions": 3, "cache_memory": 6e7},
        limits={"sessions": {"connections": 1024, "cache_memory": 6.4e7}},
    ),
    "celery": exported(
        "celery", "tasks", "queue", {"backlog": 500, "traffic": 12, "consumed": 10, "consumers": 4}
    )
    | Scene(
        {},
        set(),
        {"mailer": SERVED | {"alive": 1}, "mailer > tasks": {"consumed": 10}},
        {"queue=emails"},
    ),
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

GO = ("grpc_client_handled_total", "grpc_client_handling_seconds", "grpc_server_handling_seconds")
JAVA = ("grpc_client_completed_latency_seconds", "grpc_server_handled_latency_seconds")
CAMEL = ("unary", "server_stream", "NotFound", "DeadlineExceeded", "ResourceExhausted")
UPPER = ("UNARY", "SERVER_STREAMING", "NOT_FOUND", "DEADLINE_EXCEEDED", "RESOURCE_EXHAUSTED")
NO_CALLS = ("grpc.health.v1.Health", "grpc.reflection.v1alpha.ServerReflection")


def interceptors(counter, waited, served, code_label, spelling):
    """Of ten calls from web to cart, one times out and one is turned away."""
    unary, stream, *codes = spelling

    def write(history):
        for job, count, timer in (
            ("web", counter, waited),
            ("cart", "grpc_server_handled_total", served),
        ):
            for api in ("shop.v1.Basket", *NO_CALLS):
                labels = {"job": job, "grpc_service": api, "grpc_type": unary}
                for code, rate in zip(("OK", *codes), (7, 1, 1, 1), strict=True):
                    history.counter(count, labels | {code_label: code}, rate)
                history.durations(timer, labels, 10, 0.04, (0.05,))
                history.durations(timer, labels | {"grpc_type": stream}, 1, 60, (0.05,))

    return write


def rpc(metric, unit, code_label, codes, names, address):
    """The same calls, as OpenTelemetry records them."""

    def write(history):
        for side, own in (("client", {"job": "web"} | address), ("server", {"job": "cart"})):
            for api in ("shop.v1.Basket", *NO_CALLS):
                labels = own | {label: text.format(api) for label, text in names.items()}
                for code, rate in zip(codes, (7, 1, 1, 1), strict=True):
                    coded = labels | {code_label: code}
                    history.durations(metric.format(side), coded, rate, 0.04 * unit, (0.05 * unit,))

    return write


RPC = ("rpc_{}_call_duration_seconds", 1, "rpc_response_status_code", ("OK", *UPPER[2:]))
EARLIER_RPC = ("rpc_{}_duration_milliseconds", 1000, "rpc_grpc_status_code", ("0", "5", "4", "8"))
METHOD, SERVICE = {"rpc_method": "{}/Add"}, {"rpc_service": "{}", "rpc_method": "Add"}
LIBRARIES = {
    "go": interceptors(*GO, "grpc_code", CAMEL),
    "python": interceptors(*GO, "grpc_code", UPPER),
    "java": interceptors("grpc_client_completed_total", *JAVA, "code", UPPER),
    "earlier java": interceptors("grpc_client_completed", *JAVA, "code", UPPER),
    "rpc to a name": rpc(*RPC, METHOD, {"server_address": "cart"}),
    "rpc to an ip": rpc(*RPC, METHOD, {"server_address": "10.0.0.7"}),
    "rpc with the next label": rpc(*RPC[:2], "rpc_status_code", RPC[3], METHOD, {}),
    "beyla's rpc": rpc("rpc_{}_duration_seconds", 1, *EARLIER_RPC[2:], METHOD, {}),
    "earlier rpc to a name": rpc(*EARLIER_RPC, SERVICE, {"net_peer_name": "cart"}),
    "earlier rpc to localhost": rpc(*EARLIER_RPC, SERVICE, {"server_address": "localhost"}),
    "earlier rpc without an address": rpc(*EARLIER_RPC, SERVICE, {}),
}
LIBRARIES = {f"grpc: {name}": write for name, write in LIBRARIES.items()}

MESH = {"source_workload": "web", "destination_workload": "cart", "reporter": "source"}
LINKERD = {"direction": "outbound", "deployment": "web", "dst_deployment": "cart"}
WEB = {"job": "web"}
# A counter of web's calls to cart, and its label for the status.
THROTTLED = {
    "istio": ("istio_requests_total", MESH, "response_code"),
    "istio's grpc": ("istio_requests_total", MESH, "grpc_response_status"),
    "linkerd": ("response_total", LINKERD | {"classification": "success"}, "status_code"),
    "linkerd's grpc": ("response_total", LINKERD | {"classification": "success"}, "grpc_status"),
    "hubble": ("hubble_http_requests_total", MESH | {"reporter": "client"}, "status"),
    "opentelemetry": (
        "http_client_request_duration_seconds_count",
        WEB | {"server_address": "cart"},
        "http_response_status_code",
    ),
    "earlier opentelemetry": (
        "http_client_duration_milliseconds_count",
        WEB | {"net_peer_name": "cart"},
        "http_status_code",
    ),
    "spring": ("http_client_requests_seconds_count", WEB | {"client_name": "cart"}, "status"),
    "traefik": ("traefik_service_requests_total", WEB | {"service": "cart@file"}, "code"),
    "ingress-nginx": (
        "nginx_ingress_controller_requests",
        WEB | {"service": "cart", "ingress": "shop"},
        "status",
    ),
    "envoy": (
        "envoy_cluster_upstream_rq",
        WEB | {"envoy_cluster_name": "cart"},
        "envoy_response_code",
    ),
}


def throttled(metric, labels, status):
    def write(history):
        codes = ("0", "5", "8") if "grpc" in status else ("200", "404", "429")
        for code, rate in zip(codes, (7, 1, 2), strict=True):
            history.counter(metric, labels | {status: code}, rate)
        if metric.startswith("envoy"):
            for kind, rate in (("2", 7), ("4", 3)):
                history.counter(f"{metric}_xx", labels | {"envoy_response_code_class": kind}, rate)

    return write


def who_serves_what(history):
    def target(name):
        return dict(zip(("namespace", "job"), name.split("/"), strict=True))

    for name, apis in {
        "shop/web": ["Relayed", "Own"],
        "shop/backend": ["Relayed"],
        "shop/cart": ["Basket", "Wishes"],
        "staging/cart": ["Basket"],
        "shop/basket": ["Other"],
        "shop/search": ["Indexer"],
        "shop/shard-a": ["Store"],
        "shop/shard-b": ["Store"],
    }.items():
        for api in apis:
            labels = target(name) | {"grpc_service": f"v1.{api}", "grpc_code": "OK"}
            history.counter("grpc_server_handled_total", labels, 1)
    for name in ("shop/pricing", "shop/adservice"):
        history.gauge("up", target(name) | {"instance": name}, 1)
    served = ("Relayed", "Own", "Basket", "Wishes", "Store")
    for api in (*served, "Search", "PricingService", "AdService", "Far"):
        labels = target("shop/web") | {"grpc_service": f"v1.{api}", "grpc_code": "OK"}
        history.counter("grpc_client_handled_total", labels, 1)


def two_apis(history):
    for api, code, rate, latency in (("Basket", "OK", 8, 0.01), ("Wishes", "Internal", 2, 0.16)):
        labels = {"grpc_service": api, "grpc_code": code}
        history.counter("grpc_server_handled_total", CART | labels, rate)
        history.counter("grpc_client_handled_total", WEB | labels, rate)
        history.durations("grpc_client_handling_seconds", WEB | labels, rate, latency)


def pools(history):
    history.gauge("pg_up", {"job": "postgres-exporter", "instance": "exporter:9187"}, 1)
    for job, name in {
        "cart": "postgresql+psycopg2://postgres:5432/shop",
        "web": "mysql://accounts:/users",
        "mailer": "HikariPool-1",
    }.items():
        labels = {"job": job, "pool_name": name, "state": "used"}
        history.gauge("db_client_connections_usage", labels, 1)
    labels = {"job": "search", "db_client_connection_pool_name": "postgres:5432/shop"}
    history.gauge("db_client_connection_count", labels | {"db_client_connection_state": "used"}, 1)


def two_exporters(history):
    for instance in "ab":
        scrape(history, "kafka", {"job": "kafka-exporter", "instance": instance})
        scrape(history, "elasticsearch", {"job": "search-exporter", "instance": instance})


def one_full_part(history):
    """One small pool of cart is full, and so is the primary of each database."""
    for instance, name, used, size in (("a", "x", 4, 4), ("a", "y", 9, 50), ("b", "x", 0, 4)):
        labels = CART | {"instance": instance, "pool": name}
        history.gauge("hikaricp_connections_active", labels, used)
        history.gauge("hikaricp_connections_max", labels, size)
    for number, used in enumerate((100, 4, 4)):
        pg, mysql = ({"job": job, "instance": f"db-{number}"} for job in ("pg", "mysql"))
        cnpg = {"job": "cnpg", "pod": f"orders-db-{number}"}
        for name in ("shop", "users"):
            history.gauge("pg_stat_database_numbackends", pg | {"datname": name}, used / 2)
            history.gauge("cnpg_backends_total", cnpg | {"datname": name}, used / 2)
        history.gauge("pg_settings_max_connections", pg, 103)
        history.gauge("pg_settings_superuser_reserved_connections", pg, 3)
        history.gauge("cnpg_collector_up", cnpg, 1)
        history.gauge("cnpg_pg_settings_setting", cnpg | {"name": "max_connections"}, 100)
        history.gauge("mysql_up", mysql, 1)
        history.gauge("mysql_global_status_threads_connected", mysql, used)
        history.gauge("mysql_global_variables_max_connections", mysql, 100)


def processors(*counted):
    def write(history):
        for job in ("web", "cart"):
            history.counter("http_requests_total", {"job": job}, 1)
            for instance in "ab":
                history.gauge("process_cpu_usage", {"job": job, "instance": instance}, 0.25)
                if job in counted:
                    history.gauge("system_cpu_count", {"job": job, "instance": instance}, 8)

    return write


def brokers(**hosts):
    def write(history):
        for job, own in hosts.items():
            for host in own:
                labels = {"job": job, "messaging_system": "kafka", "server_address": host}
                labels["messaging_operation_name"] = "send"
                history.durations("messaging_client_operation_duration_seconds", labels, 5, 0.04)

    return write


def without_units(history):
    """All take 40 ms. Only the buckets say which of them count in seconds."""
    for unit, name in ((1, "seconds"), (1000, "ms")):
        timed = 10, 0.04 * unit, (0.002 * unit, 0.05 * unit)
        spans = {"service_name": f"spans-{name}", "span_kind": "SPAN_KIND_SERVER"}
        history.counter("traces_span_metrics_calls", spans, 10)
        history.durations("traces_span_metrics_duration", spans, *timed)
        history.durations("http_server_requests", {"job": f"spring-{name}"}, *timed)
        history.durations("rpc_server_duration", {"job": f"rpc-{name}"}, *timed)


COLLECTORS = {
    "go": "go_gc_duration_seconds",
    "micrometer": "jvm_gc_pause_seconds",
    "java": "jvm_gc_collection_seconds",
    "otel": "jvm_gc_duration_seconds",
}


def garbage(history):
    for job, metric in COLLECTORS.items():
        for instance, share in (("a", 0.4), ("b", 0.01)):
            target = {"job": job, "instance": instance}
            history.counter("http_requests_total", target, 1)
            history.durations(metric, target, 1, share)
            if job == "java":
                history.durations(metric, target | {"gc": "ZGC Cycles"}, 1, 0.5)


def probes(history):
    history.counter("http_requests_total", CART, 1)
    for job, targets in {
        "blackbox-payment-gateway": ["http://127.0.0.1:9000/health"],
        "probe/monitoring/scanners": ["10.0.0.1:80", "10.0.0.2:80"],
        "cart_probe": ["http://10.0.0.3:8080"],
        "blackbox-tcp": ["10.0.0.4:5432"],
        "partners": ["https://redis.example/status"],
    }.items():
        for target in targets:
            history.gauge("probe_success", {"job": job, "instance": target}, 1)


def vendors(history):
    """Django names only the software. There is one PostgreSQL, and two of Redis."""
    history.gauge("pg_up", {"job": "orders-db-exporter"}, 1)
    for job in ("sessions", "pages"):
        history.gauge("redis_up", {"job": job}, 1)
    for metric in ("django_db_execute_total", "django_db_new_connections_total"):
        history.counter(metric, WEB | {"vendor": "postgresql"}, 1)
    history.counter("django_cache_get_total", WEB | {"backend": "redis"}, 1)


def etcds(history):
    for job in ("kube-etcd", "locks"):
        history.gauge("etcd_server_has_leader", {"job": job}, 1)


def upstreams(history):
    history.counter("caddy_http_requests_total", EDGE, 1)
    for address, is_healthy in (("10.0.0.1:80", 1), ("10.0.0.2:80", 0)):
        history.gauge("up", CART | {"instance": address}, is_healthy)
        labels = EDGE | {"upstream": address}
        history.gauge("caddy_reverse_proxy_upstreams_healthy", labels, is_healthy)


def unpaired(history):
    history.traced_call("web", "cart", latency=0.04)
    lost = {"client": "web", "server": "cart", "connection_type": "virtual_node"}
    history.durations("traces_service_graph_request_server_seconds", lost, 10, 0)


WRITTEN = LIBRARIES | {f"429: {name}": throttled(*each) for name, each in THROTTLED.items()}
WRITTEN |= {"apis": who_serves_what, "two apis": two_apis, "pools": pools}
WRITTEN |= {each.__name__: each for each in (garbage, probes, vendors, etcds, upstreams)}
WRITTEN |= {
    "two exporters": two_exporters,
    "unpaired": unpaired,
    "one full part": one_full_part,
    "no processors": processors(),
    "some processors": processors("web"),
    "without units": without_units,
    "one cluster": brokers(cart=["kafka-0.kafka-headless.bus.svc", "10.0.0.7"], web=[""]),
    "two clusters": brokers(
        cart=["b-1.orders.example", "b-2.orders.example"], web=["clicks-0", "clicks-1"]
    ),
}
# Discovery looks back a day, so no scene sees another.
END = {name: 1_700_000_040 + 2 * 86400 * number for number, name in enumerate(SCENES | WRITTEN)}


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
    for name, write in WRITTEN.items():
        write(histories[name])
    with backfilled(tmp_path_factory.mktemp("presets"), *histories.values()) as server:
        yield Collector(PrometheusSettings(url=server.url, timeout="5m"))


def first_pass(collector, name, **labels):
    began, labels = datetime.fromtimestamp(END[name] - 60, UTC), {"alertname": "Any"} | labels
    alert = Alert(fingerprint="0", status="firing", labels=labels, starts_at=began)
    return collector.first_pass([alert], END[name])


@pytest.mark.parametrize("name", SCENES)
def test_a_preset_reads_its_program_and_no_other(collector, name):
    scene, end = SCENES[name], END[name]

    first = first_pass(collector, name)
    found = sorted({kpi.service for kpi in first.snapshot.series})
    snapshot = first.drill_down(first.snapshot, found)

    assert set(collector.overview(end).presets) == scene.presets
    assert not [gap for gap in snapshot.gaps if gap.text.startswith("Could not")]
    assert {each.name: it.kind for each, it in snapshot.components.items()} == scene.kinds
    assert latest(snapshot) == {
        owner: pytest.approx(signals, rel=0.03) for owner, signals in scene.signals.items()
    }
    assert by_owner(snapshot.limits) == scene.limits
    assert {kpi.signal for kpi in snapshot.series} <= snapshot.signals.keys()
    assert edges(snapshot) == {owner for owner in scene.signals if ">" in owner}
    assert not snapshot.calls
    assert {f"{each.key}={each.value}" for each in snapshot.slices} == scene.slices


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_grpc_call_is_measured_at_both_ends(collector, name):
    snapshot = first_pass(collector, name, job="web").snapshot

    assert latest(snapshot) == {
        "web > cart": pytest.approx(SERVED),
        # To turn a call away is no fault of the server's.
        "cart": pytest.approx(SERVED | {"errors": 0.1, "latency_p95": 0.0475}),
    }
    assert snapshot.calls == ((Service("web"), Service("cart")),)


def test_a_call_without_a_server_span_does_not_speed_the_server_up(collector):
    snapshot = first_pass(collector, "unpaired", server="cart").snapshot

    assert latest(snapshot)["cart"]["latency"] == pytest.approx(0.04)


def test_a_call_to_an_api_goes_to_whoever_serves_it(collector):
    snapshot = first_pass(collector, "apis", job="web", namespace="shop").snapshot

    traffic = {
        k.service: v[-1] for k, v in snapshot.series.items() if k.caller and k.signal == "traffic"
    }
    assert traffic == pytest.approx(
        {
            Service("cart", "shop"): 2,  # Not `basket`, and not the one in staging.
            Service("backend", "shop"): 1,
            Service("pricing", "shop"): 1,
            Service("adservice", "shop"): 1,
            Service("v1.Search"): 1,  # `search` says that it serves something else.
            Service("v1.Store"): 1,
            Service("v1.Far"): 1,
        }
    )
    assert {callee for _, callee in snapshot.calls} == traffic.keys()
    assert edges(snapshot) == {"v1.Store > shard-a", "v1.Store > shard-b"}


def test_the_apis_of_one_callee_count_by_their_traffic(collector):
    snapshot = first_pass(collector, "two apis").snapshot

    assert latest(snapshot)["web > cart"] == pytest.approx(SERVED)


@pytest.mark.parametrize("name", THROTTLED)
def test_a_throttled_call_has_failed(collector, name):
    snapshot = first_pass(collector, f"429: {name}").snapshot

    assert latest(snapshot)["web > cart"] == pytest.approx({"traffic": 10, "errors": 0.2})


def test_a_pool_that_is_named_after_an_address_uses_that_database(collector):
    snapshot = first_pass(collector, "pools").snapshot

    assert edges(snapshot) == {"cart > postgres", "search > postgres", "web > accounts"}


def test_a_second_exporter_of_a_cluster_doubles_nothing(collector):
    found = latest(first_pass(collector, "two exporters").snapshot)

    assert found["kafka"] == pytest.approx(KAFKA.signals["kafka"])
    assert found["search"] == pytest.approx(SCENES["elasticsearch"].signals["search"])


def test_idle_parts_do_not_hide_a_full_one(collector):
    snapshot = first_pass(collector, "one full part", job="cart").snapshot

    found, limits = latest(snapshot), by_owner(snapshot.limits)
    assert found["cart"] == {"pool_in_use": 9, "pool_usage": 1}
    for name in ("pg", "mysql", "orders-db"):
        assert (found[name]["connections"], limits[name]) == (100, {"connections": 100})


@pytest.mark.parametrize(
    ("name", "web"), [("no processors", {"cpu_share": 0.25}), ("some processors", {"cpu": 4})]
)
def test_a_share_of_the_processors_is_not_shown_as_cores(collector, name, web):
    snapshot = first_pass(collector, name).snapshot

    served = {"traffic": 1}
    assert latest(snapshot) == {"web": served | web, "cart": served | {"cpu_share": 0.25}}
    assert snapshot.signal("cpu_share").unit == "ratio"
    assert not [gap for gap in snapshot.gaps if "CPU" in gap.text]


@pytest.mark.parametrize(
    ("name", "traffic"),
    [
        ("one cluster", {"cart > kafka": 10, "web > kafka": 5}),
        ("two clusters", {"cart > orders.example": 10, "web > clicks": 10}),
    ],
)
def test_each_cluster_of_brokers_is_a_component(collector, name, traffic):
    found = latest(first_pass(collector, name).snapshot)

    assert {call: each["traffic"] for call, each in found.items()} == pytest.approx(traffic)


def test_the_buckets_give_the_unit_that_a_name_lacks(collector):
    found = latest(first_pass(collector, "without units").snapshot)

    expected = {"traffic": 10, "latency": 0.04, "latency_p95": 0.0476}
    assert list(found.values()) == [pytest.approx(expected)] * 6


def test_the_replica_that_pauses_most_gives_the_time_in_garbage_collection(collector):
    found = latest(first_pass(collector, "garbage").snapshot)

    assert {job: found[job]["gc_time"] for job in found} == pytest.approx(
        dict.fromkeys(COLLECTORS, 0.4)
    )


def test_a_probe_of_a_bare_address_is_named_after_its_job(collector):
    snapshot = first_pass(collector, "probes").snapshot

    advice = {each.name: it.advice["down"] for each, it in snapshot.components.items()}
    assert advice.keys() == {
        *("payment-gateway", "scanners (10.0.0.1)", "scanners (10.0.0.2)"),
        *("10.0.0.4", "redis.example"),
    }
    assert "failed_probes" in latest(snapshot)["cart"]
    assert [name for name in advice if "no exporter" in advice[name]] == ["10.0.0.4"]
    assert "postgres_exporter" in advice["10.0.0.4"]


def test_a_client_that_names_only_the_software_uses_its_only_server(collector):
    snapshot = first_pass(collector, "vendors").snapshot

    assert edges(snapshot) == {"web > orders-db", "web > redis"}
    assert "no exporter" not in snapshot.components[Service("orders-db")].advice["down"]


def test_the_etcd_of_kubernetes_is_no_database_of_the_apps(collector):
    snapshot = first_pass(collector, "etcds", job="kube-etcd").snapshot

    assert list(snapshot.components) == [Service("locks")]
    assert latest(snapshot)["kube-etcd"] == {"has_leader": 1}


def test_each_upstream_of_caddy_is_one_replica(collector):
    found = latest(first_pass(collector, "upstreams").snapshot)

    assert found["edge > cart"] == {"healthy_replicas": 0.5}


def edges(snapshot):
    return {
        f"{edge.source.name} > {edge.target.name}"
        for edge in snapshot.edges
        if edge.basis != "graph" and not edge.pod
    }


def latest(snapshot):
    return by_owner({kpi: values[-1] for kpi, values in snapshot.series.items()})


def by_owner(values):
    found = {}
    for kpi, value in values.items():
        owner = f"{kpi.caller.name} > {kpi.service.name}" if kpi.caller else kpi.service.name
        found.setdefault(owner, {})[kpi.signal] = value
    return found
