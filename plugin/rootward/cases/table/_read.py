"""Reads a CSV file that has `time` and a column for each series."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from rootward.cases._files import MEGABYTE, check_size, file_errors, quoted, read_lines
from rootward.cases.table._body import ColumnLayout, read_body, value_cells
from rootward.cases.table._grid import fit_grid
from rootward.cases.table._numbers import decimal_mark
from rootward.cases.table._sheet import CsvSheet, find_sheet
from rootward.cases.table._times import parse_times
from rootward.model import Gap, GapKind, InputError, Values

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
    gaps: tuple[str, ...] = ()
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
        times, assumed_utc = parse_times(body.time_cells, body.lines)
        if body.text_columns and 2 * len(np.unique(times)) <= len(times):
            raise InputError(
                f"times repeat, and the column {quoted(body.text_columns[0])} holds names."
                " Give each series a column of its own; in Grafana, choose 'Series joined by time'."
            )

    grid = fit_grid(times, len(layout.series), near)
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
