"""A table of `time` and a column for each series."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from rootward.cases._grid import fit_grid
from rootward.cases._numbers import decimal_mark, parse_number
from rootward.cases._sheet import Row, Sheet, find_sheet
from rootward.cases._text import MEGABYTE, naming, quoted, read_lines
from rootward.cases._times import parse_times
from rootward.model import InputError, Values

# A week of 10,000 KPIs at one-minute steps is 101 million cells.
_MOST_CHARACTERS = 2048 * MEGABYTE
_MOST_CELLS = 125_000_000
_MOST_COLUMNS = 200_000
_BLOCK_CELLS = 250_000
_LARGEST_VALUE = 1e100
_TIME_HEADING = re.compile(r"(# ?)?_?(time|time[ _]?stamp|date[ _]?time|date)( ?[(\[].*)?", re.I)


@dataclass(frozen=True, eq=False)
class Table:
    """Named series, each with one value for each of `times`: evenly spaced epoch seconds.

    NaN is a missing sample. `gaps` says what was left out. `assumed_utc` is true when the file
    gave dates without a time zone.
    """

    times: Values
    columns: Mapping[str, Values]
    gaps: tuple[str, ...] = ()
    assumed_utc: bool = False


def read_table(path: str | PathLike[str], *, near: float | None = None) -> Table:
    """Read delimited text, plain or gzipped, or raise an `InputError` that names the cause.

    Where a hole in time is too wide to fill with NaN, the rows around the epoch time `near` are
    kept, or else as many rows as possible.
    """
    path = Path(path)
    with naming(path):
        with _open_sheet(path) as (sheet, layout):
            mark = decimal_mark(_value_cells(sheet, layout))
        with _open_sheet(path) as (sheet, layout):
            stamps, lines, blocks = _read_rows(sheet, layout, mark)
        times, assumed_utc = parse_times(stamps, lines)
    grid = fit_grid(times, len(layout.series), near)
    names = [sheet.header[column] for column in layout.series]
    gaps: tuple[str, ...] = ()
    if left_out := np.count_nonzero(grid.slots < 0):
        gaps = (f"{left_out} of {len(times)} rows lie too far in time from the rest to be used.",)
    return Table(grid.times, dict(zip(names, grid.fill(blocks), strict=True)), gaps, assumed_utc)


@dataclass(frozen=True)
class _Layout:
    """The positions of the time column and of the named columns beside it."""

    time: int
    series: list[int]


@contextmanager
def _open_sheet(path: Path) -> Iterator[tuple[Sheet, _Layout]]:
    with closing(read_lines(path, _MOST_CHARACTERS)) as lines:
        sheet = find_sheet(lines, _is_header, "`time` and a name for each series")
        yield sheet, _layout(sheet.header)


def _is_header(cells: list[str]) -> bool:
    names = [cell for cell in cells if cell]
    return len(names) > 1 and any(map(_TIME_HEADING.fullmatch, names))


def _layout(header: list[str]) -> _Layout:
    if len(header) > _MOST_COLUMNS:
        raise InputError(f"it has more than {_MOST_COLUMNS:,} columns. Leave some out.")
    time = next(column for column, name in enumerate(header) if _TIME_HEADING.fullmatch(name))
    series = [column for column, name in enumerate(header) if name and column != time]
    name, count = Counter(filter(None, header)).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} columns are called {quoted(name)}. Give each its own name.")
    return _Layout(time, series)


def _value_cells(sheet: Sheet, layout: _Layout) -> Iterator[tuple[int, str]]:
    for row in sheet.rows:
        may_hold_comma = "," in row.text and (sheet.delimiter != "," or '"' in row.text)
        if may_hold_comma or "." in row.text:
            cells = sheet.cells(row)
            yield from ((row.line, cells[column]) for column in layout.series)


def _read_rows(
    sheet: Sheet, layout: _Layout, mark: str
) -> tuple[list[str], list[int], list[Values]]:
    """The time cells, their line numbers, and the values in blocks of rows."""
    stamps: list[str] = []
    lines: list[int] = []
    blocks: list[Values] = []
    for rows in _batches(sheet):
        times, block = _parse_plain(rows, sheet, layout, mark) or _parse(rows, sheet, layout, mark)
        # An infinity is a division by zero in a query: a sample that does not exist.
        block[np.abs(block) > _LARGEST_VALUE] = np.nan
        stamps += times
        lines += [row.line for row in rows]
        blocks.append(block)
        if len(lines) * len(sheet.header) > _MOST_CELLS:
            raise InputError(f"it has more than {_MOST_CELLS:,} cells. Use a longer step.")
    if not blocks:
        raise InputError("there are no rows below the header. Export a period that has data.")
    return stamps, lines, blocks


def _batches(sheet: Sheet) -> Iterator[list[Row]]:
    batch: list[Row] = []
    size = 0
    for row in sheet.rows:
        if row.text.startswith("#") and not row.text.startswith("#N/A"):
            continue
        batch.append(row)
        size += max(len(sheet.header), len(row.text) // 16)
        if size >= _BLOCK_CELLS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _parse_plain(
    rows: list[Row], sheet: Sheet, layout: _Layout, mark: str
) -> tuple[list[str], Values] | None:
    """Parse in C when time comes first and all else is a bare number or empty, as is usual."""
    if layout.time != 0 or len(layout.series) != len(sheet.header) - 1:
        return None
    delimiter = sheet.delimiter
    empty, missing = delimiter * 2, f"{delimiter}nan{delimiter}"
    stamps, texts = [], []
    for row in rows:
        stamp, _, text = row.text.partition(delimiter)
        if '"' in stamp or (mark == "," and "." in text):
            return None
        if mark == "," != delimiter:
            text = text.replace(",", ".")
        text = f"{delimiter}{text}{delimiter}"
        if empty in text:
            text = text.replace(empty, missing).replace(empty, missing)
        stamps.append(stamp.strip())
        texts.append(text[1:-1])
    try:
        block = np.loadtxt(texts, delimiter=delimiter, comments=None, ndmin=2)
    except ValueError:
        return None
    return (stamps, block) if block.shape == (len(rows), len(layout.series)) else None


def _parse(rows: list[Row], sheet: Sheet, layout: _Layout, mark: str) -> tuple[list[str], Values]:
    stamps = []
    block = np.empty((len(rows), len(layout.series)))
    for row, values in zip(rows, block, strict=True):
        cells = sheet.cells(row)
        numbers = [parse_number(cells[column], mark) for column in layout.series]
        if None in numbers:
            column = layout.series[numbers.index(None)]
            raise InputError(
                f"line {row.line}, column {quoted(sheet.header[column])}:"
                f" {quoted(cells[column])} is not a number with the decimal mark {mark!r}."
                " Correct or empty the cell; in Grafana, export without 'Formatted data'."
            )
        stamps.append(cells[layout.time])
        values[:] = numbers
    return stamps, block
