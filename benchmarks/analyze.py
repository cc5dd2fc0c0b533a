"""CPU time of `rootward analyze --json` on the recorded incidents, beside BARO's scorer.

Run `python -m benchmarks.analyze`. It needs fse-baro and ROOTWARD_REFERENCE_DATA. Each side is
one whole process on one thread, imports included, and reads the same files.
"""

import json
import os
import resource
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from benchmarks.tables import print_table

ROUNDS = 5
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}
# The scorer takes no missing values, and the alert's start stands in for the fault's.
PEER = """
import json, sys
from datetime import datetime
from pathlib import Path
import pandas as pd
from baro.root_cause_analysis import robust_scorer

for case in map(Path, sys.argv[1:]):
    table = pd.read_csv(next(case.glob("metrics.csv*"))).ffill().fillna(0)
    alert = json.loads((case / "alert.json").read_text())["alerts"][0]
    fired_at = min(datetime.fromisoformat(alert["startsAt"]).timestamp(), table["time"].max())
    print(json.dumps(robust_scorer(table, inject_time=fired_at)["ranks"][:5]))
"""


def cpu_seconds(arguments: list[str], cases: list[Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output(
        [sys.executable, *arguments, *cases], env=os.environ | ONE_THREAD, text=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    answers = [json.loads(line) for line in output.splitlines()]
    if len(answers) != len(cases):
        sys.exit(f"{len(answers)} answers for {len(cases)} cases.")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    reference_data = os.environ.get("ROOTWARD_REFERENCE_DATA")
    if not (reference_data and find_spec("baro")):
        print("The benchmark of analyze is skipped: it needs fse-baro and ROOTWARD_REFERENCE_DATA.")
        return
    cases = sorted(path.parent for path in Path(reference_data, "incidents").rglob("alert.json"))
    sides = (["-m", "rootward", "analyze", "--json"], ["-W", "ignore", "-c", PEER])
    # The first round fills the caches of bytecode, kernels and fonts. The sides take turns.
    _, *rounds = ([cpu_seconds(side, cases) for side in sides] for _ in range(1 + ROUNDS))
    ours, theirs = map(median, zip(*rounds, strict=True))
    print_table(
        f"CPU time of the whole process, median of {ROUNDS}",
        ["Cases", "rootward analyze, s", "BARO robust_scorer, s", "Ratio"],
        [[len(cases), ours, theirs, ours / theirs]],
    )


if __name__ == "__main__":
    main()
