"""EasyRCA beside the last release, on the paper's simulation: `python -m benchmarks.root_causes`.

Each side is a process on one thread, timed by its CPU time. They take turns on the same inputs.
Their answers can differ, if the tests of an effect have changed since.
"""

import os
import pickle
import subprocess
import sys

import numpy as np

from benchmarks._release import RELEASE, release
from benchmarks.easyrca import SIZES, simulate
from benchmarks.tables import print_table

GRAPHS = 25  # for each size and intervention
ROUNDS = 5
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SIDE = """
import pickle, sys, time

start = time.process_time()
from rootward.methods.easyrca import find_root_causes
cold = time.process_time() - start

cases = pickle.load(sys.stdin.buffer)
start = time.process_time()
find_root_causes(*cases[0])
cold += time.process_time() - start

start = time.process_time()
found = [find_root_causes(*case) for case in cases]
warm = (time.process_time() - start) / len(cases)
pickle.dump((cold, warm, [set(each.causes) for each in found]), sys.stdout.buffer)
"""


def run(cases, env):
    """Seconds to import and call once, seconds for each later call, and each case's root causes."""
    output = subprocess.check_output(
        [sys.executable, "-c", _SIDE], input=cases, env=os.environ | _ONE_THREAD | env
    )
    return pickle.loads(output)


def compare(size, released, graphs, rounds):
    """The median seconds by cold or warm and side, and the shares of the cases by their answers."""
    rng = np.random.default_rng([0, size])
    simulated = [simulate(rng, kind, size) for kind in ("structural", "parametric") * graphs]
    cases = pickle.dumps([case for case, _ in simulated])
    turns = [[run(cases, env) for env in (released, {})] for _ in range(rounds)]
    cold, warm = np.median([[side[:2] for side in turn] for turn in turns], axis=0).T
    theirs, ours = (np.array(causes) for *_, causes in turns[0])
    truth = np.array([{0, second} for _, second in simulated])
    return cold, warm, [np.mean(theirs == ours), np.mean(theirs == truth), np.mean(ours == truth)]


def timings(seconds):
    theirs, ours = seconds
    return f"{1000 * theirs:.1f} ms", f"{1000 * ours:.1f} ms", f"{theirs / ours:.2f}×"


def main(graphs=GRAPHS, rounds=ROUNDS):
    with release() as released:
        results = [compare(size, released, graphs, rounds) for size in SIZES]
    cold, warm, shares = ([*part, np.mean(part, axis=0)] for part in zip(*results, strict=True))
    names, sides = [*SIZES, "Overall"], [RELEASE, "This checkout"]
    for title, seconds in (("a call", warm), ("the import and the first call", cold)):
        print_table(
            f"EasyRCA, CPU time of {title}, median of {rounds} rounds",
            ["Anomalous samples", *sides, "Ratio"],
            [[name, *timings(pair)] for name, pair in zip(names, seconds, strict=True)],
        )
    print_table(
        f"EasyRCA, root causes of {2 * graphs} graphs a size",
        ["Anomalous samples", "The same on both sides", *(f"{side} is right" for side in sides)],
        [[name, *row] for name, row in zip(names, shares, strict=True)],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
