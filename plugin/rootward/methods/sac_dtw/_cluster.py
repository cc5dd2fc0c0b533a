"""Group the series whose anomalies line up (algorithm 1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rootward.methods._arrays import Floats, Mask
from rootward.methods.sac_dtw._align import Alignment

_Indices = NDArray[np.intp]

_NO_STRUCTURE = 0.25  # the customary silhouette up to which a split means nothing
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Clusters:
    """Clusters are numbered from 0, in the order of their first members.

    Attributes:
        labels: Each series' cluster.
        medoids: Each cluster's most central series.
        dci: Each cluster's mean causality index over its pairs; 1 for a cluster of one. A low
            value means that the anomaly spread from member to member.
    """

    labels: _Indices
    medoids: _Indices
    dci: Floats


def cluster(alignment: Alignment, *, max_clusters: int) -> Clusters:
    """Cluster by k-medoids on the shifted distance (Chakraborty et al. 2019, algorithm 1).

    The number of clusters is the one with the best mean silhouette, and 1 when no split is
    convincing. A silhouette compares distances with each other, so two series are never split.

    Args:
        alignment: Of all pairs, as `align(states, ...)` returns it.
        max_clusters: The most clusters to try.
    """
    distance = alignment.distance
    if max_clusters < 1:
        raise ValueError(f"max_clusters must be 1 or more, not {max_clusters}")
    if not np.array_equal(distance, distance.T) or distance.diagonal().any():
        raise ValueError("cluster needs all pairs of one set of series; call align without others")
    if len(distance) == 0:
        return Clusters(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0))

    best = medoids = np.array([distance.sum(axis=1).argmin()])
    best_score = _NO_STRUCTURE
    while len(medoids) < max_clusters and (nearest := distance[medoids].min(axis=0)).any():
        addition = np.minimum(distance, nearest).sum(axis=1).argmin()
        medoids = _swap_until_stable(distance, np.append(medoids, addition))
        score = _silhouette(distance, _assign(distance, medoids))
        if score > best_score + _ROUNDING:
            best, best_score = medoids, score

    found = _assign(distance, best)
    order = np.argsort(np.unique(found, return_index=True)[1])
    labels = np.argsort(order)[found]
    dci = [_mean_dci(alignment.dci, labels == label) for label in range(len(best))]
    return Clusters(labels, best[order], np.array(dci))


def _assign(distance: Floats, medoids: _Indices) -> _Indices:
    labels: _Indices = distance[medoids].argmin(axis=0)
    labels[medoids] = np.arange(len(medoids))  # two medoids can be at distance 0
    return labels


def _swap_until_stable(distance: Floats, medoids: _Indices) -> _Indices:
    """Replace one medoid at a time while that brings the series closer to their medoids."""
    cost = distance[medoids].min(axis=0).sum()
    improved = True
    while improved:
        improved = False
        for slot in range(len(medoids)):
            without = distance[np.delete(medoids, slot)].min(axis=0)
            costs = np.minimum(distance, without).sum(axis=1)
            if costs.min() < cost * (1 - _ROUNDING):
                medoids[slot], cost, improved = costs.argmin(), costs.min(), True
    return medoids


def _silhouette(distance: Floats, labels: _Indices) -> float:
    sizes = np.bincount(labels)
    own = labels[:, np.newaxis] == np.arange(len(sizes))
    totals = distance @ own
    inside = totals[own] / np.maximum(sizes[labels] - 1, 1)
    outside = np.where(own, np.inf, totals / sizes).min(axis=1)
    larger = np.maximum(inside, outside)
    counted = (sizes[labels] > 1) & (larger > 0)
    return float(((outside - inside)[counted] / larger[counted]).sum() / len(labels))


def _mean_dci(dci: Floats, members: Mask) -> float:
    pairs = dci[np.ix_(members, members)][np.triu_indices(members.sum(), k=1)]
    return float(pairs.mean()) if len(pairs) else 1.0
