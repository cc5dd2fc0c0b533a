"""Fits the names of a graph's services into their boxes, so that no two read the same."""

import re
from collections import defaultdict
from collections.abc import Iterable

_MAX_LINE_LENGTH = 15
# How many characters are shown before the first one in which two names differ.
_LEAD_IN = 5


def box_lines(names: Iterable[str]) -> dict[str, list[str]]:
    """Each name on one or two lines."""
    lines = {name: _wrapped(name) for name in names}
    for alike in _clashes(lines):
        for name in alike:
            shared = max(_shared_length(name, other) for other in alike if other != name)
            start = max(shared - _LEAD_IN, _MAX_LINE_LENGTH)
            lines[name] = [lines[name][0], f"…{name[start : start + _MAX_LINE_LENGTH - 2]}…"]
    # Names that differ in several far-apart places can only be numbered.
    for alike in _clashes(lines):
        for number, name in enumerate(sorted(alike), start=1):
            first, last = lines[name]
            lines[name] = [first, f"{last[: _MAX_LINE_LENGTH - 5]}… #{number}"]
    return lines


def _shared_length(a: str, b: str) -> int:
    differing = (at for at, pair in enumerate(zip(a, b, strict=False)) if pair[0] != pair[1])
    return next(differing, min(len(a), len(b)))


def _clashes(lines: dict[str, list[str]]) -> list[list[str]]:
    by_lines = defaultdict(list)
    for name, shown in lines.items():
        by_lines[tuple(shown)].append(name)
    return [names for names in by_lines.values() if len(names) > 1]


def _wrapped(name: str) -> list[str]:
    """A name on one or two lines. A long one loses its middle, since ends tend to differ."""
    if len(name) <= _MAX_LINE_LENGTH:
        return [name]
    if len(name) > 2 * _MAX_LINE_LENGTH:
        return [name[:_MAX_LINE_LENGTH], "…" + name[1 - _MAX_LINE_LENGTH :]]
    joints = (match.end() for match in re.finditer(r"[-_./: ]|[a-z](?=[A-Z])", name))
    cut = max(
        (at for at in joints if len(name) - _MAX_LINE_LENGTH <= at <= _MAX_LINE_LENGTH),
        default=_MAX_LINE_LENGTH,
    )
    return [name[:cut], name[cut:]]
