"""The rows below a table's header, as numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from rootward.cases._numbers import parse_number
from rootward.cases._sheet import Row, Sheet
from rootward.cases._text import quoted
from rootward.model import InputError, Values

_BLOCK_CELLS = 250_000
LARGEST_VALUE = 1e100


@dataclass(frozen=True)
class Layout:
    """The positions of the time column and of the named columns beside it."""

    time: int
    series: list[int]


@dataclass(frozen=True)
class Body:
    """Each row's time cell and line number, blocks of values, and the columns of only text."""

    stamps: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    blocks: list[Values] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def value_cells(sheet: Sheet, layout: Layout) -> Iterator[tuple[int, str]]:
    """The cells, with their line numbers, of the rows that may hold a decimal mark."""
    for row in _without_comments(sheet.rows):
        may_hold_comma = "," in row.text and (sheet.delimiter != "," or '"' in row.text)
        if may_hold_comma or "." in row.text:
            cells = sheet.cells(row)
            yield from ((row.line, cells[column]) for column in layout.series)


def read_body(sheet: Sheet, layout: Layout, mark: str, most_cells: int) -> Body:
    body = Body()
    texts: dict[int, tuple[int, str]] = {}
    numeric = np.zeros(len(layout.series), dtype=bool)
    for rows in _batches(sheet):
        plain = _parse_plain(rows, sheet, layout, mark)
        stamps, block = plain or _parse(rows, sheet, layout, mark, texts)
        # An infinity is a division by zero in a query: a sample that does not exist.
        block[np.abs(block) > LARGEST_VALUE] = np.nan
        numeric |= ~np.isnan(block).all(axis=0)
        body.stamps.extend(stamps)
        body.lines.extend(row.line for row in rows)
        body.blocks.append(block)
        if len(body.lines) * len(sheet.header) > most_cells:
            raise InputError(f"it has more than {most_cells:,} cells. Use a longer step.")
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
        body.remarks.append(name)
    return body


def _without_comments(rows: Iterator[Row]) -> Iterator[Row]:
    return (row for row in rows if not row.text.startswith("#") or row.text.startswith("#N/A"))


def _batches(sheet: Sheet) -> Iterator[list[Row]]:
    batch: list[Row] = []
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
    rows: list[Row], sheet: Sheet, layout: Layout, mark: str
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


def _parse(
    rows: list[Row], sheet: Sheet, layout: Layout, mark: str, texts: dict[int, tuple[int, str]]
) -> tuple[list[str], Values]:
    """Parse cell by cell, noting in `texts` the first cell of each series that is no number."""
    stamps = []
    block = np.empty((len(rows), len(layout.series)))
    for row, values in zip(rows, block, strict=True):
        cells = sheet.cells(row)
        stamps.append(cells[layout.time])
        for index, column in enumerate(layout.series):
            if (number := parse_number(cells[column], mark)) is None:
                texts.setdefault(index, (row.line, cells[column]))
            values[index] = np.nan if number is None else number
    return stamps, block
