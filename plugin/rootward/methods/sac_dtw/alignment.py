"""Aligns series of states by time warping, and clusters those that line up (algorithm 1).

Unlike the paper's, the warping is limited and has a cost, since free warping aligns any two spikes.
The clusters come from k-medoids and the silhouette, so that they are repeatable.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rootward.methods import Floats, Mask
from rootward.methods.kernels import kernel

_Integers = NDArray[np.signedinteger[Any]]

_LANES = 256  # pairs warped side by side; a constant, so that the compiler can vectorise
_CACHE_LINE = 64
_TOP_STATE = 127

_Indices = NDArray[np.intp]

_NO_STRUCTURE = 0.25  # the customary silhouette up to which a split means nothing
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Alignment:
    """How each row series lines up with each column series.

    Attributes:
        distance: The least warping cost over all shifts. A sample that is one state off costs 1.
        lag: The shift of that cost, in samples: positive when the row series leads. Ties go to the
            smallest shift, and to 0 when leading and trailing by it fit equally well.
        dci: The causality index, (distance + 1) / (cost without a shift + 1). Near 0, one series
            is a delayed copy of the other. At 1 no shift helps: they are simultaneous or unrelated.
    """

    distance: Floats
    lag: NDArray[np.int64]
    dci: Floats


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


def align(
    states: ArrayLike, others: ArrayLike | None = None, *, max_shift: int, band: int
) -> Alignment:
    """Warp series onto each other at every shift (Chakraborty et al. 2019, equations 4 and 5).

    A series is taken to be normal before its first sample and to keep its last state afterwards,
    so no shift hides an anomaly, and anomalies that are still going on line up by their onsets.

    Args:
        states: One series a row, as `hmm_states` or `threshold_states` returns them.
        others: The column series, of the same length. Without them, all pairs of `states`.
        max_shift: The largest lag to try in each direction, in samples.
        band: How far warping may stray from the shift, in samples. Each step that repeats a
            sample costs 1 / band. With 0, series are only shifted.
    """
    if max_shift < 0 or band < 0:
        raise ValueError(f"max_shift and band must be 0 or more, not {max_shift} and {band}")
    rows = _read(states, "states")
    if others is None:
        return _align(rows, rows, max_shift, band)
    columns = _read(others, "others")
    if rows.shape[1] != columns.shape[1]:
        raise ValueError(
            f"states has {rows.shape[1]} samples a series and others has {columns.shape[1]}; "
            "cut both to the same window"
        )
    if len(columns) >= len(rows):
        return _align(rows, columns, max_shift, band)
    flipped = _align(columns, rows, max_shift, band)  # the larger set fills the lanes
    return Alignment(flipped.distance.T, -flipped.lag.T, flipped.dci.T)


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
        score = mean_silhouette(distance, _assign(distance, medoids))
        if score > best_score + _ROUNDING:
            best, best_score = medoids, score

    found = _assign(distance, best)
    order = np.argsort(np.unique(found, return_index=True)[1])
    labels = np.argsort(order)[found]
    dci = [_mean_dci(alignment.dci, labels == label) for label in range(len(best))]
    return Clusters(labels, best[order], np.array(dci))


def _read(states: ArrayLike, name: str) -> NDArray[np.int8]:
    array = np.asarray(states)
    if array.ndim != 2 or array.shape[1] == 0:
        raise ValueError(f"{name} must hold one series a row, but has shape {array.shape}")
    if not ((array >= 0) & (array <= _TOP_STATE) & (array == np.floor(array))).all():
        raise ValueError(
            f"{name} must be whole numbers from 0 to {_TOP_STATE}; "
            "turn scores into states with hmm_states or threshold_states"
        )
    return array.astype(np.int8)


def _align(
    rows: NDArray[np.int8], columns: NDArray[np.int8], max_shift: int, band: int
) -> Alignment:
    unit = max(band, 1)  # costs are counted in warping steps, which makes them whole numbers
    before, after = max_shift + 2 * band, max_shift + band
    length = before + rows.shape[1] + after
    top = int(max(rows.max(initial=1), columns.max(initial=1)))
    highest_cost = length * top * unit + band + 2
    kind: type[np.signedinteger[Any]] = (
        np.int16 if highest_cost < np.iinfo(np.int16).max else np.int64
    )

    def pad(series: NDArray[np.int8], count: int) -> _Integers:
        padded = np.zeros((count, length), dtype=kind)
        padded[: len(series), before : length - after] = series
        padded[: len(series), length - after :] = series[:, -1:]
        padded *= unit
        return padded

    padded_rows, blocks = pad(rows, len(rows)), -(-len(columns) // _LANES)
    interleaved = pad(columns, blocks * _LANES).reshape(blocks, _LANES, length).swapaxes(1, 2)
    lanes = _aligned(interleaved).reshape(blocks, length * _LANES)
    cells = _aligned(np.full((2 * band + 3) * _LANES, highest_cost, dtype=kind))

    def costs_at(shift: int) -> _Integers:
        costs = np.empty((len(rows), blocks * _LANES), dtype=kind)
        _warp(padded_rows, lanes, shift, max_shift, band, cells, costs)
        return costs[:, : len(columns)]

    unshifted = costs_at(0)
    least, lag = unshifted.copy(), np.zeros(unshifted.shape, dtype=np.int64)
    for shift in range(1, max_shift + 1):
        leading = costs_at(shift)
        trailing = leading.T if rows is columns else costs_at(-shift)
        better = np.minimum(leading, trailing)
        np.copyto(lag, np.sign(trailing - leading) * np.int64(shift), where=better < least)
        np.minimum(least, better, out=least)
    return Alignment(least / unit, lag, (least + float(unit)) / (unshifted + float(unit)))


def _aligned(array: _Integers) -> _Integers:
    """A flat copy that starts on a cache line. A vector that straddles two is twice as slow."""
    spare = np.empty(array.size + _CACHE_LINE, dtype=array.dtype)
    start = -spare.ctypes.data % _CACHE_LINE // array.itemsize
    copy = spare[start : start + array.size]
    copy.reshape(array.shape)[...] = array
    return copy


@kernel
def _warp(
    rows: _Integers,
    blocks: _Integers,
    shift: int,
    max_shift: int,
    band: int,
    cells: _Integers,
    costs: _Integers,
) -> None:
    """Fill costs[row, column] with the banded DTW cost at one shift.

    Each of `blocks` interleaves `_LANES` column series, sample by sample. `cells` is the band of
    one row of the cost matrix, interleaved alike, between two walls too costly to cross. It is
    updated in place: a cell's own old value is its diagonal neighbour. Indices are unsigned where
    a check for negative ones would keep a loop from being vectorised.
    """
    narrow = cells.dtype.type  # numba widens every result; narrowing it back keeps the lanes small
    width = (2 * band + 1) * _LANES
    samples = rows.shape[1] - 2 * max_shift - 3 * band
    row_start = max_shift - max(shift, 0) + band
    lane_start = max_shift - max(-shift, 0)
    for block in range(len(blocks)):
        lanes = blocks[block]
        for row in range(len(rows)):
            # Start `band` samples early, where all is normal and only warping has a cost.
            for offset in range(2 * band + 1):
                for lane in range(_LANES):
                    cells[np.uint64((offset + 1) * _LANES + lane)] = abs(offset - band)
            for time in range(band + samples + abs(shift)):
                state = rows[row, row_start + time]
                first = np.uint64((lane_start + time) * _LANES)
                for cell in range(width):
                    other = lanes[first + np.uint64(cell)]
                    mismatch = narrow(max(state, other) - min(state, other))
                    warped = narrow(min(cells[cell], cells[cell + 2 * _LANES]) + 1)
                    cells[cell + _LANES] = mismatch + min(cells[cell + _LANES], warped)
            for lane in range(_LANES):
                cost = cells[np.uint64((band + 1) * _LANES + lane)]
                costs[row, np.uint64(block * _LANES + lane)] = cost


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


def mean_silhouette(distance: Floats, labels: _Indices) -> float:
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
