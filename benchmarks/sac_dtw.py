"""Reproduce the simulation of the SAC-DTW paper (section V), beside its baseline C-DTW."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from benchmarks.tables import print_table
from rootward.methods.sac_dtw import (
    Alignment,
    align,
    cluster,
    hmm_states,
    kalman_residuals,
    threshold_states,
)

GROUPS, MEMBERS, SAMPLES = 5, 10, 50
TRUTH = np.repeat(np.arange(GROUPS), MEMBERS)
MAX_LAG, DURATION, SPACING, PERIOD = 2, 3, 8, 10
INTENSITIES = (6, 10, 20)  # in standard deviations of the noise
REPEATS = 5
BAND, MAX_CLUSTERS = 2, 8


def simulate(rng, intensity, *, causal, seasonal):
    """Five groups of ten series on scales from 1 to 10^5. Each group has its own anomalous time."""
    count, time = len(TRUTH), np.arange(SAMPLES)
    series = 100 + rng.standard_normal((count, SAMPLES))
    if seasonal:
        series += 10 * np.sin(2 * np.pi * (time / PERIOD + rng.random((count, 1))))
    starts = SPACING * (1 + TRUTH) + causal * rng.integers(0, MAX_LAG + 1, count)
    since = time - starts[:, np.newaxis]
    series += intensity * ((since >= 0) & (since < DURATION))
    return series * 10 ** rng.uniform(0, 5, (count, 1))


def sac_dtw(to_states):
    def method(series, period):
        scores = kalman_residuals(series, period=period).scores
        return align(to_states(scores), max_shift=MAX_LAG, band=BAND)

    return method


def c_dtw(series, _period):
    """The baseline: min-max scaling, free warping, and equations 4 and 5 as printed."""
    scaled = (series - series.min(axis=1, keepdims=True)) / np.ptp(series, axis=1, keepdims=True)
    first, second = np.triu_indices(len(series), k=1)
    a, b = scaled[first].T, scaled[second].T
    costs = [dtw(a, b)]
    for shift in range(1, MAX_LAG + 1):
        costs += [dtw(a[:-shift], b[shift:]), dtw(a[shift:], b[:-shift])]
    distance, dci = np.zeros((2, len(series), len(series)))
    distance[first, second] = np.min(costs, axis=0)
    dci[first, second] = np.min(costs, axis=0) / costs[0]
    return Alignment(distance + distance.T, np.zeros(dci.shape, dtype=np.int64), dci + dci.T)


def dtw(a, b):
    """Plain DTW of each column of `a` with the same column of `b`."""
    row = np.abs(a[0] - b).cumsum(axis=0)
    for sample in a[1:]:
        mismatch = np.abs(sample - b)
        row[1:] = np.minimum(row[1:], row[:-1])
        row += mismatch
        for j in range(1, len(row)):
            np.minimum(row[j], row[j - 1] + mismatch[j], out=row[j])
    return row[-1]


def clustering_error(labels):
    """The share of series outside their group, once clusters and groups are matched one to one."""
    overlap = np.zeros((GROUPS, labels.max() + 1))
    np.add.at(overlap, (TRUTH, labels), 1)
    return 1 - overlap[linear_sum_assignment(overlap, maximize=True)].sum() / len(TRUTH)


def pair_auc(distance):
    """The chance that a pair within a group is closer than a pair across groups."""
    first, second = np.triu_indices(len(TRUTH), k=1)
    pairs, together = distance[first, second], TRUTH[first] == TRUTH[second]
    return (1 + np.sign(np.subtract.outer(pairs[~together], pairs[together])).mean()) / 2


def evaluate(method, *, causal, seasonal, seed=0):
    """Return the mean clustering error, the mean pair AUC, and the DCI of each proper cluster."""
    rng = np.random.default_rng(seed)
    errors, auc, dci = [], [], []
    for intensity in INTENSITIES * REPEATS:
        series = simulate(rng, intensity, causal=causal, seasonal=seasonal)
        alignment = method(series, PERIOD if seasonal else None)
        clusters = cluster(alignment, max_clusters=MAX_CLUSTERS)
        errors.append(clustering_error(clusters.labels))
        auc.append(pair_auc(alignment.distance))
        dci.extend(clusters.dci[np.bincount(clusters.labels) > 1])
    return np.mean(errors), np.mean(auc), np.array(dci)


def main():
    methods = {
        "SAC-DTW, HMM": sac_dtw(hmm_states),
        "SAC-DTW, thresholds": sac_dtw(threshold_states),
        "C-DTW": c_dtw,
    }
    rows = []
    for data, seasonal in (("Plain", False), ("Seasonal", True)):
        for name, method in methods.items():
            runs = [evaluate(method, causal=causal, seasonal=seasonal) for causal in (True, False)]
            cells = [
                " / ".join(f"{error:.3f}" for error, _, _ in runs),
                " / ".join(f"{auc:.2f}" for _, auc, _ in runs),
                " / ".join(f"{dci.mean():.2f} ± {dci.std():.2f}" for _, _, dci in runs),
            ]
            rows.append([data, name, *cells])
    print_table(
        f"SAC-DTW, {len(INTENSITIES) * REPEATS} sets of {len(TRUTH)} series a row and setting",
        ["Data", "Method", "Clustering error", "Pair AUC", "Clusters' DCI"],
        rows,
    )
    print("\nEach cell gives the causal setting, then the one without lags.")


if __name__ == "__main__":
    main()
