"""ROCKA's accuracy on simulated KPIs and on two UCR sets. Run `python -m benchmarks.rocka`."""

import os
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist
from scipy.stats import entropy

from benchmarks.tables import print_table
from rootward.learning.clusters.clustering import cluster_kpis
from rootward.methods import rocka
from rootward.methods.rocka import dbscan, estimate_radius
from rootward.model import Kpi, Service
from tests.support.kpis import SHAPES, simulate_fleet

SEEDS = range(100, 105)
STEP = 300
WINDOW = 5  # What the service chooses at this step.


def f_score(labels, truth):
    """The paper's measure: a cluster takes its majority's type, and outliers are left out."""
    truth, labels = truth[labels != rocka.OUTLIER], labels[labels != rocka.OUTLIER]
    majority = {
        label: Counter(truth[labels == label]).most_common(1)[0][0] for label in set(labels)
    }
    named = np.array([majority[label] for label in labels])
    scores = [
        2 * np.sum((named == kind) & (truth == kind)) / (np.sum(named == kind) + count)
        for kind, count in Counter(truth).items()
    ]
    return np.mean(scores) if scores else 0.0


def nmi(labels, truth):
    """Mutual information over the mean of the two entropies. The outliers count as a cluster."""
    ours, theirs, joint = (
        entropy(list(Counter(values).values()))
        for values in (labels, truth, zip(labels, truth, strict=True))
    )
    return 2 * (ours + theirs - joint) / (ours + theirs)


def as_in_the_service(times, rows):
    series = {Kpi(Service(str(number)), "kpi"): row for number, row in enumerate(rows)}
    clusters = cluster_kpis(series, times)
    numbers = {tag: number for number, tag in enumerate(clusters.centroids)}
    return np.array([numbers.get(clusters.tags.get(kpi), rocka.OUTLIER) for kpi in series])


def without_baselines(times, rows):
    return rocka.cluster(rows, window=1, extreme_share=0).labels


def by_density(distances):
    return dbscan(distances, estimate_radius(distances))


def dbscan_on_sbd(times, rows):
    return by_density(rocka.sbd_matrix(rocka.extract_baselines(rows, WINDOW)))


def dbscan_without_baselines(times, rows):
    return by_density(rocka.sbd_matrix(rows))


def dbscan_on_euclidean(times, rows):
    baselines = rocka.extract_baselines(rows, WINDOW)
    # Scaled to equal SBD at shift 0, so that the same radii apply.
    return by_density(cdist(baselines, baselines, "sqeuclidean") / (2 * baselines.shape[1]))


METHODS = {
    "Rootward": as_in_the_service,
    "Rootward without baseline extraction": without_baselines,
    "DBSCAN step alone": dbscan_on_sbd,
    "DBSCAN step alone, without baseline extraction": dbscan_without_baselines,
    "DBSCAN step alone, Euclidean distance": dbscan_on_euclidean,
}


def measure_simulated():
    ours = {"Rootward": as_in_the_service}
    for per_shape, days, methods in ((50, 7, METHODS), (50, 2, ours), (5, 7, ours), (5, 2, ours)):
        fleets = [simulate_fleet(per_shape, days=days, step=STEP, seed=seed) for seed in SEEDS]
        for name, method in methods.items():
            results = [(method(times, rows), truth) for times, rows, truth in fleets]
            score = np.mean([f_score(labels, truth) for labels, truth in results])
            outliers = np.mean([labels == rocka.OUTLIER for labels, _ in results])
            count = np.mean([labels.max() + 1 for labels, _ in results])
            yield per_shape * len(SHAPES), days, name, score, f"{outliers:.1%}", f"{count:.1f}"


def measure_ucr(folder):
    for path in sorted(folder.glob("*_TRAIN.tsv")):
        table = np.loadtxt(path)
        truth, rows = table[:, 0], table[:, 1:]
        labels = rocka.cluster(rows, window=1).labels
        name, outliers = path.stem.removesuffix("_TRAIN"), f"{np.mean(labels == rocka.OUTLIER):.0%}"
        yield name, len(rows), len(set(truth)), nmi(labels, truth), outliers, labels.max() + 1


def main():
    print_table(
        f"ROCKA, simulated KPIs of {len(SHAPES)} shapes, mean of {len(SEEDS)} fleets",
        ["KPIs", "Days", "Method", "F-score", "Outliers", "Clusters"],
        measure_simulated(),
    )
    if reference_data := os.environ.get("ROOTWARD_REFERENCE_DATA"):
        print_table(
            "ROCKA, UCR training splits, with a window of 1 as in the paper",
            ["Set", "Series", "Classes", "NMI", "Outliers", "Clusters"],
            measure_ucr(Path(reference_data, "kpis", "ucr")),
        )
    else:
        print("\nThe UCR sets are skipped, since ROOTWARD_REFERENCE_DATA is unset.")


if __name__ == "__main__":
    main()
