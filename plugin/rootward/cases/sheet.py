"""Finds the header of a CSV file, splits its rows, and parses their cells into numbers."""

import csv
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rootward.cases.cells import parse_number
from rootward.cases.files import quoted
from rootward.model import InputError, Values
from rootward.model.snapshot import MAX_VALUE

_DELIMITERS = ",;\t|"
_MAX_TITLE_ROWS = 100
_MAX_LINES = 2_000_000

_BLOCK_CELLS = 250_000


class CsvRow(NamedTuple):
    line: int
    text: str


@dataclass(frozen=True)
class CsvSheet:
    """A header, and the non-empty rows below it. `rows` can be read once."""

    delimiter: str
    header: list[str]
    rows: Iterator[CsvRow]

    def cells(self, row: CsvRow) -> list[str]:
        """One cell for each of the header's. Spreadsheets add and drop empty ones at the end."""
        cells, width = _split(row, self.delimiter), len(self.header)
        if any(cells[width:]):
            raise InputError(
                f"line {row.line} has {len(cells)} cells, but the header has {width}."
                f" Put quotes around any cell that holds {self.delimiter!r}."
            )
        return cells[:width] + [""] * (width - len(cells))


@dataclass(frozen=True)
class ColumnLayout:
    """The positions of the time column and of the named columns beside it."""

    time: int
    series: list[int]


@dataclass(frozen=True)
class ParsedRows:
    """Each row's time cell and line number, blocks of values, and the columns of only text."""

    time_cells: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    blocks: list[Values] = field(default_factory=list)
    text_columns: list[str] = field(default_factory=list)


def find_sheet(
    lines: Iterable[str], is_header: Callable[[list[str]], bool], wanted: str
) -> CsvSheet:
    """Skip titles down to the first row that some delimiter turns into the `wanted` header."""
    rows = _filled_rows(lines)
    for _, row in zip(range(_MAX_TITLE_ROWS), rows, strict=False):
        for delimiter in _DELIMITERS:
            try:
                header = _split(row, delimiter)
            except InputError:
                continue
            if is_header(header):
                # Files that were joined repeat their header.
                return CsvSheet(delimiter, header, (r for r in rows if r.text != row.text))
    raise InputError(
        f"found no header row. It needs {wanted}, separated by commas, semicolons or tabs."
    )


def value_cells(sheet: CsvSheet, layout: ColumnLayout) -> Iterator[tuple[int, str]]:
    """The cells, with their line numbers, of the rows that may hold a decimal mark."""
    for row in _without_comments(sheet.rows):
        may_hold_comma = "," in row.text and (sheet.delimiter != "," or '"' in row.text)
        if may_hold_comma or "." in row.text:
            cells = sheet.cells(row)
            yield from ((row.line, cells[column]) for column in layout.series)


def read_body(sheet: CsvSheet, layout: ColumnLayout, mark: str, max_cells: int) -> ParsedRows:
    body = ParsedRows()
    texts: dict[int, tuple[int, str]] = {}
    numeric = np.zeros(len(layout.series), dtype=bool)
    for rows in _batches(sheet):
        plain = _parse_plain(rows, sheet, layout, mark)
        time_cells, block = plain or _parse(rows, sheet, layout, mark, texts)
        # An infinity is a division by zero in a query: a sample that does not exist.
        block[np.abs(block) > MAX_VALUE] = np.nan
        numeric |= ~np.isnan(block).all(axis=0)
        body.time_cells.extend(time_cells)
        body.lines.extend(row.line for row in rows)
        body.blocks.append(block)
        if len(body.lines) * len(sheet.header) > max_cells:
            raise InputError(f"it has more than {max_cells:,} cells. Use a longer step.")
    if not body.blocks:
        raise InputError("there are no rows below the header. Export a period that has data.")

    for index, (line, text) in texts.items():
        name = sheet.header[layout.series[index]]
        if numeric[index] or not numeric.any() or text.lstrip("+-")[:1].isdigit():
            raise InputError(
                f"line {line}, column {quoted(name)}: {quoted(text)} is not a number with the"
                f" decimal mark {mark!r}. Correct or empty the cell; in Grafana, export without"
                " 'Formatted data'."
            )
        body.text_columns.append(name)
    return body


def _filled_rows(lines: Iterable[str]) -> Iterator[CsvRow]:
    for number, line in enumerate(lines, start=1):
        if number > _MAX_LINES:
            raise InputError(f"it has more than {_MAX_LINES:,} lines. Use a longer step.")
        if line.strip(_DELIMITERS + ' "`\n\xa0\x1a'):
            yield CsvRow(number, line.rstrip("\n\x1a"))


def _split(row: CsvRow, delimiter: str) -> list[str]:
    if '"' not in row.text:
        return [cell.strip() for cell in row.text.split(delimiter)]
    try:
        cells = next(csv.reader([row.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {row.line} is not CSV ({error}). Check its quotes.") from None
    return [cell.strip() for cell in cells]


def _without_comments(rows: Iterator[CsvRow]) -> Iterator[CsvRow]:
    return (row for row in rows if not row.text.startswith("#") or row.text.startswith("#N/A"))


def _batches(sheet: CsvSheet) -> Iterator[list[CsvRow]]:
    batch: list[CsvRow] = []
    size = 0
    for row in _without_comments(sheet.rows):
        batch.append(row)
        size += max(len(sheet.header), len(row.text) // 16)
        if size >= _BLOCK_CELLS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _parse_plain(
    rows: list[CsvRow], sheet: CsvSheet, layout: ColumnLayout, mark: str
) -> tuple[list[str], Values] | None:
    """Parse in C when time comes first and all else is a bare number or empty, as is usual."""
    if layout.time != 0 or len(layout.series) != len(sheet.header) - 1:
        return None
    delimiter = sheet.delimiter
    empty, missing = delimiter * 2, f"{delimiter}nan{delimiter}"
    time_cells, texts = [], []
    for row in rows:
        stamp, _, text = row.text.partition(delimiter)
        if '"' in stamp or (mark == "," and "." in text):
            return None
        if mark == "," != delimiter:
            text = text.replace(",", ".")
        text = f"{delimiter}{text}{delimiter}"
        if empty in text:
            text = text.replace(empty, missing).replace(empty, missing)
        time_cells.append(stamp.strip())
        texts.append(text[1:-1])
    try:
        block = np.loadtxt(texts, delimiter=delimiter, comments=None, ndmin=2)
    except ValueError:
        return None
    return (time_cells, block) if block.shape == (len(rows), len(layout.series)) else None


def _parse(
    rows: list[CsvRow],
    sheet: CsvSheet,
    layout: ColumnLayout,
    mark: str,
    texts: dict[int, tuple[int, str]],
) -> tuple[list[str], Values]:
    """Parse cell by cell, noting in `texts` the first cell of each series that is no number."""
    time_cells = []
    block = np.empty((len(rows), len(layout.series)))
    for row, values in zip(rows, block, strict=True):
        cells = sheet.cells(row)
        time_cells.append(cells[layout.time])
        for index, column in enumerate(layout.series):
            if (number := parse_number(cells[column], mark)) is None:
                texts.setdefault(index, (row.line, cells[column]))
            values[index] = np.nan if number is None else number
    return time_cells, block
