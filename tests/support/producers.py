"""One outage, as several producers of metrics record it.

web calls orders, which calls billing and stock; billing calls ledger, which is slow or failing.
"""

from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np

from rootward.model import Alert
from tests.support.history import History

CALLS = {("web", "orders"), ("orders", "billing"), ("orders", "stock"), ("billing", "ledger")}
_CALLERS = {callee: caller for caller, callee in CALLS} | {"web": ""}


class Served(NamedTuple):
    """The requests that one service serves. web has no `caller`."""

    name: str
    caller: str
    traffic: np.ndarray
    seconds: np.ndarray
    errors: np.ndarray


class Ledger:
    """`fault` is "slow" or "failing", in the last `lasting` seconds."""

    def __init__(self, end, fault="slow", *, lasting=420, seconds=3600, every=60):
        self.end, self.history = end, History.ending(end, seconds=seconds, every=every)
        rng, during = np.random.default_rng(3), self.history.switch(end - lasting, 0.0, 1.0)
        self.services = {}
        for name in ("ledger", "stock", "billing", "orders", "web"):
            traffic, own = rng.lognormal(0, 0.03, (2, len(during)))
            waited = sum(each.seconds for each in self.services.values() if each.caller == name)
            slower = 0.5 * during * (fault == "slow" and name == "ledger")
            errors = 0.4 * during * (fault == "failing" and name != "stock")
            seconds = 0.02 * own + waited + slower
            self.services[name] = Served(name, _CALLERS[name], 10 * traffic, seconds, errors)

    def alert(self, **labels):
        return Alert(
            fingerprint="0",
            status="firing",
            labels={"alertname": "WebInTrouble", **(labels or {"service": "web"})},
            starts_at=datetime.fromtimestamp(self.end - 10, UTC),
        )

    def requests(self, served, labels, good, bad, *, counter=None, histogram=None, unit=1):
        """Writes the requests, with the labels `good` or `bad` by their outcome."""
        for outcome, share in ((good, 1 - served.errors), (bad, served.errors)):
            rate = served.traffic * share
            if counter and rate.any():
                self.history.counter(counter, labels | outcome, rate)
            if histogram and rate.any():
                self.history.durations(histogram, labels | outcome, rate, served.seconds * unit)


def pod_of(name):
    return f"{name}-5d8f7c9b6d-x2x7q"


def service_graph(scene, *, total="_total", seconds="_seconds", spelled=str):
    prefix = "traces_service_graph_request"
    for each in scene.services.values():
        labels = {"client": spelled(each.caller) or "user", "server": spelled(each.name)}
        scene.history.counter(prefix + total, labels, each.traffic)
        scene.history.counter(f"{prefix}_failed{total}", labels, each.traffic * each.errors)
        for side in ("client", "server"):
            scene.history.durations(f"{prefix}_{side}{seconds}", labels, each.traffic, each.seconds)


def kubernetes(scene):
    """A pod for each service, all on one node."""
    history = scene.history
    for name in scene.services:
        pod = {"namespace": "shop", "pod": pod_of(name)}
        owner = {"created_by_kind": "ReplicaSet", "created_by_name": pod_of(name)[:-6]}
        history.gauge("kube_pod_info", pod | owner | {"node": "n1", "host_ip": "10.0.0.1"}, 1)
        history.counter("container_cpu_usage_seconds_total", pod | {"container": "main"}, 0.2)
    node = {"job": "node", "instance": "10.0.0.1:9100"}
    history.counter("node_cpu_seconds_total", node | {"mode": "idle"}, 0.7)
    history.gauge("node_memory_MemAvailable_bytes", node, 3e9)
    history.gauge("node_memory_MemTotal_bytes", node, 4e9)


