"""Reads calls.csv, the call graph of a case."""

from contextlib import closing
from pathlib import Path

from rootward.cases._files import MEGABYTE, check_size, file_errors, read_lines
from rootward.cases.table import find_sheet
from rootward.model import InputError

_MAX_BYTES = 16 * MEGABYTE
_ENDS = ("caller", "callee")


def read_calls(path: Path) -> list[tuple[str, str]]:
    """Each pair of caller and callee, once. Other columns are ignored."""
    with file_errors(path), closing(read_lines(path)) as lines:
        check_size(path, _MAX_BYTES)
        sheet = find_sheet(lines, _is_header, "`caller` and `callee`")
        caller, callee = map([name.lower() for name in sheet.header].index, _ENDS)
        calls = []
        for row in sheet.rows:
            if row.text.startswith("#"):
                continue
            cells = sheet.cells(row)
            if not (cells[caller] and cells[callee]):
                raise InputError(f"line {row.line} needs both a caller and a callee.")
            calls.append((cells[caller], cells[callee]))
    return list(dict.fromkeys(calls))


def _is_header(cells: list[str]) -> bool:
    return set(_ENDS) <= {cell.lower() for cell in cells}
