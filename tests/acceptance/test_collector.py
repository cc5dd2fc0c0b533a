"""The collector against a real Prometheus, in which each scene has a week of its own."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from urllib.parse import urlencode

import numpy as np
import pytest
import yaml
from prometheus_api_client import PrometheusConnect

from rootward.model import Alert, Kpi, Service
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings
from tests.support.history import History, answered, backfilled

MINUTE, HOUR, DAY = 60, 3600, 86400
SCENES = {}
ODD_NAMES = ['a"} or up{b="', "c\\d.*", "e|f", "g\nh", "$rate(i)", "支払い 🛒", "(j[k"]
RULE = {
    "alert": "FrontendSlow",
    "expr": 'rate(traces_service_graph_request_server_seconds_sum{server="frontend"}[5m]) > 1',
    "for": "10m",
}
OWN_PRESET = """
name: rpc
units: {backlog_age: seconds}
sources:
  - service: {label: svc}
    where: env="prod"
    signals:
      traffic: $rate(rpc_served_total)
      backlog_age: $max(rpc_backlog_age_milliseconds) / 1000
  - caller: {label: svc}
    service: {label: peer}
    signals:
      traffic: $rate(rpc_sent_total)
"""


def scene(build):
    """Register a function that makes histories, and give it the time at which they end."""
    build.end = 1_700_000_000 + 7 * DAY * len(SCENES)
    SCENES[build.__name__] = build
    return build


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prometheus")
    (folder / "rules.yml").write_text(yaml.safe_dump({"groups": [{"name": "a", "rules": [RULE]}]}))
    histories = [history for build in SCENES.values() for history in build(build.end)]
    with backfilled(folder, *histories, config={"rule_files": ["rules.yml"]}) as running:
        yield running


def collector(server, **settings):
    return Collector(PrometheusSettings(url=server.url, timeout="5m", **settings))


def alert(at, name="Alert", **labels):
    starts_at = datetime.fromtimestamp(at, UTC)
    labels = {"alertname": name, **labels}
    return Alert(fingerprint="0", status="firing", labels=labels, starts_at=starts_at)


def collect(server, build, name="Alert", *, settings=None, **labels):
    alerts = [alert(build.end - 10, name, **labels)]
    return collector(server, **(settings or {})).collect(alerts, build.end + 0.25)


def values(snapshot, service, signal, caller=None, namespace=""):
    caller = caller and Service(caller, namespace)
    return snapshot.series[Kpi(Service(service, namespace), signal, caller)]


def calls(snapshot):
    return {(caller.name, callee.name) for caller, callee in snapshot.calls}


def services(snapshot):
    return {kpi.service.name for kpi in snapshot.series}


@scene
def shop(end):
    history = History.ending(end, seconds=3 * HOUR, every=15)
    slow = history.switch(end - 5 * MINUTE, 0.1, 0.8)
    history.traced_call("user", "frontend", traffic=20.0)
    history.traced_call("user", "admin")
    history.traced_call("admin", "checkout", traffic=1.0)
    history.traced_call("frontend", "checkout", errors=0.22)
    history.traced_call(
        "checkout", "payments", latency=slow, client_latency=slow + 0.05, bounds=(0.5, 1)
    )
    history.traced_call("checkout", "mail", traffic=history.switch(end - HOUR, 2.0, np.nan))
    history.counter("process_cpu_seconds_total", {"job": "checkout"}, 0.3)
    history.gauge("process_resident_memory_bytes", {"job": "pods", "app": "checkout"}, 5e7)
    history.gauge("up", {"job": "checkout", "instance": "a"}, 1)
    history.gauge("up", {"job": "checkout", "instance": "b"}, history.switch(end - MINUTE, 1, 0))
    slower = History.ending(end - 7, seconds=3 * HOUR, every=MINUTE)
    slower.counter("process_cpu_seconds_total", {"job": "payments"}, 0.5)
    return history, slower


def test_service_graph_gives_the_alerted_service_and_its_dependencies(server):
    snapshot = collect(server, shop, service="frontend")

    assert snapshot.graph_source == "service-graph"
    assert calls(snapshot) == {
        ("admin", "checkout"),
        ("frontend", "checkout"),
        ("checkout", "payments"),
        ("checkout", "mail"),
    }
    assert services(snapshot) == {"admin", "frontend", "checkout", "payments", "mail"}
    assert values(snapshot, "checkout", "traffic") == pytest.approx(11)
    assert values(snapshot, "checkout", "traffic", "frontend") == pytest.approx(10)
    assert values(snapshot, "checkout", "errors") == pytest.approx(0.2)
    assert values(snapshot, "checkout", "errors", "frontend") == pytest.approx(0.22)
    assert values(snapshot, "frontend", "errors") == pytest.approx(0)
    assert values(snapshot, "payments", "latency")[[0, -1]] == pytest.approx([0.1, 0.8])
    assert values(snapshot, "payments", "latency", "checkout")[-1] == pytest.approx(0.85)
    assert values(snapshot, "payments", "latency_p95")[-1] == pytest.approx(0.975)
    assert {name: signal.unit for name, signal in snapshot.signals.items()} == {
        "latency": "seconds",
        "latency_p95": "seconds",
        "errors": "ratio",
        "traffic": "per_second",
        "cpu": "cores",
        "memory": "bytes",
        "up": "ratio",
    }
    assert len(snapshot.queries) <= 11


def test_resources_come_from_the_process_at_whatever_interval_it_is_scraped(server):
    snapshot = collect(server, shop, service="checkout")

    assert values(snapshot, "checkout", "cpu") == pytest.approx(0.3)
    assert values(snapshot, "payments", "cpu") == pytest.approx(0.5)
    assert values(snapshot, "checkout", "memory") == pytest.approx(5e7)
    assert values(snapshot, "checkout", "up")[[0, -1]] == pytest.approx([1, 0.5])
    assert [gap.text for gap in snapshot.gaps] == [
        "No CPU metrics for mail.",
        "No memory metrics for mail and payments.",
    ]


def test_two_hours_end_now_and_the_onset_stays_sharp(server):
    snapshot = collect(server, shop, service="payments")

    assert (snapshot.step, len(snapshot.times)) == (30, 241)
    assert snapshot.times[-1] == shop.end + 0.25
    latency = values(snapshot, "payments", "latency")
    assert latency[:-10] == pytest.approx(0.1)
    assert latency[-10] > 0.5
    assert latency[-9:] == pytest.approx(0.8)


def test_a_dead_service_stays_in_the_graph_and_its_samples_end(server):
    snapshot = collect(server, shop, service="checkout")

    traffic, died = values(snapshot, "mail", "traffic"), shop.end - HOUR
    assert traffic[snapshot.times < died + 1] == pytest.approx(2)
    assert np.isnan(traffic[snapshot.times > died + MINUTE]).all()


def test_the_rule_tells_the_signal_and_the_lookback(server):
    snapshot = collect(server, shop, "FrontendSlow", component="frontend")

    (symptom,) = snapshot.symptoms
    assert (symptom.kpi, symptom.lookback) == (Kpi(Service("frontend"), "latency_alerted"), 900)
    assert symptom.query.startswith("rate(traces_service_graph_request_server_seconds_sum")


def test_an_alert_that_names_no_service_has_all_examined(server):
    snapshot = collect(server, shop, "DiskFull", instance="db:9100")

    assert services(snapshot) == {"admin", "frontend", "checkout", "payments", "mail"}
    assert "No label of DiskFull names a known service, so all services were examined." in (
        [gap.text for gap in snapshot.gaps]
    )


def test_the_history_can_be_set(server):
    snapshot = collect(server, shop, service="frontend", settings={"history": "20m"})

    assert (snapshot.step, len(snapshot.times)) == (15, 81)


def test_an_alert_that_began_days_ago_is_examined_where_it_began(server):
    old = alert(shop.end - HOUR, service="frontend")

    assert collector(server).collect([old], shop.end + 3 * DAY).times[-1] == shop.end


def test_samples_that_stopped_are_a_gap_and_not_cut_off(server):
    now = shop.end + 45 * MINUTE
    snapshot = collector(server).collect([alert(now, service="frontend")], now)

    assert snapshot.times[-1] == now
    assert snapshot.gaps[-1].text.startswith(
        "Prometheus has no samples of these services after 22:1"
    )


def test_threads_share_a_collector(server):
    shared = collector(server)
    with ThreadPoolExecutor() as pool:
        snapshots = pool.map(
            lambda name: shared.collect([alert(shop.end, service=name)], shop.end),
            ["payments", "checkout"] * 2,
        )

    assert [len(services(snapshot)) for snapshot in snapshots] == [1, 3, 1, 3]


def test_a_server_without_known_metrics_says_so(server):
    snapshot = collector(server).collect([alert(1e9)], 1e9)

    assert not snapshot.series
    assert "no recent metrics that match a preset" in snapshot.gaps[0].text


def mesh_call(history, caller, callee, namespace, *, reporters=("source", "destination"), **more):
    traffic = more.pop("traffic", 10.0)
    for reporter in reporters:
        labels = {
            "reporter": reporter,
            "source_workload": caller,
            "source_workload_namespace": "unknown" if caller == "unknown" else namespace,
            "destination_workload": callee,
            "destination_workload_namespace": "unknown" if callee == "unknown" else namespace,
            "response_code": "200",
        } | more
        history.counter("istio_requests_total", labels, traffic)
        milliseconds = 45 if reporter == "source" else 40
        metric = "istio_request_duration_milliseconds"
        history.durations(metric, labels, traffic, milliseconds, bounds=(25, 50))


def container(history, namespace, pod, name, cores):
    labels = {"namespace": namespace, "pod": pod, "container": name}
    history.counter("container_cpu_usage_seconds_total", labels, cores)
    history.gauge("container_memory_working_set_bytes", labels, cores * 1e9)


@scene
def mesh(end):
    history = History.ending(end, seconds=2.5 * HOUR, every=MINUTE)
    mesh_call(history, "unknown", "web", "shop", reporters=["destination"])
    mesh_call(history, "web", "cart", "shop", traffic=7.0)
    mesh_call(history, "web", "cart", "shop", traffic=1.0, response_code="503")
    mesh_call(history, "web", "cart", "shop", traffic=1.0, grpc_response_status="14")
    mesh_call(history, "web", "cart", "shop", traffic=1.0, response_code="404")
    mesh_call(history, "web", "cart", "staging", traffic=3.0)
    died = end - 10 * MINUTE
    mesh_call(history, "cart", "cart-db", "shop", traffic=history.switch(died, 5.0, np.nan))
    unanswered = {
        "response_code": "503",
        "destination_service_name": "cart-db",
        "destination_service_namespace": "shop",
        "traffic": history.switch(died, np.nan, 5.0),
    }
    mesh_call(history, "cart", "unknown", "shop", reporters=["source"], **unanswered)
    container(history, "shop", "cart-5d8f7c9b6d-x2x7q", "server", 0.2)
    container(history, "shop", "cart-5d8f7c9b6d-x2x7q", "", 0.2)
    container(history, "shop", "cart-5d8f7c9b6d-x2x7q", "POD", 0.01)
    container(history, "shop", "cart-5d8f7c9b6d-k9zzt", "server", 0.3)
    container(history, "shop", "cart-db-0", "postgres", 1.5)
    container(history, "shop", "storefront-6b7c8d9f4-bcdfg", "web", 0.7)
    container(history, "staging", "cart-7b7c8d9f44-bcdfg", "server", 9.0)
    return [history]


def test_istio_counts_each_request_once_and_keeps_namespaces_apart(server):
    snapshot = collect(server, mesh, destination_workload="web", namespace="shop")

    def of(service, signal, caller=None):
        return values(snapshot, service, signal, caller, "shop")

    assert snapshot.graph_source == "istio"
    assert calls(snapshot) == {("web", "cart"), ("cart", "cart-db")}
    assert {kpi.service.namespace for kpi in snapshot.series} == {"shop"}
    assert (snapshot.step, len(snapshot.times), snapshot.gaps) == (60, 121, ())
    assert of("cart", "traffic") == pytest.approx(10)
    assert of("cart", "errors") == pytest.approx(0.2)
    assert of("cart", "latency") == pytest.approx(0.040)
    assert of("cart", "latency", "web") == pytest.approx(0.045)
    assert of("cart", "latency_p95") == pytest.approx(0.04875)
    assert of("cart-db", "errors", "cart")[[0, -1]] == pytest.approx([0, 1])
    assert of("cart", "cpu") == pytest.approx(0.3)  # That of the busier pod.
    assert of("cart", "memory") == pytest.approx(3e8)
    assert of("cart-db", "cpu") == pytest.approx(1.5)
    assert of("web", "cpu") == pytest.approx(0.7)


def test_an_alert_without_a_namespace_has_all_namesakes_examined(server):
    snapshot = collect(server, mesh, service="cart")

    assert {kpi.service.namespace for kpi in snapshot.series} == {"shop", "staging"}
    assert [gap.text for gap in snapshot.gaps] == [
        "The alert does not say in which namespace it means cart."
    ]


@scene
def meshed_and_traced(end):
    history = History.ending(end, seconds=HOUR, every=MINUTE)
    mesh_call(history, "web", "cart", "shop")
    history.traced_call("web", "cart", traffic=1.0)
    history.traced_call("cart", "redis")
    return [history]


def test_presets_are_merged(server):
    snapshot = collect(server, meshed_and_traced, service="web")

    web, cart = Service("web", "shop"), Service("cart", "shop")
    assert set(snapshot.calls) == {(web, cart), (cart, Service("redis"))}
    assert snapshot.series[Kpi(cart, "traffic")] == pytest.approx(10)


@scene
def young(end):
    jitter = np.random.default_rng(0).uniform(-0.1, 0.1, 61)
    history = History(np.arange(end - 60, end + 1) + jitter)
    history.traced_call("user", "frontend", latency=history.switch(end - 0.5, 0.1, 0.9))
    return [history]


def test_one_minute_of_one_second_scrapes_is_enough(server):
    snapshot = collect(server, young, service="frontend")

    assert snapshot.step == 1
    assert values(snapshot, "frontend", "latency") == pytest.approx([0.1] * 59 + [0.9])
    assert len(collector(server).fleet_history(young.end + 0.25).times) == 60


@scene
def sparse(end):
    history = History.ending(end, seconds=4 * DAY, every=5 * MINUTE)
    history.traced_call("user", "frontend", latency=history.switch(end - 10 * MINUTE, 0.1, 0.9))
    history.traced_call("batch", "reports")
    return [history]


def test_five_minute_samples_get_a_day_and_are_not_smeared(server):
    snapshot = collect(server, sparse, service="frontend")

    assert snapshot.step == 300
    assert values(snapshot, "frontend", "latency") == pytest.approx([0.1] * 287 + [0.9] * 2)


def test_fleet_history_has_three_days_of_every_service(server):
    snapshot = collector(server).fleet_history(sparse.end)

    assert snapshot.times[[0, -1]].tolist() == [sparse.end - 3 * DAY, sparse.end]
    assert services(snapshot) == {"frontend", "reports"}
    assert not any(kpi.caller for kpi in snapshot.series)
    assert values(snapshot, "reports", "traffic") == pytest.approx([10] * 865)


@scene
def flushed_and_restarted(end):
    history = History.ending(end, seconds=3 * HOUR, every=15)
    flushes = np.where(np.arange(len(history.times)) % 4 == 0, 40.0, 0.0)
    for pod, before, after in [("old", 1, np.nan), ("new", np.nan, 1)]:
        labels = {"client": "user", "server": "frontend", "pod": pod}
        alive = history.switch(end - 25 * MINUTE, before, after)
        history.counter("traces_service_graph_request_total", labels, flushes * alive)
    return [history]


def test_a_collector_that_flushes_once_a_minute_and_was_restarted(server):
    snapshot = collect(server, flushed_and_restarted, service="frontend")

    assert (snapshot.step, len(snapshot.times)) == (60, 121)
    assert (values(snapshot, "frontend", "traffic")[:90] > 0).all()


@scene
def odd(end):
    history = History.ending(end, seconds=10 * MINUTE, every=MINUTE)
    for name in ODD_NAMES:
        history.traced_call(ODD_NAMES[0], name)
        container(history, "shop", f"{name}-0", "main", 0.5)
    history.traced_call("d", "e")
    return [history]


def test_names_stay_text(server):
    snapshot = collect(server, odd, service=ODD_NAMES[0])

    assert services(snapshot) == set(ODD_NAMES)
    assert snapshot.gaps == ()


@scene
def wide(end):
    history = History.ending(end, seconds=5 * MINUTE, every=MINUTE)
    for number in range(200):
        name = f"a-service-with-a-rather-long-name-{number}"
        history.traced_call("few" if number < 120 else "many", name)
        container(history, "shop", f"{name}-5d8f7c9b6d-x2x7q", "main", 0.5)
    history.traced_call("many", "few", errors=0.1)
    return [history]


@pytest.fixture
def all_at_once(monkeypatch):
    """The first pass reads every dependency, however many there are."""
    monkeypatch.setattr("rootward.sources.prometheus.collect.screen._MOST_UNSCREENED", 1000)


def test_a_few_services_of_a_huge_fleet_are_read_in_one_query(server, monkeypatch):
    service = "a-service-with-a-rather-long-name-7"
    apart = collect(server, wide, service=service)
    monkeypatch.setattr("rootward.sources.prometheus.collect.fetch._MOST_SAMPLES", 300)
    joined = collect(server, wide, service=service)

    np.testing.assert_equal(joined.series, apart.series)
    assert len(joined.queries) == 1 < len(apart.queries)


@pytest.mark.usefixtures("all_at_once")
@pytest.mark.parametrize(("service", "count"), [("few", 120), ("many", 200)])
def test_many_dependencies_take_no_more_queries(server, service, count):
    snapshot = collect(server, wide, service=service)

    assert sum(kpi.signal == "cpu" for kpi in snapshot.series) == count
    assert len(snapshot.queries) <= 12


@pytest.mark.usefixtures("all_at_once")
@pytest.mark.parametrize(
    ("build", "service", "limits"),
    [
        (wide, "many", {"collect.fetch._MOST_SAMPLES": 300}),
        (
            wide,
            "many",
            {
                "collect.fetch._MOST_SAMPLES": 600,
                "promql.LONGEST_QUERY": 2000,
            },
        ),
        (odd, ODD_NAMES[0], {"collect.fetch._MOST_SAMPLES": 1}),
    ],
)
def test_a_fleet_too_large_for_one_answer_is_read_in_batches(
    server, monkeypatch, build, service, limits
):
    whole = collect(server, build, service=service)
    for name, limit in limits.items():
        monkeypatch.setattr(f"rootward.sources.prometheus.{name}", limit)
    batched = collect(server, build, service=service)

    np.testing.assert_equal(batched.series, whole.series)
    assert batched.gaps == whole.gaps
    assert len(batched.queries) > len(whole.queries)
    assert max(map(len, batched.queries)) <= limits.get("promql.LONGEST_QUERY", 15_000)


@pytest.mark.usefixtures("all_at_once")
def test_a_batch_that_fails_costs_only_its_own_services(server, monkeypatch):
    lost, ask = "a-service-with-a-rather-long-name-199", Reader.range

    def spoiled(reader, query, *rest):
        return ask(reader, query + ")" * ("failed_total" in query and lost in query), *rest)

    monkeypatch.setattr("rootward.sources.prometheus.collect.fetch._MOST_SAMPLES", 300)
    monkeypatch.setattr(Reader, "range", spoiled)
    snapshot = collect(server, wide, service="many")

    def having(signal):
        return {kpi.service.name for kpi in snapshot.series if kpi.signal == signal}

    assert lost in having("traffic") - having("errors")  # Unread failures are not "none".
    assert len(having("errors")) > 100
    assert snapshot.gaps[0].text.startswith("Could not read errors in full. Prometheus at")


def test_large_answers_do_not_push_out_the_catalog(server, monkeypatch):
    for kind in ("RESPONSES", "COMPUTED"):
        monkeypatch.setattr(f"rootward.sources.prometheus.client.client._{kind}_KEPT_BYTES", 1)
    shared = collector(server)
    first, second = (
        shared.first_pass([alert(wide.end, service=s)], wide.end) for s in ("many", "few")
    )

    assert first.origin.catalog is second.origin.catalog


@scene
def rpc(end):
    history = History.ending(end, seconds=3 * HOUR, every=30)
    history.counter("rpc_served_total", {"svc": "queue", "env": "prod"}, 4)
    history.counter("rpc_served_total", {"svc": "queue", "env": "test"}, 100)
    history.counter("rpc_sent_total", {"svc": "api", "peer": "queue"}, 3)
    history.gauge("rpc_backlog_age_milliseconds", {"svc": "queue", "env": "prod"}, 1500)
    return [history]


def test_a_users_own_preset(server, tmp_path):
    (tmp_path / "rpc.yaml").write_text(OWN_PRESET)
    snapshot = collect(server, rpc, svc="api", settings={"presets": [tmp_path / "rpc.yaml"]})

    assert (snapshot.graph_source, calls(snapshot)) == ("rpc", {("api", "queue")})
    assert values(snapshot, "queue", "traffic") == pytest.approx(4)
    assert values(snapshot, "queue", "traffic", "api") == pytest.approx(3)
    assert values(snapshot, "queue", "backlog_age") == pytest.approx(1.5)
    assert snapshot.signal("backlog_age").unit == "seconds"


def test_a_query_that_prometheus_rejects_costs_only_its_signal(server, tmp_path):
    (tmp_path / "rpc.yaml").write_text(OWN_PRESET.replace("/ 1000", "/ / 1000"))
    snapshot = collect(server, rpc, svc="api", settings={"presets": [tmp_path / "rpc.yaml"]})

    assert {kpi.signal for kpi in snapshot.series} == {"traffic"}
    (gap,) = (each.text for each in snapshot.gaps)
    assert gap.startswith("Could not read backlog_age.")
    assert "parse error" in gap


def test_the_nearest_services_are_examined_first(server):
    snapshot = collect(server, shop, service="frontend", settings={"max_services": 2})

    assert services(snapshot) == {"frontend", "checkout"}
    assert snapshot.gaps[-1].text.startswith("Only the nearest 2 of 5 services were examined.")


def test_calls_can_be_declared(server, tmp_path):
    (tmp_path / "own.yaml").write_text("name: own\ncalls: {payments: admin}")
    own = {"presets": [tmp_path / "own.yaml"]}

    assert ("payments", "admin") in calls(collect(server, shop, service="payments", settings=own))


def test_a_storm_shares_its_queries_and_each_gets_its_own_series(server):
    shared, before = collector(server), answered(server)
    names = [f"a-service-with-a-rather-long-name-{number}" for number in range(100)]

    def examine(number):
        alerts = [alert(wide.end - 30, service=names[number])]
        return shared.collect(alerts, wide.end + number / 10)

    examine(0)
    with ThreadPoolExecutor(4) as pool:
        snapshots = list(pool.map(examine, range(100)))

    assert [services(snapshot) for snapshot in snapshots] == [{name} for name in names]
    assert answered(server) - before <= 40


@pytest.mark.parametrize(("most_samples", "widens"), [(1_000_000, True), (300, False)])
def test_a_storm_asks_for_all_that_a_rule_watches_only_in_a_small_fleet(
    server, monkeypatch, most_samples, widens
):
    asked, ask = [], PrometheusConnect.custom_query_range

    def noting(api, query, *rest):
        asked.append(query)
        return ask(api, query, *rest)

    monkeypatch.setattr("rootward.sources.prometheus.collect.fetch._MOST_SAMPLES", most_samples)
    monkeypatch.setattr(PrometheusConnect, "custom_query_range", noting)
    shared, watched = collector(server), "rate(traces_service_graph_request_total[5m])"
    link = {"generator_url": "/graph?" + urlencode({"g0.expr": f"{watched} > 1"})}
    for number in range(5):
        fired = alert(wide.end, server=f"a-service-with-a-rather-long-name-{number}")
        shared.collect([fired.model_copy(update=link)], wide.end)

    assert (watched in asked) == widens


def test_a_query_over_days_comes_in_slices(server):
    query = "sum by (server) (irate(traces_service_graph_request_total[11m]))"
    table = collector(server).query_history(query, sparse.end - 3 * DAY, sparse.end, 20)

    assert table.labels == [{"server": "frontend"}, {"server": "reports"}]
    assert (len(table.times), table.rows[0].dtype) == (12_961, np.float32)
    assert np.allclose(table.rows, 10)
