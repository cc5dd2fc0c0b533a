"""How often the diagnosis is right, how honest its confidence is, and what each part adds.

The published incidents are read from ROOTWARD_REFERENCE_DATA. The demo shop's are read from
ROOTWARD_RECORDINGS, which `python -m benchmarks.record` fills; else the committed sample is used.
"""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from benchmarks.ablation import ABLATIONS, without
from benchmarks.scoring import Case, figures, saved_cases, share, simulated_cases, without_graph
from benchmarks.tables import print_table
from rootward.diagnosis import diagnose
from rootward.learning.callgraph import fit
from rootward.model import Report

SAMPLE = Path(__file__).parents[1] / "tests" / "recordings"
# The diagnosis was developed on seeds below 100. These were never looked at one by one.
SEEDS = range(100, 108)
SIZES = (5, 12, 30, 100)
BANDS = (0, 0.2, 0.4, 0.6, 0.8, 1.01)

Results = Sequence[tuple[Case, Report]]


def data_sets() -> dict[str, list[Case]]:
    sets = {}
    if reference := os.environ.get("ROOTWARD_REFERENCE_DATA"):
        sets["published"] = list(saved_cases(Path(reference, "incidents")))
    sets["recorded"] = list(saved_cases(Path(os.environ.get("ROOTWARD_RECORDINGS") or SAMPLE)))
    sets["simulated"] = list(simulated_cases(SIZES, SEEDS))
    return sets


def run(cases: Sequence[Case], *, graph: bool = True) -> Results:
    return [(c, diagnose(c.snapshot if graph else fit(without_graph(c.snapshot)))) for c in cases]


def print_figures(title: str, results: Mapping[str, Results]) -> None:
    rows = [[name, len(each), *figures(each).values()] for name, each in results.items()]
    print_table(title, ["Set", "Cases", *figures([])], rows)


def print_calibration(results: Mapping[str, Results]) -> None:
    rows = []
    for low, high in pairwise(BANDS):
        row = [f"{low:.1f} to {min(high, 1):.1f}"]
        for each in results.values():
            suspects = ((case, s) for case, report in each for s in report.suspects)
            right = [
                s.service in case.culprits for case, s in suspects if low <= s.confidence < high
            ]
            row.append(f"{sum(right)} of {len(right)}")
        rows.append(row)
    print_table("Suspects that were a true cause", ["Confidence", *results], rows)


def print_two_causes(results: Mapping[str, Results]) -> None:
    rows = []
    for name, each in results.items():
        pairs = [(set(c.culprits), r.suspects) for c, r in each if c.scenario.startswith("two")]
        if pairs:
            listed = share(true <= {s.service for s in suspects[:3]} for true, suspects in pairs)
            sure = ((true, {s.service for s in ss if s.confidence >= 0.6}) for true, ss in pairs)
            rows.append([name, len(pairs), listed, share(true <= named for true, named in sure)])
    print_table("Two faults at once", ["Set", "Cases", "both in the top 3", "both named"], rows)


def print_ablation(sets: Mapping[str, Sequence[Case]], whole: Mapping[str, Results]) -> None:
    def cells(results: Results) -> str:
        found = figures(results)
        return " / ".join(f"{found[name]:.2f}" for name in ("top-1", "answered", "quiet blamed"))

    rows = [["nothing", *map(cells, whole.values())]]
    for part in ABLATIONS:
        with without(part):
            rows.append([part, *(cells(run(cases)) for cases in sets.values())])
    print_table("Top-1 / answered / quiet blamed", ["Without", *sets], rows)


def main() -> None:
    sets = data_sets()
    results = {name: run(cases) for name, cases in sets.items()}
    large = run(list(simulated_cases([1000], SEEDS[:3])))
    print_figures("With the call graph", results | {"simulated, 1,000 services": large})
    blind = {name: run(cases, graph=False) for name, cases in sets.items()}
    print_figures("Without the call graph", blind)

    by_scenario = defaultdict(list)
    for case, report in (*results["recorded"], *results["simulated"]):
        by_scenario[case.scenario].append((case, report))
    print_figures("By scenario, recorded and simulated", dict(sorted(by_scenario.items())))
    print_calibration(
        results | {"all, without the graph": [r for rs in blind.values() for r in rs]}
    )
    print_two_causes(results)
    print_ablation(sets, results)


if __name__ == "__main__":
    main()
