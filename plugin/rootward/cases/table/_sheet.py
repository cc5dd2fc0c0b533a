"""Finds the header row and the delimiter of a CSV file, and splits its rows into cells."""

import csv
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rootward.model import InputError

_DELIMITERS = ",;\t|"
_MAX_TITLE_ROWS = 100
_MAX_LINES = 2_000_000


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
