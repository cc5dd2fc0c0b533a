"""A shop on Kubernetes, with the series and labels that kube-prometheus-stack gives by default.

We wrote these series from the sources of the chart, the Prometheus Operator and the exporters. The
one label that is added is `cluster`, so that one server can hold many clusters.
"""

from dataclasses import dataclass, field
from itertools import count

import numpy as np

from tests.support.history import History

MIB = 2**20
ZONES = {"node-1": "eu-west-1a", "node-2": "eu-west-1a"}
ZONES |= {"node-3": "eu-west-1b", "node-4": "eu-west-1b"}
CALLS = {"web": ("orders", "search"), "orders": ("stock",)}
_CORES, _NODE_MEMORY = 4, 16384 * MIB
_CHART = "kps-kube-prometheus-stack"
_GRAPH = "traces_service_graph_request"


@dataclass
class Pod:
    """Each field after `ip` is a number, or has one for each time. `runs` is about its process."""

    name: str
    node: str
    ip: str
    image: str
    exists: np.ndarray
    runs: np.ndarray
    ready: np.ndarray
    delay: float = 0.0
    failing: float = 0.0
    cpu: float = 0.2
    memory: float = 200 * MIB
    waiting: str = ""  # The reason while it exists and does not run.


@dataclass
class Workload:
    """`service` is the name of its Kubernetes Service."""

    name: str
    namespace: str
    kind: str
    service: str
    pods: list[Pod] = field(default_factory=list)


