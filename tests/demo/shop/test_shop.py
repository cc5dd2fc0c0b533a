"""The shop with the benchmarks' further faults. The demo's own test runs it without them."""

import time
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest
from prometheus_client.parser import text_string_to_metric_families

from benchmarks._shop import open_shop
from benchmarks.record import monitored
from rootward.demo.monitoring import scraping
from rootward.demo.shop.topology import ServiceSpec, ShopCall, ShopFault, ShopTopology
from tests.support.rootward import eventually

CHAIN = ShopTopology(
    {
        "web": ServiceSpec(0.001, (ShopCall("api"),)),
        "api": ServiceSpec(0.001, (ShopCall("db"),)),
        "db": ServiceSpec(0.001),
    },
    rate=30,
)


@pytest.fixture
def shop(tmp_path):
    with open_shop(CHAIN, tmp_path) as shop:
        yield shop
    assert all(server.process.poll() is not None for server in shop.servers.values())
    assert [log.read_text() for log in tmp_path.glob("*.log")] == [""] * 4


def samples(shop, service):
    families = text_string_to_metric_families(shop.servers[service].get("/metrics").text)
    return [sample for family in families for sample in family.samples]


def read(shop, service, suffix, **labels):
    return sum(
        sample.value
        for sample in samples(shop, service)
        if sample.name.endswith(suffix) and labels.items() <= sample.labels.items()
    )


def slower_than(seconds, shop, service, side):
    total = read(shop, service, f"{side}_seconds_count")
    return total - read(shop, service, f"{side}_seconds_bucket", le=str(seconds))


def test_both_ends_of_a_call_report_it(shop):
    for client, server in [("user", "web"), ("web", "api"), ("api", "db")]:
        edge = {"client": client, "server": server}
        eventually(lambda edge=edge: read(shop, edge["client"], "request_total", **edge) > 3)
        assert read(shop, client, "client_seconds_sum", **edge) > 0
        eventually(lambda edge=edge: read(shop, edge["server"], "server_seconds_sum", **edge))
        assert read(shop, server, "process_resident_memory_bytes") > 1e6


def test_errors_reach_the_users_and_no_metric_names_the_fault(shop):
    def series():
        return {(each.name, *each.labels.items()) for each in samples(shop, "db")}

    eventually(lambda: read(shop, "db", "server_seconds_count"))
    before = series()
    shop.inject(ShopFault("errors", "db", 1))
    eventually(lambda: read(shop, "user", "failed_total") > 10)
    assert series() == before


def test_calls_to_a_dead_service_fail_at_once_and_are_counted(shop):
    shop.inject(ShopFault("crash", "db"))
    assert shop.servers["db"].process.poll() is not None

    def most_failed_quickly():
        failed = read(shop, "api", "failed_total", server="db")
        return failed > 20 + 2 * slower_than(1.5, shop, "api", "client")

    eventually(most_failed_quickly)


def test_a_delay_is_the_servers_own(shop):
    shop.inject(ShopFault("delay", "db", 1))
    eventually(lambda: slower_than(0.5, shop, "db", "server") > 20)


def test_a_slow_network_shows_only_to_the_caller(shop):
    shop.inject(ShopFault("network", "db", 1))

    def mostly_the_caller_waited():
        waited = slower_than(0.5, shop, "api", "client")
        return waited > 30 + 2 * slower_than(0.5, shop, "db", "server")

    eventually(mostly_the_caller_waited)


def test_the_cpu_fault_burns_cpu(shop):
    shop.inject(ShopFault("cpu", "db", 0.8))
    eventually(
        lambda: read(shop, "db", "cpu_seconds_total") > 3 * read(shop, "api", "cpu_seconds_total")
    )


def test_a_leak_takes_memory(shop):
    before = read(shop, "db", "memory_bytes")
    shop.inject(ShopFault("leak", "db", 40))
    eventually(lambda: read(shop, "db", "memory_bytes") > before + 30e6)


def test_a_surge_multiplies_the_requests(shop):
    began, before = time.monotonic(), read(shop, "user", "request_total")
    shop.inject(ShopFault("surge", "user", 4))

    def beyond_twice_the_usual():
        sent = read(shop, "user", "request_total") - before
        return sent > 30 + 2 * CHAIN.rate * (time.monotonic() - began)

    eventually(beyond_twice_the_usual)


def test_nothing_mentions_an_unmonitored_service(tmp_path):
    with open_shop(CHAIN, tmp_path, unmonitored=["db"]) as shop:
        eventually(lambda: read(shop, "db", "server_seconds_count") > 5)
        assert not any("db" in each.labels.values() for each in samples(shop, "api"))
        seen = monitored(shop, SimpleNamespace(unmonitored=["db"]))
        jobs = [job["job_name"] for job in scraping(seen)["scrape_configs"]]
        assert jobs == ["web", "api", "ingress"]


def test_a_service_ends_with_whoever_started_it(shop):
    server = shop.servers["api"]
    with closing(HTTPConnection(server.address, timeout=60)) as kept_alive:
        kept_alive.request("GET", "/metrics")
        kept_alive.getresponse().read()
        server.process.stdin.close()
        assert server.process.wait(60) == 0
