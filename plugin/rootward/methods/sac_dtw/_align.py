"""Shifted dynamic time warping of state sequences (section III-C)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rootward.methods._jit import kernel

_Integers = NDArray[np.signedinteger[Any]]

_LANES = 64  # pairs warped side by side; a constant, so that the compiler can vectorise
_TOP_STATE = 127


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

    distance: NDArray[np.float64]
    lag: NDArray[np.int64]
    dci: NDArray[np.float64]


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
    all_pairs = rows is columns
    unit = max(band, 1)  # costs are counted in warping steps, which makes them whole numbers
    before, after = max_shift + 2 * band, max_shift + band
    top = int(max(rows.max(initial=1), columns.max(initial=1)))
    dearest = (before + rows.shape[1] + after) * top * unit + band + 2
    kind: type[np.signedinteger[Any]] = np.int16 if dearest < np.iinfo(np.int16).max else np.int64

    def pad(series: NDArray[np.int8]) -> _Integers:
        padded = np.zeros((len(series), before + series.shape[1] + after), dtype=kind)
        padded[:, before : before + series.shape[1]] = series
        padded[:, before + series.shape[1] :] = series[:, -1:]
        padded *= unit
        return padded

    padded_rows = pad(rows)
    least, lag, unshifted = np.zeros((3, len(rows), len(columns)), dtype=np.int64)
    for start in range(0, len(columns), _LANES):
        block = pad(columns[start : start + _LANES])
        lanes = np.zeros((block.shape[1], _LANES), dtype=kind)
        lanes[:, : len(block)] = block.T
        stop = start + len(block)
        needed = padded_rows[:stop] if all_pairs else padded_rows
        costs = np.empty((2 * max_shift + 1, len(needed), _LANES), dtype=kind)
        cells = np.full((2 * band + 3) * _LANES, dearest, dtype=kind)
        _warp(needed, lanes.ravel(), max_shift, band, cells, costs)

        costs = costs[:, :, : len(block)]
        done = np.s_[: len(needed), start:stop]
        least[done], lag[done] = _best_shift(costs, max_shift)
        unshifted[done] = costs[max_shift]
        if all_pairs:
            for matrix, sign in ((least, 1), (lag, -1), (unshifted, 1)):
                matrix[start:stop, :start] = sign * matrix[:start, start:stop].T
    return Alignment(least / unit, lag.copy(), (least + unit) / (unshifted + unit))


def _best_shift(costs: _Integers, max_shift: int) -> tuple[_Integers, _Integers]:
    least = costs[max_shift].copy()
    lag = np.zeros(least.shape, dtype=np.int64)
    for shift in range(1, max_shift + 1):
        leading, trailing = costs[max_shift + shift], costs[max_shift - shift]
        better = np.minimum(leading, trailing)
        np.multiply(np.sign(trailing - leading), np.int64(shift), out=lag, where=better < least)
        np.minimum(least, better, out=least)
    return least, lag


@kernel
def _warp(
    rows: _Integers, lanes: _Integers, max_shift: int, band: int, cells: _Integers, costs: _Integers
) -> None:
    """Fill costs[shift, row, lane] with the banded DTW cost of each row against each lane.

    `lanes` interleaves the column series, sample by sample. `cells` is the band of one row of the
    cost matrix, interleaved alike, between two walls too dear to cross. It is updated in place:
    a cell's own old value is its diagonal neighbour. Indices are unsigned where a check for
    negative ones would keep a loop from being vectorised.
    """
    narrow = cells.dtype.type  # numba widens every result; narrowing it back keeps the lanes small
    width = (2 * band + 1) * _LANES
    samples = rows.shape[1] - 2 * max_shift - 3 * band
    for row in range(len(rows)):
        for shift in range(-max_shift, max_shift + 1):
            row_start = max_shift - max(shift, 0) + band
            lane_start = max_shift - max(-shift, 0)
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
                costs[max_shift + shift, row, lane] = cells[np.uint64((band + 1) * _LANES + lane)]
