"""The alerts that faults raise, and the snapshots that a diagnosis would get."""

from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.faults import DAY, background, draw_faults, harm
from benchmarks.simulator.monitoring import Monitoring, service
from benchmarks.simulator.system import System
from rootward.model import Snapshot, Symptom

_FAULTS = ("delay", "errors", "cpu", "leak", "crash", "network")
SCENARIOS = (*_FAULTS, "surge", "two", "distraction", "unmonitored", "none", "distraction_only")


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
    while not (faults := draw_faults(scenario, system := System(services, rng), rng)):
        pass

    ramp = int(rng.integers(6, 20)) if any(f.kind == "leak" for f in faults) else 1
    fired = history + ramp + int(rng.integers(1, 10 if step <= 60 else 3))
    times = 1.7e9 + rng.integers(DAY) + step * np.arange(fired + int(rng.integers(1, 6)))
    given = background(system, times, history, rng)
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
    signal = "errors" if harm(system, faults) == "errors" else monitoring.latency_signal
    snapshot = Snapshot(
        times=times,
        series=series,
        symptoms=(Symptom(float(times[fired]), service(0), signal),),
    ).with_calls("file", calls)
    return Incident(scenario, snapshot, tuple(service(index).name for index in culprits))
