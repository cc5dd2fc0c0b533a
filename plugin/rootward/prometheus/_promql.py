"""Writes PromQL from text that cannot be trusted."""

import json
import re
from collections.abc import Iterable

STRING = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)"""

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800, "y": 31536000}
_DURATION_PART = re.compile(r"(\d+)(ms|[smhdwy])")
_REGEX_SYNTAX = re.compile(r"[\\.+*?()|\[\]{}^$]")


def string(text: str) -> str:
    """A string literal. Prometheus rejects JSON's surrogate pairs, so the rest stays UTF-8."""
    return json.dumps(text, ensure_ascii=False)


def any_of(texts: Iterable[str]) -> str:
    """An RE2 pattern that matches these texts and no other."""
    return "|".join(_REGEX_SYNTAX.sub(r"\\\g<0>", text) for text in sorted(set(texts)))


def selector(metric: str, *matchers: str) -> str:
    inside = ",".join(filter(None, matchers))
    return f"{metric}{{{inside}}}" if inside else metric


def duration(seconds: float) -> str:
    milliseconds = round(seconds * 1000)
    return f"{milliseconds}ms" if milliseconds % 1000 else f"{milliseconds // 1000}s"


def parse_duration(text: str) -> float | None:
    """The seconds in a duration such as `1h30m`, or None if it is none."""
    if not text or _DURATION_PART.sub("", text):
        return None
    return sum(float(count) * _SECONDS[unit] for count, unit in _DURATION_PART.findall(text))


def longest_range(expression: str) -> float:
    """The seconds in the longest `[range]` of an expression; 0 if it has none."""
    ranges = re.findall(r"\[\s*(\w+)\s*[\]:]", re.sub(STRING, "", expression))
    return max((parse_duration(text) or 0.0 for text in ranges), default=0.0)
