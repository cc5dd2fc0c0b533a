"""The whole method: cluster a sample, then assign the rest."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from rootward.methods.kernels import Floats
from rootward.methods.rocka.shapes import Rows, Shapes, extract_baselines, row_length, sbd_matrix

Labels = npt.NDArray[np.intp]

OUTLIER = -1

_SHORTEST_FLAT = 5
# The paper's 0.01 and 0.001, as shares of its largest radius, 0.05.
_STEEP = 0.2
_BENT = 0.02


def estimate_radius(
    distances: npt.ArrayLike, *, neighbours: int = 4, max_radius: float = 0.05
) -> float:
    """DBSCAN's radius: the highest flat part of the k-distance curve, up to `max_radius`.

    This is algorithm 1, corrected. Without a flat part the answer is `max_radius`.
    """
    matrix = np.asarray(distances, dtype=np.float64)
    if len(matrix) <= neighbours:
        return max_radius
    # Each row's nearest is itself.
    curve = np.sort(np.partition(matrix, neighbours, axis=1)[:, neighbours])[::-1]
    curve = curve[curve <= max_radius]
    return max(_flat_points(curve, _STEEP * max_radius, _BENT * max_radius), default=max_radius)


def dbscan(distances: npt.ArrayLike, radius: float, *, neighbours: int = 4) -> Labels:
    """Each row's cluster, counted from 0, or `OUTLIER`.

    A core has at least `neighbours` other rows within `radius`. A row on the border of two
    clusters joins its nearest core, so that the order of the rows does not matter.
    """
    matrix = np.asarray(distances, dtype=np.float64)
    near = matrix <= radius
    cores = near.sum(axis=1) > neighbours
    labels = np.full(len(matrix), OUTLIER, dtype=np.intp)
    for seed in np.flatnonzero(cores):
        if labels[seed] == OUTLIER:
            label, reached = labels.max() + 1, near[seed] & cores
            while reached.any():
                labels[reached] = label
                reached = near[reached].any(axis=0) & cores & (labels == OUTLIER)
    border = ~cores & near[:, cores].any(axis=1)
    if border.any():
        labels[border] = labels[cores][matrix[np.ix_(border, cores)].argmin(axis=1)]
    return labels


def find_centroids(distances: npt.ArrayLike, labels: npt.ArrayLike) -> Labels:
    """For each cluster in order, the row with the least squared distance to it (equation 6)."""
    matrix, labels = np.asarray(distances, dtype=np.float64), np.asarray(labels)
    clusters = (np.flatnonzero(labels == label) for label in np.unique(labels[labels != OUTLIER]))
    return np.array(
        [rows[np.square(matrix[np.ix_(rows, rows)]).sum(axis=1).argmin()] for rows in clusters],
        dtype=np.intp,
    )


def _flat_points(curve: Floats, steep: float, bent: float) -> Iterator[float]:
    """The heights at which a falling curve has the same gentle slope on both sides."""
    parts = [curve]
    while parts:
        part = parts.pop()
        if len(part) - 1 <= _SHORTEST_FLAT:
            continue
        inner = np.arange(1, len(part) - 1)
        left = (part[0] - part[inner]) / inner
        right = (part[inner] - part[-1]) / inner[::-1]
        bends = np.where(np.maximum(left, right) <= steep, np.abs(left - right), np.inf)
        if np.isinf(bends.min()):
            continue
        split = inner[bends.argmin()]
        if bends.min() < bent:
            yield float(part[split])
        parts += [part[:split], part[split + 1 :]]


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
