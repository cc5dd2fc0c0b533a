"""What a learned graph is worth, on simulated days of a system of 30 services.

Each system runs for a day, from which the models learn, and then suffers one incident every few
hours. In a steady system only load and faults move a service's true latency, so an ordinary day
holds next to nothing to learn from. In a restless one, each service's own work varies too, as does
the speed of the nodes that services share, and each target is scraped at its own moment.
"""

import importlib.util
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.faults import background, draw_faults, harm
from benchmarks.simulator.monitoring import Monitoring, service, wander
from benchmarks.simulator.system import Conditions, System
from benchmarks.tables import print_table
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit, learn
from rootward.model import Kpi, Service, Snapshot, Symptom, Values

SERVICES = 30
FAULTS = ("delay", "errors", "cpu", "crash", "distraction") * 2
_STEP = 60.0
_DAY = 1440
# Samples of each incident: before the fault, until the alert, and in all.
_BEGINS, _FIRES, _ENDS = 120, 124, 127
_NODES = 6


@dataclass(frozen=True)
class Days:
    history: Snapshot
    calls: tuple[tuple[Service, Service], ...]
    incidents: list[tuple[Snapshot, Service]]


def simulate_days(seed: int, *, restless: bool) -> Days:
    rng = np.random.default_rng(seed)
    system = System(SERVICES, rng)
    samples = np.arange(_DAY + len(FAULTS) * _ENDS)
    times = 1.7e9 + _STEP * samples
    given = background(system, times, _DAY, rng)
    if restless:
        _unsettle(system, given, rng)

    planned = []
    for start, scenario in zip(samples[_DAY::_ENDS], FAULTS, strict=True):
        faults = draw_faults(scenario, system, rng)
        for fault in faults:
            fault.apply(given, 1.0 * (samples >= start + _BEGINS) * (samples < start + _ENDS))
        if faults:
            planned.append((start, faults))

    monitoring = Monitoring(_STEP, rng, has_resources=True, has_calls=False)
    series = monitoring.record(system, given, system.settle(given))
    if restless:
        series = _scrape_in_turn(series, rng)

    def cut(span: slice, *symptoms: Symptom) -> Snapshot:
        return Snapshot(times[span], {k: v[span] for k, v in series.items()}, symptoms=symptoms)

    incidents = []
    for start, faults in planned:
        signal = "errors" if harm(system, faults) == "errors" else monitoring.latency_signal
        symptom = Symptom(float(times[start + _FIRES]), service(0), signal)
        # The first samples still hold the end of the incident before.
        incidents.append((cut(slice(start + 5, start + _ENDS), symptom), service(faults[0].target)))
    calls = zip(map(service, system.caller), map(service, system.callee), strict=True)
    return Days(cut(slice(_DAY)), tuple(calls), incidents)


def _unsettle(system: System, given: Conditions, rng: np.random.Generator) -> None:
    shape = given.delay.shape
    own = rng.uniform(0.1, 0.4, (system.size, 1)) * wander(rng, shape, 0.5)
    shared = 0.1 * wander(rng, (_NODES, shape[1]), 0.5)[rng.integers(_NODES, size=system.size)]
    given.delay += system.work * np.expm1(own + shared)


def _scrape_in_turn(series: dict[Kpi, Values], rng: np.random.Generator) -> dict[Kpi, Values]:
    """A target that was scraped a while ago shows that much of the step before."""
    ages = {service(index): rng.random() for index in range(SERVICES)}
    return {
        kpi: (1 - ages[kpi.service]) * values + ages[kpi.service] * np.append(np.nan, values[:-1])
        for kpi, values in series.items()
    }


def variants(days: Days, with_torch: bool) -> Iterator[tuple[str, list[Snapshot]]]:
    snapshots = [snapshot for snapshot, _ in days.incidents]
    yield "The true one", [snapshot.with_calls("file", days.calls) for snapshot in snapshots]
    for neural in (True, False) if with_torch else (False,):
        learned = learn(days.history, neural=neural)
        assert learned
        name, stored = "AERCA" if neural else "VAR", learned.to_bytes()
        yield f"{name}, from a day", [fit(snapshot, stored) for snapshot in snapshots]
    yield "VAR, from the incident's two hours", [fit(snapshot) for snapshot in snapshots]
    yield "None", snapshots


def measure(kind: str, seeds: range, with_torch: bool) -> Iterator[list[object]]:
    counts = defaultdict(list)
    for seed in seeds:
        days = simulate_days(seed, restless=kind == "Restless")
        true = set(days.calls)
        for name, snapshots in variants(days, with_torch):
            for snapshot, (_, culprit) in zip(snapshots, days.incidents, strict=True):
                report, found = diagnose(snapshot), set(snapshot.calls)
                is_right = [suspect.service for suspect in report.suspects[:1]] == [culprit.name]
                is_named = report.verdict == "cause"
                verdicts = is_right, is_named and is_right, is_named and not is_right
                counts[name].append((*verdicts, len(found & true), len(true), len(found)))
    for name, rows in counts.items():
        *shares, right, real, found = np.mean(rows, axis=0)
        yield [kind, name, len(rows), *shares, right / real, right / found if found else ""]


def main(seeds: range = range(1, 6)) -> None:
    with_torch = importlib.util.find_spec("torch") is not None
    if not with_torch:
        print("AERCA needs torch: pip install '.[learn]'. Measuring the rest.")
    verdicts = ["Top-1", "Named rightly", "Named wrongly"]
    print_table(
        f"Learned graphs of {SERVICES} services",
        ["System", "Graph", "Incidents", *verdicts, "Calls found", "Found calls that are real"],
        [row for kind in ("Restless", "Steady") for row in measure(kind, seeds, with_torch)],
    )


if __name__ == "__main__":
    main()
