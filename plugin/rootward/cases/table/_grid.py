"""Resamples rows at arbitrary times onto evenly spaced ones."""

from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from rootward.model import Values

# Filling holes may grow a table to this many times and cells, or to twice its rows if more.
_MAX_TIMES = 100_000
_MAX_CELLS = 20_000_000


@dataclass(frozen=True)
class TimeGrid:
    """Evenly spaced `times`, and for each row its place among them, or -1 if it is left out."""

    times: Values
    slots: npt.NDArray[np.int64]

    def fill(self, blocks: list[Values]) -> Values:
        """Turn blocks of rows into a row for each column, emptying `blocks` to free memory.

        Rows that share a time are averaged, so that their order does not matter.
        """
        values = np.full((blocks[0].shape[1], len(self.times)), np.nan)
        is_shared = np.bincount(self.slots + 1)[self.slots + 1] > 1
        shared, shared_index = np.unique(self.slots[is_shared], return_inverse=True)
        sums = np.zeros((len(shared), len(values)))
        counts = np.zeros(sums.shape, dtype=np.int32)
        end, shared_end = len(self.slots), len(shared_index)
        while blocks:
            block = blocks.pop()
            rows = slice(end - len(block), end)
            end = rows.start
            alone = ~is_shared[rows] & (self.slots[rows] >= 0)
            values[:, self.slots[rows][alone]] = block[alone].T
            repeats = block[is_shared[rows]]
            where = shared_index[shared_end - len(repeats) : shared_end]
            shared_end -= len(repeats)
            np.add.at(sums, where, np.nan_to_num(repeats))
            np.add.at(counts, where, ~np.isnan(repeats))
        means = np.divide(sums, counts, out=np.full_like(sums, np.nan), where=counts > 0)
        values[:, shared[shared >= 0]] = means[shared >= 0].T
        return values


def fit_grid(times: Values, columns: int, near: float | None) -> TimeGrid:
    """Infer the step. At a hole too wide to fill, keep the side with `near`, or with more rows."""
    distinct = np.unique(times.round(3))
    if len(distinct) == 1:
        return TimeGrid(distinct, np.zeros(len(times), dtype=np.int64))
    step = _step(np.diff(distinct))
    origin = _origin(distinct, step)
    slots = np.floor((times - origin) / step + 0.5).astype(np.int64)

    max_slots = max(2 * len(times), min(_MAX_TIMES, _MAX_CELLS // columns))
    taken = np.unique(slots)
    ends = np.searchsorted(taken, taken + max_slots)
    held = ends - np.arange(len(taken))
    if near is not None:
        nearest = np.abs(origin + taken * step - near).argmin()
        held[: np.searchsorted(ends, nearest, side="right")] = 0
        held[nearest + 1 :] = 0
    first, last = taken[held.argmax()], taken[ends[held.argmax()] - 1]
    kept = (slots >= first) & (slots <= last)
    return TimeGrid(origin + step * np.arange(first, last + 1), np.where(kept, slots - first, -1))


def _step(intervals: Values) -> float:
    ordered = np.sort(intervals)
    # A row that was written twice, an instant apart, says nothing about the step.
    ordered = ordered[ordered > ordered[(len(ordered) - 1) * 3 // 4] / 20]
    typical = ordered[(len(ordered) - 1) // 2]
    # With most rows missing, the typical interval is a multiple of the step.
    multiples = ordered / ordered[0]
    if np.abs(multiples - multiples.round()).max() < 1e-3 and np.mean(multiples < 1.5) >= 0.2:
        typical = ordered[0]
    single = ordered[np.abs(ordered - typical) < typical / 2]
    step = float(single.mean())
    # Prefer a round step if it is within three standard errors, since timestamps jitter.
    tolerance = 3 * float(single.std() / np.sqrt(len(single)))
    for unit in (60, 5, 1, 0.001):
        rounded = round(step / unit) * unit
        if rounded and abs(rounded - step) <= tolerance + 1e-6:
            return rounded
    return step


def _origin(times: Values, step: float) -> float:
    """A time on the grid that lies closest to most rows."""
    middle = times[len(times) // 2]
    turns = (times - middle) / step % 1
    centre = np.angle(np.exp(2j * np.pi * turns).sum()) / (2 * np.pi)
    offsets = np.sort((turns - centre + 0.5) % 1 - 0.5)
    return round(float(middle + step * (centre + offsets[len(offsets) // 2])), 3)
