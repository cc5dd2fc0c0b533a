"""What Istio, cAdvisor, kube-state-metrics and node_exporter record of a small shop in trouble."""

import numpy as np

from tests.support.history import History

FAULT = 420  # Seconds before the end.
WEB_IS_SLOW = (
    " / ".join(
        f"sum by (destination_workload) (rate(istio_request_duration_milliseconds_{part}"
        '{destination_workload="web",reporter="destination"}[5m]))'
        for part in ("sum", "count")
    )
    + " > 100"
)
_NODES = {"web": (1, 3), "cart": (1, 2, 3), "db": (2, 3)}
_CALLERS = {"web": "unknown", "cart": "web", "db": "cart"}


class Cluster:
    """web calls cart, which calls db. `trouble` is canary, node, dead or crash_loop."""

    def __init__(self, end, trouble):
        self.history = history = History.ending(end, seconds=5400, every=60)
        self._trouble, self._rng = trouble, np.random.default_rng(1)
        self._since = history.switch(end - (1080 if trouble == "crash_loop" else FAULT), 0.0, 1.0)
        waited = 0.0
        for name in ("db", "cart", "web"):
            waited = self._workload(name, waited)
        for number in (1, 2, 3):
            self._node(number)

    def _during(self, trouble, is_hit=True):
        return self._since * (self._trouble == trouble and is_hit)

    def _noise(self):
        return self._rng.lognormal(0, 0.03, len(self._since))

    def _workload(self, name, waited):
        """Writes its pods, and gives the milliseconds that its caller waits."""
        pods = [(f"{name}-5d8f7c9b6d-{'bcd'[n - 1] * 5}", n, "v1") for n in _NODES[name]]
        if name == "cart" and self._trouble == "canary":
            pods.append(("cart-6b7c8d9f44-zzzzz", 1, "v2"))
        dead, latencies = self._during("dead"), []
        for pod, node, version in pods:
            lives = np.where(
                self._since if version == "v2" else 1 - dead * (name == "db"), 1, np.nan
            )
            slower = 900 * self._during("canary", version == "v2")
            slower += 400 * self._during("node", node == 2)
            latencies.append((20 * self._noise() + waited + slower) * lives)
            labels = {"reporter": "destination", "pod": pod, "destination_version": version}
            self._requests(name, labels, 10 * self._noise() * lives, latencies[-1], 0.8 * dead)
            self._pod(name, pod, node, version, lives)
        mean = np.nansum(latencies, axis=0) / np.maximum(np.isfinite(latencies).sum(axis=0), 1)
        if name != "web":
            failing = dead * (1 if name == "db" else 0.8)
            self._requests(name, {"reporter": "source"}, 30 * self._noise(), mean + 1, failing)
        return mean

    def _requests(self, name, labels, traffic, milliseconds, failing):
        labels = labels | {"source_workload": _CALLERS[name], "source_workload_namespace": "shop"}
        labels |= {"destination_workload": name, "destination_workload_namespace": "shop"}
        for code, share in (("200", 1 - failing), ("503", failing)):
            counted = labels | {"response_code": code}
            self.history.counter("istio_requests_total", counted, traffic * share)
        self.history.durations("istio_request_duration_milliseconds", labels, traffic, milliseconds)

    def _pod(self, name, pod, node, version, lives):
        history, crashing = self.history, self._during("crash_loop", name == "cart" and node == 1)
        labels = {"namespace": "shop", "pod": pod, "container": "main"}
        history.counter("container_cpu_usage_seconds_total", labels, 0.2 * self._noise() * lives)
        memory = 1e8 * self._noise() * (1 + 6 * crashing) * lives
        history.gauge("container_memory_working_set_bytes", labels, memory)

        # As scraped without honor_labels.
        state = {"job": "kube-state-metrics", "service": "kube-state-metrics", "namespace": "ops"}
        state |= {"pod": "kube-state-metrics-0", "exported_pod": pod, "exported_namespace": "shop"}
        placed = {"node": f"node-{node}", "host_ip": f"10.0.0.{node}"}
        owned = {"created_by_kind": "ReplicaSet", "created_by_name": pod[:-6]}
        history.gauge("kube_pod_info", state | placed | owned, lives)
        image = {"image": f"registry.example.com/{name}:{version}"}
        history.gauge("kube_pod_container_info", state | image, lives)
        status = "kube_pod_container_status"
        history.gauge(f"{status}_restarts_total", state, np.ceil(np.cumsum(crashing) / 5) * lives)
        for metric, reason in (("waiting", "CrashLoopBackOff"), ("last_terminated", "OOMKilled")):
            flag = np.where(crashing, 1, np.nan)
            history.gauge(f"{status}_{metric}_reason", state | {"reason": reason}, flag)

    def _node(self, number):
        labels = {"job": "node-exporter", "instance": f"10.0.0.{number}:9100"}
        idle = np.where(self._during("node", number == 2), 0.02, 0.7) * self._noise()
        self.history.counter("node_cpu_seconds_total", labels | {"mode": "idle"}, idle)
        self.history.gauge("node_uname_info", labels | {"nodename": f"ip-10-0-0-{number}"}, 1)


def plain_jobs(end):
    """Three jobs on two hosts. One instance of db gets busy, and web waits on it."""
    history, rng = History.ending(end, seconds=5400, every=60), np.random.default_rng(2)
    fault = history.switch(end - FAULT, 0, 1)
    history.gauge("orders_open", {"job": "web"}, 50 - 49 * fault)
    for port, job in enumerate(("web", "mail", "db"), start=80):
        for host in "ab":
            labels = {"job": job, "instance": f"{host}:{port}"}
            traffic, latency, cpu = rng.lognormal(0, 0.03, (3, len(fault)))
            busy = fault * (job == "db" and host == "b")
            latency = 0.05 * latency + busy + 0.5 * fault * (job == "web")
            history.gauge("up", labels, 1)
            history.counter("process_cpu_seconds_total", labels, 0.1 * cpu + 0.8 * busy)
            history.counter("http_requests_total", labels | {"code": "200"}, 10 * traffic)
            history.durations("http_request_duration_seconds", labels, 10 * traffic, latency)
    return history
