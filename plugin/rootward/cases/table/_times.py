"""Parses a column of times, in any common format, into epoch seconds."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from rootward.cases._files import quoted
from rootward.cases.table._numbers import parse_number
from rootward.model import InputError, Values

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
_FIX = "Write times as epoch seconds or like 2026-01-05T14:02:00Z."


def parse_times(cells: Sequence[str], lines: Sequence[int]) -> tuple[Values, bool]:
    """Return epoch seconds, and whether UTC had to be assumed."""
    if _epoch(cells[0]) is not None:
        return _from_numbers(cells, lines)
    day_first, month_first = ([_date(cell, order) for cell in cells] for order in ("dmy", "mdy"))
    dates = min(day_first, month_first, key=lambda reading: reading.count(None))
    if None in dates:
        raise _no_time(cells, lines, dates.index(None))
    if day_first != month_first and None not in day_first and None not in month_first:
        row = next(row for row, date in enumerate(day_first) if date != month_first[row])
        raise InputError(
            f"line {lines[row]}: {quoted(cells[row])} may start with the day or the month. {_FIX}"
        )
    known = [date for date in dates if date]
    seconds = [date.replace(tzinfo=date.tzinfo or UTC).timestamp() for date in known]
    return np.array(seconds), any(date.tzinfo is None for date in known)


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
    return InputError(f"line {lines[row]}: {quoted(cells[row])} is not a time. {_FIX}")