def span_metrics(scene, *, total="_total", unit="_milliseconds", bad=None):
    """They show no calls, so Beyla's flows are written beside them."""
    for caller, callee in CALLS:
        flow = {"k8s_src_owner_name": caller, "k8s_dst_owner_name": callee, "direction": "request"}
        scene.history.counter("beyla_network_flow" + (total and "_bytes_total"), flow, 1000)
    good = {} if bad else {"status_code": "STATUS_CODE_UNSET"}
    for each in scene.services.values():
        scene.requests(
            each,
            {"service_name": each.name, "span_kind": "SPAN_KIND_SERVER"},
            good,
            bad or {"status_code": "STATUS_CODE_ERROR"},
            counter=f"traces_span_metrics_calls{total}",
            histogram=f"traces_span_metrics_duration{unit}",
            unit=1000,
        )


def hubble(scene, *, remote="pod"):
    """Each service has a node of its own, so only the reporting side has a workload."""

    def end(side, name, is_local):
        known = {"pod": pod_of(name), "app": name}[remote]
        labels = {f"{side}_namespace": "shop", f"{side}_{remote}": known}
        return (labels | {f"{side}_workload": name} if is_local else labels) if name else {}

    for each in scene.services.values():
        for reporter in ("server", "client") if each.caller else ("server",):
            labels = end("source", each.caller, reporter == "client") | {"reporter": reporter}
            scene.requests(
                each,
                labels | end("destination", each.name, reporter == "server"),
                {"status": "200"},
                {"status": "500"},
                counter="hubble_http_requests_total",
                histogram="hubble_http_request_duration_seconds",
            )


def istio_ambient(scene, *, waypoint="waypoint", scraped_with_pod=False):
    def between(source, destination, service):
        return {
            "source_workload": source or "unknown",
            "source_workload_namespace": "shop",
            "destination_workload": destination,
            "destination_workload_namespace": "shop",
            "destination_service_name": service,
            "destination_service_namespace": "shop",
        }

    own = {"namespace": "shop", "pod": pod_of(waypoint)} if scraped_with_pod else {}
    for each in scene.services.values():
        scene.requests(
            each,
            between(each.caller, each.name, each.name) | own | {"reporter": "waypoint"},
            {"response_code": "200"},
            {"response_code": "503"},
            counter="istio_requests_total",
            histogram="istio_request_duration_milliseconds",
            unit=1000,
        )
        legs = {"source": (each.caller, waypoint), "destination": (waypoint, each.name)}
        for reporter, ends in legs.items():
            labels = between(*ends, each.name) | {"reporter": reporter, "app": "ztunnel"}
            scene.history.counter("istio_tcp_connections_opened_total", labels, 1)


def both_sides(scene, histogram, peer, good, bad, *, unit=1):
    """A histogram of each service's server and of its clients, as OTLP stores them."""
    for each in scene.services.values():
        sides = {"server": {"job": f"shop/{each.name}"}}
        if each.caller:
            sides["client"] = {"job": f"shop/{each.caller}", peer: each.name}
        for side, labels in sides.items():
            scene.requests(each, labels, good, bad, histogram=histogram.format(side), unit=unit)


def grpc(scene):
    status = "rpc_response_status_code"
    good, bad = {status: "OK"}, {status: "UNAVAILABLE", "error_type": "UNAVAILABLE"}
    both_sides(scene, "rpc_{}_call_duration_seconds", "server_address", good, bad)
    # Neither a health check nor a caller's mistake is a failure.
    health = {"job": "shop/ledger", "rpc_method": "grpc.health.v1.Health/Check", status: "INTERNAL"}
    scene.history.durations("rpc_server_call_duration_seconds", health, 5, 0.001)


def earlier_grpc(scene):
    good, bad = ({"rpc_grpc_status_code": code} for code in ("5", "14"))
    both_sides(scene, "rpc_{}_duration_milliseconds", "net_peer_name", good, bad, unit=1000)


def micrometer(scene, *, unit="_milliseconds"):
    good, bad = {"status": "200"}, {"status": "500"}
    both_sides(scene, "http_{}_requests" + unit, "client_name", good, bad, unit=1000)
    for name in scene.services:
        scene.history.gauge("process_cpu_usage", {"job": f"shop/{name}"}, 0.1)
        scene.history.gauge("system_cpu_count", {"job": f"shop/{name}"}, 4)
