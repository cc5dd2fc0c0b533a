"""The whole method: cluster a sample, then assign the rest."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rootward.methods.rocka._baseline import Rows, Shapes, extract_baselines, row_length
from rootward.methods.rocka._density import OUTLIER, Labels, dbscan, estimate_radius, find_centroids
from rootward.methods.rocka._sbd import sbd_matrix

# Beyond this, two series correlate by less than 0.8 and are not alike (section III-D).
_ALIKE = 0.2
_SERIES_PER_NEIGHBOUR = 12
_ROWS_A_REPORT = 200


@dataclass(frozen=True, eq=False)
class Clustering:
    """`labels` has each series' cluster, counted from the largest, or `OUTLIER`.

    For each cluster, `centroid_rows` has the series that stands for it, and `centroids` that
    series' baseline.
    """

    labels: Labels
    centroid_rows: Labels
    centroids: Shapes


def cluster(
    series: Rows,
    window: int,
    *,
    downsample: int = 1,
    extreme_share: float = 0.05,
    max_radius: float = 0.05,
    neighbours: int | None = None,
    sample_size: int = 1000,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> Clustering:
    """Group `series` by shape. A constant series has none, and is an outlier.

    `window`, `downsample` and `extreme_share` are those of `extract_baselines`. A smaller
    `max_radius` gives finer clusters. A cluster needs `neighbours + 1` series; the default is
    the paper's 4, and less in a fleet of under 48. No more than `sample_size` series are
    compared in pairs at once, so time and memory grow in line with the fleet. `progress` is
    told now and then what share of the work is done.
    """
    report = progress or (lambda _: None)
    row_length(series)
    parts = []
    for start in range(0, max(len(series), 1), _ROWS_A_REPORT):
        report(0.5 * start / max(len(series), 1))
        rows = series[start : start + _ROWS_A_REPORT]
        parts += [
            extract_baselines(rows, window, extreme_share=extreme_share, downsample=downsample)
        ]
    baselines = np.concatenate(parts)
    del parts
    waiting = np.flatnonzero(baselines.any(axis=1))
    if neighbours is None:
        neighbours = min(4, max(1, len(waiting) // _SERIES_PER_NEIGHBOUR))
    if neighbours < 1 or not max_radius > 0:
        raise ValueError("neighbours must be at least 1, and max_radius above 0.")
    if sample_size <= neighbours:
        raise ValueError(f"sample_size is {sample_size}, but must be above {neighbours}.")

    random = np.random.default_rng(seed)
    labels = np.full(len(baselines), OUTLIER, dtype=np.intp)
    centroids = np.empty(0, dtype=np.intp)
    # The second round finds the shapes that were too rare for the sample, or are too noisy.
    for limit, done in ((max_radius, 0.5), (2 * max_radius, 0.8)):
        report(done)
        sample = np.sort(random.permutation(waiting)[:sample_size])
        found, found_centroids = _cluster_sample(baselines[sample], neighbours, limit)
        labels[sample] = np.where(found == OUTLIER, OUTLIER, found + len(centroids))
        centroids = np.concatenate((centroids, sample[found_centroids]))
        waiting = waiting[labels[waiting] == OUTLIER]
        rest = [baselines[row] for row in waiting]
        labels[waiting] = assign(
            rest, baselines[centroids], max_distance=min(_ALIKE, 4 * max_radius)
        )
        waiting = waiting[labels[waiting] == OUTLIER]

    report(1.0)
    by_size = np.argsort(-np.bincount(labels[labels != OUTLIER]), kind="stable")
    labels[labels != OUTLIER] = np.argsort(by_size)[labels[labels != OUTLIER]]
    return Clustering(labels, centroids[by_size], baselines[centroids[by_size]])


def assign(baselines: Rows, centroids: Rows, *, max_distance: float = _ALIKE) -> Labels:
    """Each baseline's nearest centroid, or `OUTLIER` if none is within `max_distance`."""
    if not len(centroids):
        return np.full(len(baselines), OUTLIER, dtype=np.intp)
    distances = sbd_matrix(baselines, centroids)
    return np.where(distances.min(axis=1) <= max_distance, distances.argmin(axis=1), OUTLIER)


def _cluster_sample(baselines: Shapes, neighbours: int, limit: float) -> tuple[Labels, Labels]:
    distances = sbd_matrix(baselines)
    radius = estimate_radius(distances, neighbours=neighbours, max_radius=limit)
    labels = dbscan(distances, radius, neighbours=neighbours)

    # Among clean series the radius is tiny, and cuts one shape into pieces that look the same.
    centroids = find_centroids(distances, labels)
    merged = np.full_like(labels, OUTLIER)
    leaders: list[int] = []
    for label in np.argsort(-np.bincount(labels[labels != OUTLIER]), kind="stable"):
        apart = distances[centroids[label], leaders]
        if leaders and apart.min() <= limit:
            merged[labels == label] = apart.argmin()
        else:
            merged[labels == label] = len(leaders)
            leaders.append(centroids[label])
    return merged, find_centroids(distances, merged)
