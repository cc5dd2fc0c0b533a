"""A simulated incident, written as the series that a Prometheus would have stored of it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import numpy as np

from benchmarks.simulator import simulate
from rootward.model import Service, Values
from rootward.model.signals import Family, family

STEP = 30
_HISTORY = 120
# The fault goes on for this many samples, so that a benchmark has time to run.
_AFTERMATH = 20
_CALLS_PER_SERVICE = 3
_PODS_PER_NODE = 30
_BOUNDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, float("inf"))
_GRAPH = "traces_service_graph_request"


class StoredFleet:
    """About 100 series for each service; above 1,000 services 28, for it has no buckets."""

    def __init__(self, size: int) -> None:
        drawn = (
            simulate("delay", services=size, seed=n, step=STEP, history=_HISTORY) for n in count(1)
        )
        # An entry that is its own cause would be found without reading the others.
        incident = next(each for each in drawn if each.culprits != ("service-0",))
        snapshot, self._rng = incident.snapshot, np.random.default_rng(1)
        self.culprit = incident.culprits[0]
        self.services = [Service(f"service-{number}") for number in range(size)]
        self._bounds = _BOUNDS if size <= 1000 else ()
        self._last = len(snapshot.times) - 1
        more = self._rng.integers(_HISTORY + 1, self._last + 1, _AFTERMATH)
        order = np.concatenate([np.arange(self._last + 1), more])
        self.samples = len(order)
        self._signals = {
            (kpi.service, family(kpi.signal)): _without_holes(values)[order]
            for kpi, values in snapshot.series.items()
            if not kpi.caller
        }
        # By callee, each caller's weight. The simulator's graph is sparser than the target.
        self._callers: dict[Service, dict[Service, float]] = defaultdict(dict)
        self._callers[self.services[0]][Service("user")] = 1
        for caller, callee in snapshot.calls:
            self._callers[callee][caller] = 1
        self.calls = len(snapshot.calls)
        while self.calls < min(_CALLS_PER_SERVICE * size, size * (size - 1) // 4):
            caller, callee = (self.services[n] for n in sorted(self._rng.choice(size, 2, False)))
            self.calls += caller not in self._callers[callee]
            self._callers[callee].setdefault(caller, 0.01)
        self.series = sum(1 for _ in self._series())

    def write(self, file: Path, alerted_at: int) -> None:
        stamps = [f" {alerted_at + STEP * (n - self._last)}\n" for n in range(self.samples)]
        with file.open("w") as text:
            for name, values in self._series():
                samples = zip(values.round(4).tolist(), stamps, strict=True)
                text.write("".join([f"{name} {value}{stamp}" for value, stamp in samples]))
            text.write("# EOF\n")

    def _series(self) -> Iterator[tuple[str, Values]]:
        entry = np.median(self._signals[self.services[0], Family.LATENCY][:_HISTORY])
        for number, service in enumerate(self.services):
            latency = self._signals[service, Family.LATENCY] * 0.2 / entry
            weights = self._callers[service]
            for caller, weight in weights.items():
                rate = self._signals[service, Family.TRAFFIC] * weight / sum(weights.values())
                labels = f'client="{caller.name}",server="{service.name}"'
                failed = STEP * rate * self._signals[service, Family.ERRORS]
                yield f"{_GRAPH}_failed_total{{{labels}}}", failed.cumsum()
                yield from self._requests(labels, STEP * rate, latency)
            yield from self._pods(number, service)

    def _requests(
        self, labels: str, counts: Values, latency: Values
    ) -> Iterator[tuple[str, Values]]:
        yield f"{_GRAPH}_total{{{labels}}}", counts.cumsum()
        for metric in (f"{_GRAPH}_server_seconds", f"{_GRAPH}_client_seconds"):
            yield f"{metric}_count{{{labels}}}", counts.cumsum()
            yield f"{metric}_sum{{{labels}}}", (counts * latency).cumsum()
            for bound in self._bounds:
                within = counts * -np.expm1(-bound / np.maximum(latency, 1e-9))
                le = str(bound).replace("inf", "+Inf")
                yield f'{metric}_bucket{{{labels},le="{le}"}}', within.cumsum()

    def _pods(self, number: int, service: Service) -> Iterator[tuple[str, Values]]:
        ones, nodes = np.ones(self.samples), 3 * len(self.services) // _PODS_PER_NODE + 3
        cpu = self._signals.get((service, Family.CPU), ones)
        memory = self._signals.get((service, Family.MEMORY), 1e8 * ones)
        yield f'up{{job="{service.name}"}}', ones
        for replica, letter in enumerate("bcd"):
            pod = f'namespace="shop",pod="{service.name}-5d8f7c9b6d-{letter * 5}"'
            yield f'kube_pod_info{{{pod},node="node-{(3 * number + replica) % nodes}"}}', ones
            yield f'container_cpu_usage_seconds_total{{{pod},container="a"}}', 10 * cpu.cumsum()
            yield f'container_memory_working_set_bytes{{{pod},container="a"}}', memory / 3


def _without_holes(values: Values) -> Values:
    seen = np.flatnonzero(~np.isnan(values))
    if not len(seen):
        return np.zeros(len(values))
    return np.interp(np.arange(len(values)), seen, values[seen])
