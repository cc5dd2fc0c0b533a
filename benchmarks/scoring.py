"""Labelled incidents, and how well reports name their causes."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from benchmarks.simulator import SCENARIOS, simulate
from rootward.cases import read_case
from rootward.model import Kpi, Report, Snapshot

_SIMULATED_KINDS = {"none": "quiet", "distraction_only": "quiet", "unmonitored": "faint"}


@dataclass(frozen=True)
class Case:
    """For a cause that is not monitored, `culprits` are its callers: nobody can get nearer."""

    name: str
    scenario: str
    kind: str
    snapshot: Snapshot
    culprits: tuple[str, ...]
    began: float | None = None


def saved_cases(folder: Path) -> Iterator[Case]:
    for path in sorted(folder.rglob("truth.json")):
        truth, name = json.loads(path.read_text()), str(path.parent.relative_to(folder))
        culprits = [truth.get("service"), truth.get("also"), *truth.get("nearest", [])]
        scenario = truth.get("scenario") or path.parent.name.partition("-")[2] or truth["kind"]
        snapshot = read_case(path.parent)
        began = datetime.fromisoformat(truth["began"]).timestamp() if truth.get("began") else None
        yield Case(name, scenario, truth["kind"], snapshot, tuple(filter(None, culprits)), began)


def simulated_cases(sizes: Iterable[int], seeds: Iterable[int]) -> Iterator[Case]:
    for seed in seeds:
        for size in sizes:
            for scenario in SCENARIOS:
                incident = simulate(scenario, services=size, seed=seed)
                name, kind = f"{scenario}-{size}-{seed}", _SIMULATED_KINDS.get(scenario, "fault")
                yield Case(name, scenario, kind, incident.snapshot, incident.culprits)


def without_graph(snapshot: Snapshot) -> Snapshot:
    """A call's own series would give its edge away, so it becomes a signal of the callee."""
    series = {
        Kpi(kpi.service, f"{kpi.signal}_{number}") if kpi.caller else kpi: values
        for number, (kpi, values) in enumerate(snapshot.series.items())
    }
    return replace(snapshot, series=series).with_calls("none", ())


def place(case: Case, report: Report) -> float:
    """Where the first true cause stands among the suspects, counting from 1."""
    named = dict.fromkeys(suspect.service for suspect in report.suspects)
    places = (number for number, name in enumerate(named, 1) if name in case.culprits)
    return next(places, float("inf"))


def figures(results: Sequence[tuple[Case, Report]]) -> dict[str, float]:
    faults = [(case, report) for case, report in results if case.kind == "fault"]
    return {
        "top-1": share(place(*result) == 1 for result in faults),
        "top-3": share(place(*result) <= 3 for result in faults),
        "answered": share(report.verdict == "cause" for _, report in faults),
        "precision": share(place(c, r) == 1 for c, r in results if r.verdict == "cause"),
        "quiet blamed": share(r.verdict == "cause" for c, r in results if c.kind == "quiet"),
    }


def share(outcomes: Iterable[bool]) -> float:
    found = list(outcomes)
    return sum(found) / len(found) if found else float("nan")
