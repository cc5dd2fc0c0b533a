"""What goes wrong in a system, and what goes on in it anyway."""

from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.monitoring import wander
from benchmarks.simulator.system import Conditions, System
from rootward.model import Values

DAY = 86_400
# The alert's rule: latency up by this factor, or this much more of the requests failing.
_SLOWER, _FAILING = 1.3, 0.02


@dataclass(frozen=True)
class Fault:
    kind: str
    target: int
    size: float
    is_cause: bool = True

    def apply(self, given: Conditions, progress: Values) -> None:
        if self.kind == "surge":
            given.arrivals[self.target] *= 1 + self.size * progress
        elif self.kind != "none":
            affected = {
                "delay": given.delay,
                "network": given.network_delay,
                "errors": given.failures,
                "cpu": given.stolen_cpu,
                "leak": given.leaked_memory,
                "crash": given.is_down,
            }[self.kind]
            affected[self.target] += self.size * progress


def draw_faults(scenario: str, system: System, rng: np.random.Generator) -> list[Fault]:
    """Empty when this system offers no such incident."""
    if scenario == "none":
        return [Fault("none", 0, 0, is_cause=False)]
    leaves = sorted(set(range(system.size)) - set(system.caller))
    if scenario == "unmonitored" and not leaves:
        return []
    faults: list[Fault] = []
    wanted = {
        "two": [("any", True), ("any", True)],
        "distraction": [("any", True), ("cpu", False)],
        "distraction_only": [("cpu", False)],
        "unmonitored": [("any", True)],
    }.get(scenario, [(scenario, True)])
    for kind, is_cause in wanted:
        for _ in range(40):
            # Low numbers are near the entry, where a fault is likelier to raise the alert.
            target = int(system.size * rng.random() ** (2 if is_cause else 1))
            if scenario == "unmonitored":
                target = leaves[int(len(leaves) * rng.random() ** 2)]
            fault = _draw_fault(kind, target, is_cause, system, rng)
            is_new = all(fault.target != other.target for other in faults)
            if is_new and bool(harm(system, [fault], strictly=not is_cause)) == is_cause:
                faults.append(fault)
                break
        else:
            return []
    return faults


def _draw_fault(
    kind: str, target: int, is_cause: bool, system: System, rng: np.random.Generator
) -> Fault:
    kind = str(rng.choice(["delay", "errors", "network"])) if kind == "any" else kind
    if kind == "surge":
        return Fault(kind, 0, rng.uniform(1, 4))
    target = max(target, 1) if kind in ("crash", "network") else target
    reach = system.healthy.traffic[target, 0] / system.load
    delay = min(system.healthy.latency[0, 0] * rng.lognormal(0.3, 0.8) / reach, 3)
    size = {
        "delay": delay,
        "network": delay,
        "errors": rng.uniform(0.05, 0.7),
        "cpu": rng.uniform(0.55, 0.9),
    }.get(kind, 1.0)
    return Fault(kind, target, size, is_cause)


def harm(system: System, faults: list[Fault], *, strictly: bool = False) -> str | None:
    """Which of the entry's signals the faults would alert on; `strictly`, or even nudge."""
    arrivals = np.zeros((system.size, 1))
    arrivals[0] = system.load
    given = Conditions.healthy(arrivals)
    for fault in faults:
        fault.apply(given, np.ones(1))
    state, healthy, margin = system.settle(given), system.healthy, 0.1 if strictly else 1
    if state.errors[0, 0] - healthy.errors[0, 0] > _FAILING * margin:
        return "errors"
    slower = state.latency[0, 0] / healthy.latency[0, 0]
    return "latency" if slower > 1 + (_SLOWER - 1) * margin else None


def background(system: System, times: Values, history: int, rng: np.random.Generator) -> Conditions:
    """Daily load, earlier faults that are over, and releases that changed a level for good."""
    arrivals = np.zeros((system.size, len(times)))
    daily = 1 + rng.uniform(0.1, 0.5) * np.sin(2 * np.pi * times / DAY)
    arrivals[0] = system.load * daily * np.exp(0.05 * wander(rng, times.shape, 0.9))
    given = Conditions.healthy(arrivals)
    samples = np.arange(len(times))
    for _ in range(rng.poisson(history / 150)):
        start = rng.integers(history - 15)
        earlier = _draw_fault("any", int(rng.integers(system.size)), False, system, rng)
        earlier.apply(given, (samples >= start) * (samples < start + rng.integers(2, 7)) * 1.0)
    for target in np.flatnonzero(rng.random(system.size) < 0.03):
        released = samples >= rng.integers(history)
        given.delay[target] += released * system.work[target] * rng.uniform(0.2, 1)
    return given