class Cluster:
    """An ingress leads to web, which makes the `CALLS`. Its trouble begins `minutes` before `now`.

    Its apps have a `service` or a `pod` monitor. Their calls are seen by their `own` metrics, by
    `linkerd` or by `tempo`. The `ingress` is `traefik` or `envoy`.
    """

    def __init__(self, name, now, minutes=7, *, monitor="service", calls="own", ingress="traefik"):
        # The history goes on after `now`, so that it lasts as long as the tests do.
        self.history = History.ending(now + 1500, seconds=7500, every=60)
        self.name, self.onset = name, now - 60 * minutes
        self.fault = self.since(0)
        self._monitor, self._calls, self._ingress = monitor, calls, ingress
        self._rng, self._serial = np.random.default_rng(5), count(10)
        self.alive = dict.fromkeys(ZONES, self.always)
        # Which of its pods kube-state-metrics answers from. NaN where none does.
        self.reporter = 0 * self.always
        self.workloads, self._answers = {}, {}
        self.add("web", "shop", "Deployment", "storefront", ["node-1", "node-3"])
        self.add("orders", "shop", "Deployment", "orders-api", ["node-2", "node-4"])
        self.add("stock", "shop", "Deployment", "inventory", ["node-1", "node-4"])
        self.add("search", "shop", "Deployment", "search", ["node-2", "node-3"])
        self.add("ledger", "shop", "StatefulSet", "ledger-headless", ["node-4"])
        self.add("coredns", "kube-system", "Deployment", f"{_CHART}-coredns", ["node-1"])
        self.add(ingress, "ingress", "Deployment", f"{ingress}-metrics", ["node-1"])
        agent = "kps-prometheus-node-exporter"
        self.add(agent, "monitoring", "DaemonSet", agent, ZONES)

    @property
    def always(self):
        return np.ones_like(self.history.times)

    def since(self, seconds):
        """1 from so many seconds after the onset, and 0 before."""
        return self.history.switch(self.onset + seconds, 0.0, 1.0)

    def pods(self, name):
        return self.workloads[name].pods

    def add(self, name, namespace, kind, service, nodes):
        self.workloads[name] = Workload(name, namespace, kind, service)
        return [self.start(name, node, self.always) for node in nodes]

    def start(self, name, node, exists, version=1):
        workload, serial = self.workloads[name], next(self._serial)
        random = "".join("bcdfghjklm"[int(digit)] for digit in str(serial)) + "x7q"
        ending = {
            "Deployment": f"{version + 4}d8f7c9b6d-{random}",
            "CronJob": f"29333333-{random}",
            "DaemonSet": random,
            "StatefulSet": len(workload.pods),
        }[workload.kind]
        image = f"registry.example.com/{name}:v{version}"
        pod = Pod(f"{name}-{ending}", node, f"10.244.0.{serial}", image, exists, exists, exists)
        workload.pods.append(pod)
        return pod

    def release(self, name):
        """Replaces its pods at the onset, and gives the new ones."""
        old = list(self.pods(name))
        for pod in old:
            pod.exists = pod.runs = pod.ready = 1 - self.fault
        return [self.start(name, pod.node, self.fault, version=2) for pod in old]

    def kill(self, node):
        """A Deployment's pods are evicted after five minutes, and start on another node."""
        self.alive[node] = 1 - self.fault
        for workload in self.workloads.values():
            for pod in [each for each in workload.pods if each.node == node]:
                pod.runs = pod.ready = 1 - self.fault
                if workload.kind == "Deployment":
                    pod.exists = 1 - self.since(300)
                    self.start(workload.name, "node-1", self.since(300))

    def gauge(self, metric, labels, values, during=1):
        values = np.where(self.always * during > 0, values, np.nan)
        self.history.gauge(metric, labels | {"cluster": self.name}, values)

    def counter(self, metric, labels, per_second, during=1):
        per_second = np.where(self.always * during > 0, per_second, np.nan)
        self.history.counter(metric, labels | {"cluster": self.name}, per_second)

    def state(self, metric, labels, values, during=1):
        """A series of kube-state-metrics, whose own labels stay where the object has none."""
        for number in np.unique(self.reporter[~np.isnan(self.reporter)]).astype(int):
            own = {"job": "kube-state-metrics", "service": "kps-kube-state-metrics"}
            own |= {"namespace": "monitoring", "container": "kube-state-metrics"}
            own |= {"pod": f"kps-kube-state-metrics-7f9c6d5b8-x{number + 4}x7q"}
            own |= {"endpoint": "http", "instance": f"10.244.9.{number + 1}:8080"}
            self.gauge(f"kube_{metric}", own | labels, values, during * (self.reporter == number))

    def target(self, workload, pod):
        """The labels that the Operator gives a scrape target."""
        labels = {"namespace": workload.namespace, "pod": pod.name, "container": workload.name}
        labels |= {"endpoint": "http", "instance": f"{pod.ip}:8080"}
        if workload.kind == "DaemonSet":
            labels |= {"job": "node-exporter", "instance": f"{_address(pod.node)}:9100"}
        elif workload.name == "coredns":
            labels |= {"job": "coredns"}
        elif self._monitor == "pod" and workload.namespace == "shop":
            return labels | {"job": "monitoring/shop-apps"}
        return {"job": workload.service, "service": workload.service} | labels

    def noise(self):
        return self._rng.lognormal(0, 0.03, len(self.fault))

    def answer(self, name):
        """The latency and the share of errors that a caller sees, and whether anything answers."""
        if name not in self._answers:
            self._answers[name] = self._serve(self.workloads[name])
        return self._answers[name]

    def call(self, caller, callee, traffic=10.0, **more):
        """Writes what the caller's side records of a call."""
        latency, errors, is_served = self.answer(callee.name)
        traffic = traffic * self.noise()
        if self._calls == "tempo":
            return self.traced(caller.name, callee.name, traffic, latency, errors, **more)
        for pod, share in self._shares(caller):
            labels = self.target(caller, pod)
            if self._calls == "linkerd":
                labels |= {"direction": "outbound", "deployment": caller.name}
                refused = traffic * share * (1 - is_served)
                failfast, has_begun = labels | {"error": "failfast"}, np.cumsum(refused)
                self.counter("outbound_http_errors_total", failfast, refused, has_begun)
                labels |= {"dst_deployment": callee.name, "dst_service": callee.service}
                labels |= {"dst_namespace": callee.namespace}
                self._meshed(labels, traffic * share * is_served, latency, errors, pod.runs)
            else:
                labels |= {"server_address": f"{callee.service}.{callee.namespace}.svc"}
                self._timed("client", labels, traffic * share, latency, errors, pod.runs)
        return None

    def traced(self, client, server, traffic, latency, errors, **labels):
        labels |= {"client": client, "server": server}
        self.counter(f"{_GRAPH}_total", labels, traffic)
        self.counter(f"{_GRAPH}_failed_total", labels, traffic * errors)
        for side in ("client", "server"):
            self.counter(f"{_GRAPH}_{side}_seconds_count", labels, traffic)
            self.counter(f"{_GRAPH}_{side}_seconds_sum", labels, traffic * latency)

    def written(self):
        self._route(self.workloads[self._ingress], self.workloads["web"])
        self.answer("ledger")
        self._dns(self.workloads["coredns"])
        for workload in self.workloads.values():
            self._controller(workload)
            for pod in workload.pods:
                self._pod(workload, pod)
        for node in ZONES:
            self._node(node)
        for job in ("apiserver", "kube-scheduler", "kube-controller-manager", "kube-proxy"):
            self.gauge("up", {"job": job, "namespace": "kube-system", "instance": job}, 1)
        return self.history

    def _shares(self, workload):
        """Each pod with its share of the requests."""
        ready = np.maximum(sum(pod.ready for pod in workload.pods), 1)
        return [(pod, pod.ready / ready) for pod in workload.pods]

    def _serve(self, workload):
        waited, passed = 0.0, 1.0
        for callee in CALLS.get(workload.name, ()):
            self.call(workload, self.workloads[callee])
            latency, errors, _ = self.answer(callee)
            waited, passed = waited + latency, passed * (1 - errors)
        mean = succeeded = 0.0
        for pod, share in self._shares(workload):
            latency = 0.02 * self.noise() + waited + pod.delay
            errors = 1 - passed * (1 - pod.failing)
            mean, succeeded = mean + share * latency, succeeded + share * (1 - errors)
            labels, traffic = self.target(workload, pod), 10 * self.noise() * share
            if self._calls == "linkerd":
                labels |= {"direction": "inbound", workload.kind.lower(): workload.name}
                self._meshed(labels, traffic, latency, errors, pod.runs)
            elif self._calls == "own":
                self._timed("server", labels, traffic, latency, errors, pod.runs)
        return mean, 1 - succeeded, np.max([pod.ready for pod in workload.pods], axis=0)

    def _timed(self, side, labels, traffic, latency, errors, during):
        for code, share in _outcomes("200", "503", errors):
            own = labels | {"http_response_status_code": code}
            metric = f"http_{side}_request_duration_seconds"
            self.counter(f"{metric}_count", own, traffic * share, during)
            self.counter(f"{metric}_sum", own, traffic * share * latency, during)

    def _meshed(self, labels, traffic, latency, errors, during):
        for outcome, share in _outcomes("success", "failure", errors):
            own = labels | {"classification": outcome}
            self.counter("response_total", own, traffic * share, during)
        self.counter("response_latency_ms_count", labels, traffic, during)
        self.counter("response_latency_ms_sum", labels, traffic * latency * 1000, during)

    def _route(self, proxy, backend):
        latency, errors, is_served = self.answer(backend.name)
        target, traffic = self.target(proxy, proxy.pods[0]), 10 * self.noise()
        if self._calls == "tempo":
            self.traced("user", backend.name, traffic, latency, errors)
        if proxy.name == "envoy":
            route = {"envoy_cluster_name": f"httproute/shop/{backend.service}-route/rule/0"}
            for side, own in (
                ("http_downstream", {"envoy_http_conn_manager_prefix": "http-10080"}),
                ("cluster_upstream", route),
            ):
                for code, share in _outcomes("2", "5", errors):
                    labels = target | own | {"envoy_response_code_class": code}
                    self.counter(f"envoy_{side}_rq_xx", labels, traffic * share)
            return
        route = {"exported_service": f"shop-{backend.service}-web@kubernetes"}
        # Without an endpoint, Traefik answers by itself, and counts that only at the entry point.
        for side, own, seen in (
            ("entrypoint", {"entrypoint": "web"}, 1),
            ("service", route, is_served),
        ):
            for code, share in _outcomes("200", "503", errors):
                labels, rate = target | own | {"code": code}, traffic * share * seen
                self.counter(f"traefik_{side}_requests_total", labels, rate)
                self.counter(f"traefik_{side}_request_duration_seconds_count", labels, rate)
                self.counter(f"traefik_{side}_request_duration_seconds_sum", labels, rate * latency)
        ready = np.array([pod.ready for each in self.workloads.values() for pod in each.pods])
        reloads = np.diff(ready, prepend=ready[:, :1]).any(axis=0)
        self.gauge("traefik_config_reloads_total", target, 1 + np.cumsum(reloads))

    def _dns(self, workload):
        for pod, share in self._shares(workload):
            for rcode, part in _outcomes("NOERROR", "SERVFAIL", pod.failing):
                labels = self.target(workload, pod) | {"rcode": rcode}
                rate = 50 * self.noise() * share * part
                self.counter("coredns_dns_responses_total", labels, rate, pod.runs)

    def _controller(self, workload):
        kind = workload.kind.lower()
        labels = {"namespace": workload.namespace, kind: workload.name}
        wanted = sum(pod.exists for pod in workload.pods)
        ready = sum(pod.ready for pod in workload.pods)
        if any(pod.waiting for pod in workload.pods) and kind == "deployment":
            wanted = sum(pod.exists for pod in workload.pods if not pod.waiting)  # It only surges.
        figures = {
            "deployment": {"spec_replicas": wanted, "status_replicas_available": ready},
            "statefulset": {"replicas": wanted, "status_replicas_ready": ready},
            "daemonset": {
                "status_desired_number_scheduled": wanted,
                "status_current_number_scheduled": wanted,
                "status_number_available": ready,
            },
            "cronjob": {"info": 1},
        }[kind]
        updated = "updated_number_scheduled" if kind == "daemonset" else "replicas_updated"
        for name, values in (figures | {f"status_{updated}": wanted}).items():
            self.state(f"{kind}_{name}", labels, values)

    def _pod(self, workload, pod):
        labels = {"namespace": workload.namespace, "pod": pod.name}
        main = labels | {"container": workload.name}
        kind = {"Deployment": "ReplicaSet", "CronJob": "Job"}.get(workload.kind, workload.kind)
        owner = workload.name if kind == workload.kind else pod.name[:-6]
        placed = {"node": pod.node, "host_ip": _address(pod.node), "pod_ip": pod.ip}
        placed |= {"created_by_kind": kind, "created_by_name": owner}
        waits = pod.exists * (1 - pod.runs) * bool(pod.waiting)
        for metric, own, values in (
            ("info", labels | placed, 1),
            ("owner", labels | {"owner_kind": kind, "owner_name": owner}, 1),
            ("status_phase", labels | {"phase": "Pending"}, waits),
            ("status_phase", labels | {"phase": "Running"}, 1 - waits),
            ("status_ready", labels | {"condition": "true"}, pod.ready),
            ("container_info", main | {"image": pod.image, "image_spec": pod.image}, 1),
            ("container_resource_limits", main | {"resource": "memory"}, 512 * MIB),
        ):
            self.state(f"pod_{metric}", own, values, pod.exists)
        reason = main | {"reason": pod.waiting}
        self.state("pod_container_status_waiting_reason", reason, 1, waits)
        if workload.service:
            endpoint = {"namespace": workload.namespace, "endpoint": workload.service, "ip": pod.ip}
            self.state("endpoint_address", endpoint | {"ready": "true"}, 1, pod.ready)
            is_up = pod.runs * self.alive[pod.node]
            self.gauge("up", self.target(workload, pod), is_up, pod.exists * (1 - waits))
        # The chart drops container_spec_*.
        used = _kubelet(pod.node, "/metrics/cadvisor") | main | {"image": pod.image}
        self.counter("container_cpu_usage_seconds_total", used, pod.cpu * self.noise(), pod.runs)
        memory = pod.memory * self.noise() ** 0.1
        self.gauge("container_memory_working_set_bytes", used, memory, pod.runs)

    def _node(self, node):
        alive, labels = self.alive[node], {"node": node}
        provider = f"aws:///{ZONES[node]}/i-0a1b2c3d4e5f6a7b{node[-1]}"
        self.state(
            "node_info", labels | {"internal_ip": _address(node), "provider_id": provider}, 1
        )
        self.state("node_spec_unschedulable", labels, 0)
        for status, values in (("true", alive), ("false", 0), ("unknown", 1 - alive)):
            own = labels | {"condition": "Ready", "status": status}
            self.state("node_status_condition", own, values)
        taint = {"key": "node.kubernetes.io/unreachable", "effect": "NoSchedule"}
        self.state("node_spec_taint", labels | taint, 1, 1 - alive)
        for path in ("/metrics", "/metrics/cadvisor"):
            self.gauge("up", _kubelet(node, path), alive)
        agent = self.workloads["kps-prometheus-node-exporter"]
        own = self.target(agent, next(pod for pod in agent.pods if pod.node == node))
        self.gauge("node_uname_info", own | {"nodename": node}, 1, alive)
        pods = [pod for each in self.workloads.values() for pod in each.pods if pod.node == node]
        busy = np.minimum(sum(pod.cpu * pod.runs for pod in pods) * self.noise() / _CORES, 0.99)
        for cpu in range(_CORES):
            for mode, share in (("user", busy), ("idle", 1 - busy)):
                core = own | {"cpu": str(cpu), "mode": mode}
                self.counter("node_cpu_seconds_total", core, share, alive)
        used = 2048 * MIB + sum(pod.memory * pod.runs for pod in pods)
        self.gauge("node_memory_MemTotal_bytes", own, _NODE_MEMORY, alive)
        self.gauge("node_memory_MemAvailable_bytes", own, _NODE_MEMORY - used, alive)


def _outcomes(good, bad, errors):
    """A label's values with their shares. No library counts failures before the first."""
    return [(good, 1 - errors), (bad, errors)][: 1 + bool(np.max(errors) > 1e-9)]


def _address(node):
    return f"10.0.0.{node[-1]}"


def _kubelet(node, path):
    labels = {"job": "kubelet", "service": f"{_CHART}-kubelet", "namespace": "kube-system"}
    labels |= {"endpoint": "https-metrics", "metrics_path": path}
    return labels | {"node": node, "instance": f"{_address(node)}:10250"}
