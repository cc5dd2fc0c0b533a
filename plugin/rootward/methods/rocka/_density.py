"""Clusters and their centroids, from a matrix of distances (sections III-C and III-D)."""

from collections.abc import Iterator

import numpy as np
import numpy.typing as npt

from rootward.methods._arrays import Floats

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
