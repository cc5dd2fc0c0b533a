"""Figures and lists as an engineer would say them, alike in reports, charts and pages."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from math import floor, log10

from rootward.model.signals import Family, family
from rootward.model.snapshot import Metric

_SCALES = {
    "seconds": ((1.0, " s"), (1e-3, " ms")),
    "bytes": ((2.0**30, " GiB"), (2.0**20, " MiB"), (2.0**10, " KiB"), (1.0, " B")),
    "ratio": ((0.01, "%"),),
    "per_second": ((1.0, "/s"),),
    "cores": ((1.0, " cores"),),
}
_PLAIN = ((1e9, "G"), (1e6, "M"), (1.0, ""))
# Hebrew, Arabic and the other scripts that run from right to left.
_RTL = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
_RTL_RUN = re.compile(f"{_RTL}(?:[^A-Za-z]*{_RTL})?")


def amount(value: float, signal: str, unit: str) -> str:
    """Such as "45.7 ms"."""
    if not unit and family(signal) is Family.ERRORS and value <= 1:
        unit = "ratio"
    scales = _SCALES.get(unit, _PLAIN)
    scale, suffix = next((s for s in scales if abs(value) >= s[0]), scales[-1])
    return _three_digits(value / scale) + suffix


def metric_amount(value: float, metric: Metric) -> str:
    """A sample of a series outside the presets, in the unit that ends its name."""
    if metric.form == "rate":
        return amount(value, "", "per_second")
    unit = metric.name.rpartition("_")[2]
    is_count = value == round(value) and abs(value) < _PLAIN[-2][0] and unit not in _SCALES
    return f"{value:,.0f}" if is_count else amount(value, "", unit)


def listing(items: Sequence[str], most: int = 3) -> str:
    """Such as "a, b and 5 more"."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def scope_text(scope: Mapping[str, str]) -> str:
    """Such as "cluster=eu-1, env=prod"."""
    return ", ".join(f"{name}={value}" for name, value in sorted(scope.items()))


def clock(moment: datetime, today: datetime) -> str:
    """Such as "14:02 UTC", or on another day "23:58 UTC on Jan 4"."""
    at = moment.astimezone(UTC)
    day = "" if at.date() == today.astimezone(UTC).date() else f" on {at:%b} {at.day}"
    return f"{at:%H:%M} UTC{day}"


def split_at_times(text: str, times: Mapping[str, datetime]) -> list[tuple[str, datetime | None]]:
    """A report's sentence in pieces, each with its instant if it is one of the report's `times`."""
    spellings = "|".join(map(re.escape, sorted(times, key=len, reverse=True)))
    pieces = re.split(f"({spellings})", text) if times else [text]
    return [(piece, times.get(piece)) for piece in pieces if piece]


def duration(span: timedelta) -> str:
    """Such as "45 s", "1 h 12 min" or "3 days"."""
    seconds = max(0, round(span.total_seconds()))
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours >= 48:
        return f"{hours // 24:,} days"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else f"{text[: limit - 1]}…"


def left_to_right(text: str) -> str:
    """Ends each right-to-left run with an invisible mark, or it would reorder figures after it."""
    return _RTL_RUN.sub("\\g<0>\u200e", text)


def _three_digits(value: float) -> str:
    if not 1e-5 < abs(value) < 1e12:
        return f"{value:.3g}"
    text = f"{value:,.{max(2 - floor(log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
