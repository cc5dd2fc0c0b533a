"""Faults, the alerts that they raise, and the snapshots that a diagnosis would get."""

from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.monitoring import Monitoring, service, wander
from benchmarks.simulator.system import Conditions, System
from rootward.model import CallGraph, Snapshot, Symptom, Values

_FAULTS = ("delay", "errors", "cpu", "leak", "crash", "network")
SCENARIOS = (*_FAULTS, "surge", "two", "distraction", "unmonitored", "none", "distraction_only")
_DAY = 86_400
# The alert's rule: latency up by this factor, or this much more of the requests failing.
_SLOWER, _FAILING = 1.3, 0.02


@dataclass(frozen=True)
class Incident:
    """`culprits` is empty when nobody should be blamed for the alert."""

    scenario: str
    snapshot: Snapshot
    culprits: tuple[str, ...]


def simulate(
    scenario: str,
    *,
    services: int,
    seed: int,
    step: float | None = None,
    history: int | None = None,
) -> Incident:
    """One incident. The step and the samples of history are drawn at random unless given."""
    rng = np.random.default_rng([seed, services, SCENARIOS.index(scenario)])
    step = step or float(rng.choice([5, 15, 30, 60, 300]))
    history = history or int(rng.choice([30, 60, 120, 360]))
    while not (faults := _draw_faults(scenario, system := System(services, rng), rng)):
        pass

    ramp = int(rng.integers(6, 20)) if any(f.kind == "leak" for f in faults) else 1
    fired = history + ramp + int(rng.integers(1, 10 if step <= 60 else 3))
    times = 1.7e9 + rng.integers(_DAY) + step * np.arange(fired + int(rng.integers(1, 6)))
    given = _background(system, times, history, rng)
    for fault in faults:
        began = history + (fault is not faults[0]) * int(rng.integers(0, 2))
        if scenario == "distraction" and not fault.is_cause:
            began -= int(rng.integers(0, min(20, history // 2)))
        elapsed = np.arange(len(times)) - began + 1
        fault.apply(given, np.clip(elapsed / (ramp if fault.kind == "leak" else 1), 0, 1))

    monitoring = Monitoring(
        step,
        rng,
        has_resources=scenario in ("cpu", "leak") or rng.random() < 0.7,
        # Only the caller can see a slow network. Without its view, that is an unmonitored cause.
        has_calls=any(fault.kind == "network" for fault in faults) or rng.random() < 0.3,
    )
    series = monitoring.record(system, given, system.settle(given))
    calls = [(service(a), service(b)) for a, b in zip(system.caller, system.callee, strict=True)]
    culprits = [fault.target for fault in faults if fault.is_cause]
    if scenario == "unmonitored":
        # The nearest that anyone can get is a service that calls the invisible one.
        hidden = service(culprits[0])
        culprits = system.caller[system.callee == culprits[0]].tolist()
        series = {k: v for k, v in series.items() if hidden not in (k.service, k.caller)}
        calls = [call for call in calls if hidden not in call]
    signal = "errors" if _harm(system, faults) == "errors" else monitoring.latency_signal
    snapshot = Snapshot(
        times=times,
        series=series,
        graph=CallGraph("file", tuple(calls)),
        symptoms=(Symptom(float(times[fired]), service(0), signal),),
    )
    return Incident(scenario, snapshot, tuple(service(index).name for index in culprits))


@dataclass(frozen=True)
class _Fault:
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


def _draw_faults(scenario: str, system: System, rng: np.random.Generator) -> list[_Fault]:
    """Empty when this system offers no such incident."""
    if scenario == "none":
        return [_Fault("none", 0, 0, is_cause=False)]
    leaves = sorted(set(range(system.size)) - set(system.caller))
    if scenario == "unmonitored" and not leaves:
        return []
    faults: list[_Fault] = []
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
            if is_new and bool(_harm(system, [fault], strictly=not is_cause)) == is_cause:
                faults.append(fault)
                break
        else:
            return []
    return faults


def _draw_fault(
    kind: str, target: int, is_cause: bool, system: System, rng: np.random.Generator
) -> _Fault:
    kind = str(rng.choice(["delay", "errors", "network"])) if kind == "any" else kind
    if kind == "surge":
        return _Fault(kind, 0, rng.uniform(1, 4))
    target = max(target, 1) if kind in ("crash", "network") else target
    reach = system.healthy.traffic[target, 0] / system.load
    delay = min(system.healthy.latency[0, 0] * rng.lognormal(0.3, 0.8) / reach, 3)
    size = {
        "delay": delay,
        "network": delay,
        "errors": rng.uniform(0.05, 0.7),
        "cpu": rng.uniform(0.55, 0.9),
    }.get(kind, 1.0)
    return _Fault(kind, target, size, is_cause)


def _harm(system: System, faults: list[_Fault], *, strictly: bool = False) -> str | None:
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


def _background(
    system: System, times: Values, history: int, rng: np.random.Generator
) -> Conditions:
    """Daily load, earlier faults that are over, and releases that changed a level for good."""
    arrivals = np.zeros((system.size, len(times)))
    daily = 1 + rng.uniform(0.1, 0.5) * np.sin(2 * np.pi * times / _DAY)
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
