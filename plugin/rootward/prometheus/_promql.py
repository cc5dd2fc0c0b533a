"""Writes PromQL from text that cannot be trusted."""

import json
import re
from collections.abc import Collection, Iterable, Mapping

STRING = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)"""
# VictoriaMetrics refuses a query of 16 KiB.
LONGEST_QUERY = 15_000
# Tells which part of a union gave a series.
PART = "rootward_part"

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800, "y": 31536000}
_DURATION_PART = re.compile(r"(\d+)(ms|[smhdwy])")
_REGEX_SYNTAX = re.compile(r"[\\.+*?()|\[\]{}^$]")
_PLAIN_METRIC = re.compile(r"(?:[a-zA-Z_:][a-zA-Z0-9_:]*)?")


def string(text: str) -> str:
    """A string literal. Prometheus rejects JSON's surrogate pairs, so the rest stays UTF-8."""
    return json.dumps(text, ensure_ascii=False)


def label(name: str) -> str:
    """Prometheus 3 allows any name, in quotes."""
    return name if name.isascii() and name.isidentifier() else string(name)


def any_of(texts: Iterable[str]) -> str:
    """An RE2 pattern that matches these texts and no other."""
    return "|".join(_REGEX_SYNTAX.sub(r"\\\g<0>", text) for text in sorted(set(texts)))


def room_for(text: str) -> int:
    """The most bytes that this text adds to such a pattern, once that is a string literal."""
    return len(string(any_of([text])).encode()) - 1


def at_least(texts: Collection[str], room: int) -> str:
    """A pattern of about `room` bytes at most, for these texts and as few others as fit."""
    pattern, length = any_of(texts), max(map(len, texts), default=0)
    while length and len(string(pattern).encode()) > room:
        length = min(length - 1, length * 9 // 10)
        pattern = f"(?:{any_of(text[:length] for text in texts)})(?s:.*)"
    return pattern


def selector(metric: str, *matchers: str) -> str:
    if not _PLAIN_METRIC.fullmatch(metric):
        return selector("", string(metric), *matchers)
    inside = ",".join(filter(None, matchers))
    return f"{metric}{{{inside}}}" if inside else metric


def union(parts: Mapping[str, str]) -> str:
    """One query for several, whose keys are numbers. `part_of` tells their series apart."""
    # A label costs the server a pass over every point, so a lone first part goes without.
    return parts["0"] if list(parts) == ["0"] else " or ".join(map(_tagged, parts.items()))


def unions(parts: Mapping[str, str]) -> list[str]:
    """As few queries for these parts as the longest query allows."""
    packs: list[dict[str, str]] = []
    room = 0
    for key, part in parts.items():
        length = len(f" or {_tagged((key, part))}".encode())
        if length > room:
            packs.append({})
            room = LONGEST_QUERY
        packs[-1][key], room = part, room - length
    return [union(pack) for pack in packs]


def part_of(labels: Mapping[str, str]) -> str:
    return labels.get(PART, "0")


def _tagged(part: tuple[str, str]) -> str:
    return f'label_replace({part[1]}, "{PART}", "{part[0]}", "", "")'


def duration(seconds: float) -> str:
    milliseconds = round(seconds * 1000)
    return f"{milliseconds}ms" if milliseconds % 1000 else f"{milliseconds // 1000}s"


def parse_duration(text: str) -> float | None:
    """The seconds in a duration such as `1h30m`, or None if it is none."""
    if not text or _DURATION_PART.sub("", text):
        return None
    return sum(float(count) * _SECONDS[unit] for count, unit in _DURATION_PART.findall(text))
