"""How the diagnosis does on the demo shop's recordings and on simulated incidents.

Neither plays a part in the scorer's fit. The recordings are read from ROOTWARD_RECORDINGS, which
`python -m benchmarks.record` fills; else the committed sample is used.
"""

import os
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.scoring import Case, figures, saved_cases, share, simulated_cases, without_graph
from benchmarks.tables import print_table
from rootward.diagnosis import diagnose
from rootward.learning.callgraph.fit import fit
from rootward.model import Report

SAMPLE = Path(__file__).parents[1] / "tests" / "recordings"
# Seeds below 100 are for development.
SEEDS = range(100, 108)
SIZES = (5, 12, 30, 100)

Results = Sequence[tuple[Case, Report]]


def data_sets() -> dict[str, list[Case]]:
    sets = {}
    sets["recorded"] = list(saved_cases(Path(os.environ.get("ROOTWARD_RECORDINGS") or SAMPLE)))
    sets["simulated"] = list(simulated_cases(SIZES, SEEDS))
    return sets


def run(cases: Sequence[Case], *, graph: bool = True) -> Results:
    return [(c, diagnose(c.snapshot if graph else fit(without_graph(c.snapshot)))) for c in cases]


def print_figures(title: str, results: Mapping[str, Results]) -> None:
    rows = [[name, len(each), *figures(each).values()] for name, each in results.items()]
    print_table(title, ["Set", "Cases", *figures([])], rows)


def print_two_causes(results: Mapping[str, Results]) -> None:
    rows = []
    for name, each in results.items():
        pairs = [(set(c.culprits), r.suspects) for c, r in each if c.scenario.startswith("two")]
        if pairs:
            listed = share(true <= {s.service for s in suspects[:3]} for true, suspects in pairs)
            sure = ((true, {s.service for s in ss if s.confidence >= 0.6}) for true, ss in pairs)
            rows.append([name, len(pairs), listed, share(true <= named for true, named in sure)])
    print_table("Two faults at once", ["Set", "Cases", "both in the top 3", "both named"], rows)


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
    print_two_causes(results)


if __name__ == "__main__":
    main()
