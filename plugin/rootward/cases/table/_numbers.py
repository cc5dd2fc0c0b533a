"""Parses numbers as spreadsheets and Grafana format them, with grouping and units."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rootward.cases._files import quoted
from rootward.model import InputError

_MISSING = {"", "-", "–", "—", "na", "n/a", "#n/a", "#div/0!", "null", "none", "undefined"}
_MISSING |= {"nan", "no data", "inf", "+inf", "-inf", "infinity", "-infinity", "∞", "-∞"}
_MAX_LENGTH = 400  # The largest float, written out, has 309 digits.
_SPELLING = str.maketrans("−\u2019", "-'")
_QUANTITY = re.compile(r"([-+]?)([.,]?\d(?:[\d.,']| (?=\d))*)([eE][-+]?\d+)? ?(\D*)")
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DIGITS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{2,3})*[,' ]\d{3})(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?"),
}
_PLAIN = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}

# Grafana picks a unit for each cell, so `950 ms` is followed by `1.02 s`.
_MULTIPLES = {"": 1.0, "k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12, "P": 1e15}
_MULTIPLES |= {"Ki": 2.0**10, "Mi": 2.0**20, "Gi": 2.0**30, "Ti": 2.0**40, "Pi": 2.0**50}
_COUNTED = ("", "B", "b", "B/s", "b/s", "p/s", "c/s", "io/s", "ops/s", "req/s", "rd/s", "wr/s")
_SCALES = {
    **{prefix + unit: scale for prefix, scale in _MULTIPLES.items() for unit in _COUNTED},
    "ns": 1e-9,
    "μs": 1e-6,
    "us": 1e-6,
    "ms": 1e-3,
    "s": 1.0,
    "min": 60.0,
    "mins": 60.0,
    "hour": 3600.0,
    "hours": 3600.0,
    "day": 86400.0,
    "days": 86400.0,
    "%": 0.01,
    "Mil": 1e6,
    "Bil": 1e9,
    "Tri": 1e12,
}


def decimal_mark(cells: Iterable[tuple[int, str]]) -> str:
    """The decimal mark of the first unambiguous cell. `cells` come with their line numbers."""
    ambiguity = None
    for line, cell in cells:
        if "." not in cell and "," not in cell:
            continue
        if not (match := _quantity(cell)):
            continue
        fitting = [mark for mark, digits in _DIGITS.items() if digits.fullmatch(match[2])]
        if len(fitting) == 1:
            return fitting[0]
        if not ambiguity and "," in cell and _AMBIGUOUS.fullmatch(match[2]):
            ambiguity = f"line {line}: the comma in {quoted(cell)} may mark decimals or thousands"
    if ambiguity:
        raise InputError(f"{ambiguity}. Save the numbers with decimal points and no grouping.")
    return "."


def parse_number(cell: str, mark: str) -> float | None:
    """The cell's value in its base unit, NaN if it says "missing", or None if it is no number."""
    if cell.lower() in _MISSING:
        return math.nan
    if not (match := _quantity(cell)):
        return None
    sign, digits, exponent, unit = match.groups("")
    scale = _SCALES.get(unit.replace(" ", ""))
    if scale is None or not _DIGITS[mark].fullmatch(digits):
        return None
    return float(sign + digits.translate(_PLAIN[mark]) + exponent) * scale


def _quantity(cell: str) -> re.Match[str] | None:
    if len(cell) > _MAX_LENGTH:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_SPELLING)
    return _QUANTITY.fullmatch(cell)
