"""One call as each convention records it: web asks cart 10 times a second, waits 40 ms, and
fails one time in five. `CONVENTIONS` has each writer, and what Rootward should make of it.
"""


def _requests(history, labels, outcome, *, counter=None, histogram=None, unit=1):
    label, good, bad = outcome
    for value, rate in ((good, 8.0), (bad, 2.0)):
        if counter:
            history.counter(counter, labels | {label: value}, rate)
        if histogram:
            history.durations(histogram, labels | {label: value}, rate, 0.04 * unit, (0.05 * unit,))


def _istio(history):
    labels = {"source_workload": "web", "source_workload_namespace": "shop"}
    labels |= {"destination_workload": "cart", "destination_workload_namespace": "shop"}
    names = {"counter": "istio_requests_total", "histogram": "istio_request_duration_milliseconds"}
    for reporter in ("source", "destination"):
        seen = labels | {"reporter": reporter}
        _requests(history, seen, ("response_code", "200", "503"), **names, unit=1000)


def _linkerd(history):
    inbound = {"direction": "inbound", "namespace": "shop", "deployment": "cart"}
    outbound = {"direction": "outbound", "namespace": "shop", "deployment": "web"}
    outbound |= {"dst_deployment": "cart", "dst_service": "cart-api", "dst_namespace": "shop"}
    names = {"counter": "response_total", "histogram": "response_latency_ms", "unit": 1000}
    for labels in (inbound, outbound, inbound | {"target_port": "4191"}):
        _requests(history, labels, ("classification", "success", "failure"), **names)


def _hubble(history):
    labels = {"source_workload": "web", "source_namespace": "shop"}
    labels |= {"destination_workload": "cart", "destination_namespace": "shop"}
    for reporter in ("client", "server"):
        _requests(
            history,
            labels | {"reporter": reporter},
            ("status", "200", "500"),
            counter="hubble_http_requests_total",
            histogram="hubble_http_request_duration_seconds",
        )


def _service_graph(history):
    labels = {"client": "web", "client_service_namespace": "shop", "source": "beyla"}
    labels |= {"server": "cart", "server_service_namespace": "shop"}
    history.counter("traces_service_graph_request_total", labels, 10)
    history.counter("traces_service_graph_request_failed_total", labels, 2)
    for side in ("client", "server"):
        history.durations(f"traces_service_graph_request_{side}_seconds", labels, 10, 0.04)


def _spans(label, counter, histogram, unit):
    def write(history):
        for kind in ("SPAN_KIND_SERVER", "SPAN_KIND_CLIENT"):
            labels = {label: "cart", "k8s_namespace_name": "shop", "span_kind": kind}
            outcome = ("status_code", "STATUS_CODE_UNSET", "STATUS_CODE_ERROR")
            _requests(history, labels, outcome, counter=counter, histogram=histogram, unit=unit)

    return write


def _opentelemetry(job):
    def write(history):
        outcome = ("http_response_status_code", "200", "500")
        collector = {"job": "collector", "namespace": "ops"} if job != "job" else {}
        served, sent = {job: "shop/cart"}, {job: "shop/web", "server_address": "cart"}
        for side, labels in (("server", served), ("client", sent)):
            histogram = f"http_{side}_request_duration_seconds"
            _requests(history, collector | labels, outcome, histogram=histogram)

    return write


def _spring(history):
    served = {"application": "cart", "namespace": "shop", "job": "pods", "uri": "/items"}
    sent = served | {"application": "web", "client_name": "cart.shop.svc.cluster.local"}
    for labels in (served, served | {"uri": "/actuator/health"}):
        _requests(
            history, labels, ("status", "200", "500"), histogram="http_server_requests_seconds"
        )
    _requests(
        history, sent, ("status", "200", "IO_ERROR"), histogram="http_client_requests_seconds"
    )


def _http(history):
    names = {"counter": "http_requests_total", "histogram": "http_request_duration_seconds"}
    _requests(history, {"job": "cart", "namespace": "shop"}, ("status", "2xx", "5xx"), **names)


def _beyla(history):
    replies = [("cart", "web", direction) for direction in ("response", "unknown", "ingress", "")]
    for source, target, direction in [("web", "cart", "request"), *replies]:
        labels = {"k8s_src_owner_name": source, "k8s_dst_owner_name": target}
        labels |= {"k8s_src_namespace": "shop", "k8s_dst_namespace": "shop", "direction": direction}
        history.counter("beyla_network_flow_bytes_total", labels, 1000)


def _caretta(history):
    for server, kind in (("cart", "Deployment"), ("node-1", "node")):
        labels = {"client_name": "web", "client_namespace": "shop", "client_kind": "Deployment"}
        labels |= {"server_name": server, "server_namespace": "shop", "server_kind": kind}
        history.counter("caretta_links_observed", labels | {"role": "1"}, 1000)


_ALL, _OWN = {"calls", "call", "own"}, {"own"}
_COLLECTOR = ("traces_span_metrics_calls_total", "traces_span_metrics_duration_milliseconds")
_TEMPO = ("traces_spanmetrics_calls_total", "traces_spanmetrics_latency")
CONVENTIONS = {
    "istio": (_istio, _ALL),
    "linkerd": (_linkerd, _ALL),
    "hubble": (_hubble, _ALL),
    "service-graph": (_service_graph, _ALL),
    "span-metrics of the Collector": (_spans("service_name", *_COLLECTOR, 1000), _OWN),
    "span-metrics of Tempo": (_spans("service", *_TEMPO, 1), _OWN),
    "opentelemetry": (_opentelemetry("job"), _ALL),
    "opentelemetry scraped from a collector": (_opentelemetry("exported_job"), _ALL),
    "spring": (_spring, _ALL),
    "http": (_http, _OWN),
    "beyla": (_beyla, {"calls"}),
    "caretta": (_caretta, {"calls"}),
}
