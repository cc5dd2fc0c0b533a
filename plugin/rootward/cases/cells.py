"""Parses the cells of a table: numbers with their units, and times in any common format."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, timedelta, timezone

import numpy as np

from rootward.cases.files import quoted
from rootward.model import InputError, Values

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

MAX_EPOCH = 1e11  # The year 5138 in seconds, and 1973 in milliseconds.
_SPREADSHEET_DAYS = (30_000, 80_000)  # 1982 to 2119, counted from the end of 1899.
_SPREADSHEET_EPOCH = 25_569
_LOCAL_DATE = re.compile(
    r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})"
    r"(?:,?[ T]+(\d\d?):(\d\d)(:\d\d(?:[.,]\d+)?)?\s*([AP]M)?\s*(Z|[-+][\d:]+)?)?",
    re.IGNORECASE,
)
# In English whatever the locale, which `strptime` would follow.
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTHS = {name[:length]: n for n, name in enumerate(_MONTH_NAMES, 1) for length in (3, 4, 9)}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<month>[a-z]{3,9})\.?"
_YEAR = r",?[-/ ]+(?P<year>\d{4}|\d\d)(?![\d:])(?: at| @)?"
_NAMED_DATES = [
    re.compile(f"{_WEEKDAY}{first}[-/ ]+{second}{_YEAR}", re.IGNORECASE)
    for first, second in ((_DAY, _MONTH), (_MONTH, _DAY))
]
_ZONE = re.compile(r"\b(?:UTC|GMT) ?(?:([-+]) ?([01]?\d)(?::?([0-5]\d))?)? ?(?:[)\],]|$)", re.I)
_TIME_FIX = "Write times as epoch seconds or like 2026-01-05T14:02:00Z."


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


def parse_times(cells: Sequence[str], lines: Sequence[int], heading: str) -> tuple[Values, bool]:
    """Epoch seconds, and whether UTC was assumed since neither cells nor `heading` have a zone."""
    zone = _zone(heading)
    if _epoch(cells[0]) is not None:
        times, is_local = _from_numbers(cells, lines)
        if is_local and zone:
            times -= zone.utcoffset(None).total_seconds()
        return times, is_local and not zone
    day_first, month_first = ([_date(cell, order) for cell in cells] for order in ("dmy", "mdy"))
    dates = min(day_first, month_first, key=lambda reading: reading.count(None))
    if None in dates:
        raise _no_time(cells, lines, dates.index(None))
    if day_first != month_first and None not in day_first and None not in month_first:
        row = next(row for row, date in enumerate(day_first) if date != month_first[row])
        raise InputError(
            f"line {lines[row]}: {quoted(cells[row])} may start with the day or the month."
            f" {_TIME_FIX}"
        )
    known = [date for date in dates if date]
    seconds = [date.replace(tzinfo=date.tzinfo or zone or UTC).timestamp() for date in known]
    return np.array(seconds), not zone and any(date.tzinfo is None for date in known)


def _quantity(cell: str) -> re.Match[str] | None:
    if len(cell) > _MAX_LENGTH:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_SPELLING)
    return _QUANTITY.fullmatch(cell)


def _zone(heading: str) -> timezone | None:
    """The zone in a heading such as `time (UTC+2)` or `time (UTC)`."""
    if not (match := _ZONE.search(heading.translate(_SPELLING))):
        return None
    sign, hours, minutes = match.groups("0")
    offset = timedelta(hours=int(hours), minutes=int(minutes))
    return timezone(-offset if sign == "-" else offset)


def _from_numbers(cells: Sequence[str], lines: Sequence[int]) -> tuple[Values, bool]:
    numbers = [_epoch(cell) for cell in cells]
    if None in numbers:
        raise _no_time(cells, lines, numbers.index(None))
    times = np.array(numbers, dtype=np.float64)
    if "e" in cells[0].lower() and 2 * len(set(numbers)) < len(numbers):
        raise InputError(
            f"line {lines[0]}: a spreadsheet has rounded the times, as in {quoted(cells[0])}."
            " Format the column as whole numbers and save it again."
        )
    first, last = _SPREADSHEET_DAYS
    if first < times.min() < times.max() < last and np.median(np.diff(np.unique(times))) < 0.1:
        return np.round((times - _SPREADSHEET_EPOCH) * 86_400), True
    for _ in ("milliseconds", "microseconds", "nanoseconds"):
        times[np.abs(times) >= MAX_EPOCH] /= 1000
    return times, False


def _epoch(cell: str) -> float | None:
    number: float | None
    try:
        number = float(cell)
    except ValueError:
        readings = (parse_number(cell, mark) for mark in ".," if cell[-1:].isdigit())
        number = next((reading for reading in readings if reading is not None), None)
    return number if number is not None and abs(number) < MAX_EPOCH * 1e9 else None


def _date(cell: str, order: str) -> datetime | None:
    cell = re.sub(r" ?(UTC|GMT|z)$", "Z", _with_numeric_month(cell))
    if match := _LOCAL_DATE.fullmatch(cell):
        cell = _as_iso(match, order)
    try:
        return datetime.fromisoformat(cell)
    except ValueError:
        return None


def _with_numeric_month(cell: str) -> str:
    """Turn a leading `15 Jan 2026` or `Jan 15, 2026` into `2026-1-15`."""
    for pattern in _NAMED_DATES:
        if (match := pattern.match(cell)) and (month := _MONTHS.get(match["month"].lower())):
            year = f"20{match['year']}"[-4:]
            return f"{year}-{month}-{match['day']}{cell[match.end() :]}"
    return cell


def _as_iso(match: re.Match[str], order: str) -> str:
    first, separator, second, third, hour, minute, seconds, half, zone = match.groups("")
    if len(first) == 4:
        year, month, day = first, second, third
    elif order == "dmy" or separator == ".":
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half.upper() == "PM" else 0)
    year = f"20{year}" if len(year) == 2 else year
    return f"{year}-{month:0>2}-{day:0>2}T{hours:02}:{minute:0>2}{seconds}{zone}"


def _no_time(cells: Sequence[str], lines: Sequence[int], row: int) -> InputError:
    return InputError(f"line {lines[row]}: {quoted(cells[row])} is not a time. {_TIME_FIX}")
