"""The two distance kernels beside their peers. Run `python -m benchmarks.kernels`.

It needs the packages of benchmarks/requirements.txt. Each side runs on one thread, is timed by
the CPU time of this process after a first call that compiles it, and must give the other's result.
"""

import time
import warnings
from importlib.util import find_spec

import numpy as np

from benchmarks.tables import print_table
from rootward.methods import rocka
from rootward.methods.sac_dtw import align
from tests.support.kpis import SHAPES, simulate_fleet

SERIES = 500
# The diagnosis's band, and a wider one.
BANDS = (2, 10)
MAX_SHIFT = 10
SMOOTHING = 23
DOWNSAMPLE = 5


def timed(function, series, *args, **kwargs):
    function(series[:3], *args, **kwargs)
    start = time.process_time()
    result = function(series, *args, **kwargs)
    return result, time.process_time() - start


def anomaly_states(count, samples=360):
    """Normal series with one to five anomalies of random start, length and severity."""
    random = np.random.default_rng(0)
    states = np.zeros((count, samples), dtype=np.int8)
    for row in states:
        for start in random.integers(samples, size=random.integers(1, 6)):
            row[start : start + random.integers(3, 40)] = random.integers(1, 3)
    return states


def dtaidistance_at_every_shift(states, max_shift, band):
    """The least cost over all shifts, with each pair warped once at each shift, in C."""
    from dtaidistance import dtw

    count = len(states)
    # The C code squares the penalty, whatever the inner distance. Pruning gives up on some pairs.
    settings = {"window": band + 1, "penalty": band**-0.5, "inner_dist": "euclidean"}
    settings |= {"use_c": True, "use_pruning": False, "compact": True}
    series = np.pad(states.astype(float), ((0, 0), (1, 0)))
    least = np.zeros((count, count))
    least[np.triu_indices(count, 1)] = dtw.distance_matrix(series, **settings)
    least += least.T
    for shift in range(1, max_shift + 1):
        leaders = np.pad(series, ((0, 0), (shift, 0)))
        followers = np.pad(series, ((0, 0), (0, shift)), mode="edge")
        block = ((0, count), (count, 2 * count))
        costs = dtw.distance_matrix(np.vstack((leaders, followers)), block=block, **settings)
        costs = np.reshape(costs, least.shape)
        least = np.minimum(least, np.minimum(costs, costs.T))
    return least


def checked_row(work, ours, theirs, error, *, tolerance):
    if not error < tolerance:
        raise SystemExit(f"{work}: the results differ by {error:.2g}, not under {tolerance:g}.")
    return work, f"{ours:.2f} s", f"{theirs:.1f} s", f"{theirs / ours:.1f}×", f"{error:.2g}"


def compare_sac_dtw(count):
    states = anomaly_states(count)
    for band in BANDS:
        found, ours = timed(align, states, max_shift=MAX_SHIFT, band=band)
        expected, theirs = timed(dtaidistance_at_every_shift, states, MAX_SHIFT, band)
        work = f"SAC-DTW, shifts to ±{MAX_SHIFT}, band {band}; dtaidistance"
        error = np.abs(found.distance - expected).max()
        yield checked_row(work, ours, theirs, error, tolerance=1e-6)


def compare_sbd(count):
    from aeon.distances import sbd_pairwise_distance

    rows = simulate_fleet(-(-count // len(SHAPES)), days=7, step=60)[1][:count]
    # Smoothing shortens a row, so lengthen it first to keep 10,080 points.
    rows = np.pad(rows, ((0, 0), (SMOOTHING - 1, 0)), mode="wrap")
    baselines = rocka.extract_baselines(rows, SMOOTHING).astype(float)
    expected, theirs = timed(sbd_pairwise_distance, baselines, n_jobs=1)
    for work, downsample, tolerance in (
        ("SBD, exact; aeon", 1, 1e-5),
        (f"SBD, downsampled by {DOWNSAMPLE}; aeon", DOWNSAMPLE, 0.005),
    ):
        found, ours = timed(rocka.sbd_matrix, baselines, downsample=downsample)
        error = np.abs(found - expected).max()
        yield checked_row(work, ours, theirs, error, tolerance=tolerance)


def main(count=SERIES):
    if not (find_spec("dtaidistance") and find_spec("aeon")):
        print("The kernels' benchmark is skipped: it needs benchmarks/requirements.txt.")
        return
    from numba import set_num_threads
    from threadpoolctl import threadpool_limits

    warnings.filterwarnings("ignore", "unsafe cast")  # From compiling aeon.
    set_num_threads(1)
    with threadpool_limits(1):
        print_table(
            f"All pairs of {count} series: 360 states for SAC-DTW, 10,080 points for SBD",
            ["Work; peer", "Rootward", "Peer", "Ratio", "Largest difference"],
            [*compare_sac_dtw(count), *compare_sbd(count)],
        )


if __name__ == "__main__":
    main()
