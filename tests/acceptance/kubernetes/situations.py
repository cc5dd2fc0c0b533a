"""What goes wrong in each test cluster, and the rules that its team has added to the stock ones."""

import numpy as np

from tests.support.kubernetes import MIB, ZONES, Cluster

SITUATIONS = {}
# The stock rules wait for 15 minutes.
STOCK = 17


def _share(metric, bad, by):
    rates = (f"sum by (cluster, {by}) (rate({metric}{part}[5m]))" for part in (f"{{{bad}}}", ""))
    return " / ".join(rates) + " > 0.05"


_OWN = "http_server_request_duration_seconds"
_MEAN = (f"sum by (cluster, namespace, job) (rate({_OWN}_{part}[5m]))" for part in ("sum", "count"))
_RULES = {
    "HighErrorRate": _share(f"{_OWN}_count", 'http_response_status_code=~"5.."', "namespace, job"),
    "HighLatency": " / ".join(_MEAN) + " > 0.2",
    "IngressErrors": _share("traefik_entrypoint_requests_total", 'code=~"5.."', "namespace, job"),
    "RouteErrors": _share(
        "envoy_cluster_upstream_rq_xx", 'envoy_response_code_class="5"', "envoy_cluster_name"
    ),
    "MeshErrors": _share(
        "response_total", 'direction="inbound",classification="failure"', "namespace, deployment"
    ),
    "TracedErrors": "sum by (cluster, server) (rate(traces_service_graph_request_failed_total"
    '{server="web"}[5m])) > 0.5',
    "DnsErrors": _share("coredns_dns_responses_total", 'rcode="SERVFAIL"', "job"),
    "ConsumerLag": "kafka_consumergroup_lag > 1000",
}
RULES = [{"alert": name, "expr": expr, "for": "2m"} for name, expr in _RULES.items()]


def situation(**options):
    def register(trouble):
        def build(now):
            cluster = Cluster(trouble.__name__, now, **options)
            trouble(cluster)
            return cluster.written()

        SITUATIONS[trouble.__name__] = build

    return register


@situation(monitor="pod")
def pod_monitor(cluster):
    for pod in cluster.release("orders"):
        pod.failing = 0.4


@situation(ingress="envoy")
def service_monitor(cluster):
    for pod in cluster.release("stock"):
        pod.failing = 0.4


@situation()
def dns(cluster):
    for pod in cluster.release("coredns"):
        pod.failing = 0.5


@situation(minutes=STOCK)
def dead_node(cluster):
    cluster.kill("node-4")


@situation()
def zone(cluster):
    for name in ("web", "orders", "stock", "search"):
        for pod in cluster.pods(name):
            pod.failing = 0.3 * cluster.fault * (ZONES[pod.node] == "eu-west-1b")


@situation()
def replica(cluster):
    cluster.pods("stock")[1].failing = 0.6 * cluster.fault


def _cannot_pull(cluster, exists, name="orders"):
    pod = cluster.start(name, "node-2", exists, version=2)
    pod.runs = pod.ready = 0 * exists
    pod.waiting = "ImagePullBackOff"


@situation(minutes=STOCK)
def image(cluster):
    _cannot_pull(cluster, cluster.fault)


@situation(minutes=STOCK)
def lasting(cluster):
    _cannot_pull(cluster, cluster.always)


@situation(minutes=STOCK)
def first_release(cluster):
    cluster.add("reports", "shop", "Deployment", "reports", [])
    _cannot_pull(cluster, cluster.fault, "reports")


@situation(minutes=50)
def new_exporter(cluster):
    cluster.reporter = np.where(
        cluster.since(1800) > cluster.since(1920), np.nan, cluster.since(1800)
    )
    cluster.pods("ledger")[0].ready = 1 - cluster.fault


@situation(minutes=STOCK + 2)
def neighbour(cluster):
    cluster.add("reindex", "batch", "CronJob", "", [])
    cluster.start("reindex", "node-4", cluster.fault).cpu = 3.5
    for name in ("orders", "stock"):
        cluster.pods(name)[1].delay = 0.3 * cluster.fault


@situation(minutes=STOCK)
def schedule(cluster):
    for node in [*ZONES, *ZONES]:
        cluster.start("web", node, cluster.fault)
    scaler = {"namespace": "shop", "horizontalpodautoscaler": "keda-hpa-web"}
    current = 2 + 8 * cluster.fault
    figures = {"spec_min": 2, "spec_max": 10, "status_current": current, "status_desired": current}
    for name, values in figures.items():
        cluster.state(f"horizontalpodautoscaler_{name}_replicas", scaler, values)


@situation()
def memory(cluster):
    """One of two pods has crept up to its limit, and collects garbage all the time."""
    times, pod = cluster.history.times, cluster.pods("orders")[0]
    pod.memory = np.interp(times, [times[0], cluster.onset], [440 * MIB, 507 * MIB])
    pod.delay = 0.8 * cluster.fault


@situation()
def lag(cluster):
    """ledger consumes a topic, and calls stock for each message."""
    for pod in cluster.pods("stock"):
        pod.delay = 0.1 * cluster.fault
    consumed = 20 - 12 * cluster.fault
    cluster.call(cluster.workloads["ledger"], cluster.workloads["stock"], consumed)
    [pod] = cluster.add("kafka-exporter", "kafka", "Deployment", "kafka-exporter", ["node-2"])
    target = cluster.target(cluster.workloads["kafka-exporter"], pod)
    topic = target | {"topic": "payments", "partition": "0"}
    group = topic | {"consumergroup": "ledger"}
    cluster.gauge("kafka_brokers", target, 3)
    cluster.counter("kafka_topic_partition_current_offset", topic, 20 * cluster.noise())
    cluster.counter("kafka_consumergroup_current_offset", group, consumed * cluster.noise())
    waiting = 10 * cluster.noise() + np.cumsum(20 - consumed) * 60
    cluster.gauge("kafka_consumergroup_lag", group, waiting)


@situation(calls="tempo")
def consumer(cluster):
    """orders fails. So does ledger, which only reads the messages that orders sends."""
    for pod in cluster.pods("orders"):
        pod.failing = 0.3 * cluster.fault
    failing, queued = 0.9 * cluster.fault, {"connection_type": "messaging_system"}
    cluster.traced("orders", "ledger", 10 * cluster.noise(), 0.02, failing, **queued)


@situation()
def traefik(cluster):
    for pod in cluster.pods("web"):
        pod.ready = 1 - cluster.fault


@situation(calls="linkerd")
def linkerd(cluster):
    for pod in cluster.pods("stock"):
        pod.ready = 1 - cluster.fault
