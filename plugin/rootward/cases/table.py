"""Reads CSV files of metrics, as spreadsheets and Grafana export them."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
import numpy.typing as npt

from rootward.cases.cells import decimal_mark, parse_times
from rootward.cases.files import MEGABYTE, check_size, file_errors, quoted, read_lines
from rootward.cases.sheet import ColumnLayout, CsvSheet, find_sheet, read_body, value_cells
from rootward.model import Gap, GapKind, InputError, Values

# Filling holes may grow a table to this many times and cells, or to twice its rows if more.
_MAX_TIMES = 100_000
_MAX_CELLS = 20_000_000

# A week of 10,000 KPIs at one-minute steps is 101 million cells.
_MAX_BYTES = 2048 * MEGABYTE
_BYTES_PER_CELL = 16  # In memory: once as read, and once on the grid.
_MAX_COLUMNS = 200_000
TIME_HEADING = re.compile(r"(# ?)?_?(time|time[ _]?stamp|date[ _]?time|date)( ?[(\[].*)?", re.I)


@dataclass(frozen=True, eq=False)
class MetricsTable:
    """Named series, each with one value for each of `times`: evenly spaced epoch seconds.

    NaN is a missing sample. `gaps` says what was left out. `assumed_utc` is true when the file
    gave dates without a time zone.
    """

    times: Values
    columns: Mapping[str, Values]
    gaps: tuple[Gap, ...] = ()
    assumed_utc: bool = False


def read_table(
    path: str | PathLike[str], *, near: float | None = None, max_bytes: int = _MAX_BYTES
) -> MetricsTable:
    """Read delimited text, plain or gzipped, or raise an `InputError` that names the cause.

    Where a hole in time is too wide to fill with NaN, the rows around the epoch time `near` are
    kept, or else as many rows as possible. `max_bytes` bounds the unpacked file and its values.
    """
    path = Path(path)
    with file_errors(path):
        check_size(path, max_bytes)
        with _open_sheet(path) as (sheet, layout):
            mark = decimal_mark(value_cells(sheet, layout))
        with _open_sheet(path) as (sheet, layout):
            body = read_body(sheet, layout, mark, max_bytes // _BYTES_PER_CELL)
        times, assumed_utc = parse_times(body.time_cells, body.lines, sheet.header[layout.time])
        if body.text_columns and 2 * len(np.unique(times)) <= len(times):
            raise InputError(
                f"times repeat, and the column {quoted(body.text_columns[0])} holds names."
                " Give each series a column of its own; in Grafana, choose 'Series joined by time'."
            )

    grid = _fit_grid(times, len(layout.series), near)
    names = [sheet.header[column] for column in layout.series]
    columns = dict(zip(names, grid.fill(body.blocks), strict=True))
    problems = []
    for name in body.text_columns:
        del columns[name]
        problems.append(f"The column {quoted(name)} holds no numbers and was left out.")
    if left_out := np.count_nonzero(grid.slots < 0):
        problems.append(
            f"{left_out} of {len(times)} rows lie too far in time from the rest to be used."
        )
    gaps = tuple(Gap(GapKind.FAILED, text) for text in problems)
    return MetricsTable(grid.times, columns, gaps, assumed_utc)


@contextmanager
def _open_sheet(path: Path) -> Iterator[tuple[CsvSheet, ColumnLayout]]:
    with closing(read_lines(path)) as lines:
        sheet = find_sheet(lines, _is_header, "`time` and a name for each series")
        yield sheet, _layout(sheet.header)


def _is_header(cells: list[str]) -> bool:
    names = [cell for cell in cells if cell]
    return len(names) > 1 and any(map(TIME_HEADING.fullmatch, names))


def _layout(header: list[str]) -> ColumnLayout:
    if len(header) > _MAX_COLUMNS:
        raise InputError(f"it has more than {_MAX_COLUMNS:,} columns. Leave some out.")
    time = next(column for column, name in enumerate(header) if TIME_HEADING.fullmatch(name))
    series = [column for column, name in enumerate(header) if name and column != time]
    name, count = Counter(filter(None, header)).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} columns are called {quoted(name)}. Give each its own name.")
    return ColumnLayout(time, series)


@dataclass(frozen=True)
class _TimeGrid:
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


def _fit_grid(times: Values, columns: int, near: float | None) -> _TimeGrid:
    """Infer the step. At a hole too wide to fill, keep the side with `near`, or with more rows."""
    distinct = np.unique(times.round(3))
    if len(distinct) == 1:
        return _TimeGrid(distinct, np.zeros(len(times), dtype=np.int64))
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
    return _TimeGrid(origin + step * np.arange(first, last + 1), np.where(kept, slots - first, -1))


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
