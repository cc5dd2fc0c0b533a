"""Writes PromQL text. The parser is in `syntax`, which is slower to import."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping

from rootward.credentials import REDACTED

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800, "y": 31536000}
_DURATION_PART = re.compile(r"(\d+)(ms|[smhdwy])")


def duration(seconds: float) -> str:
    milliseconds = round(seconds * 1000)
    return f"{milliseconds}ms" if milliseconds % 1000 else f"{milliseconds // 1000}s"


def parse_duration(text: str) -> float | None:
    """The seconds in a duration such as `1h30m`, or None if `text` is not a duration."""
    if not text or _DURATION_PART.sub("", text):
        return None
    return sum(float(count) * _SECONDS[unit] for count, unit in _DURATION_PART.findall(text))


STRING = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)"""
_REGEX_SYNTAX = re.compile(r"[\\.+*?()|\[\]{}^$]")
_PLAIN_METRIC = re.compile(r"(?:[a-zA-Z_:][a-zA-Z0-9_:]*)?")


def string(text: str) -> str:
    """A string literal. Prometheus rejects JSON's surrogate pairs, so the rest stays UTF-8."""
    return json.dumps(text, ensure_ascii=False)


def label(name: str) -> str:
    """A label name, quoted if it is no identifier, as Prometheus 3 allows."""
    return name if name.isascii() and name.isidentifier() else string(name)


def any_of(texts: Iterable[str]) -> str:
    """An RE2 pattern that matches these texts and no other, whatever credentials they had."""
    pattern = "|".join(_REGEX_SYNTAX.sub(r"\\\g<0>", text) for text in sorted(set(texts)))
    return pattern.replace(re.escape(REDACTED), ".+")


def pattern_bytes(text: str) -> int:
    """The most bytes that `text` adds to an `any_of` pattern written as a string literal."""
    return len(string(any_of([text])).encode()) - 1


def covering_pattern(texts: Collection[str], max_bytes: int) -> str:
    """A pattern that matches all `texts`, by prefix if necessary to fit about `max_bytes`."""
    pattern, length = any_of(texts), max(map(len, texts), default=0)
    while length and len(string(pattern).encode()) > max_bytes:
        length = min(length - 1, length * 9 // 10)
        pattern = f"(?:{any_of(text[:length] for text in texts)})(?s:.*)"
    return pattern


def selector(metric: str, *matchers: str) -> str:
    if not _PLAIN_METRIC.fullmatch(metric):
        return selector("", string(metric), *matchers)
    inside = ",".join(filter(None, matchers))
    return f"{metric}{{{inside}}}" if inside else metric


# VictoriaMetrics refuses a query of 16 KiB.
LONGEST_QUERY = 15_000
# The label that holds the key of the operand that produced a series.
UNION_LABEL = "rootward_part"


def union(queries: Mapping[str, str]) -> str:
    """Joins `queries`, whose keys are numbers. `union_key` tells their series apart."""
    # Adding a label costs the server a pass over every point, so a lone query "0" gets none.
    return queries["0"] if list(queries) == ["0"] else " or ".join(map(_tagged, queries.items()))


def unions(queries: Mapping[str, str], rewrite: Callable[[str], str] = str) -> list[str]:
    """Packs `queries` into as few unions as `LONGEST_QUERY` allows after a reader's `rewrite`."""
    packs: list[dict[str, str]] = []
    room = 0
    for key, operand in queries.items():
        length = len(f" or {_tagged((key, rewrite(operand)))}".encode())
        if length > room:
            packs.append({})
            room = LONGEST_QUERY
        packs[-1][key], room = operand, room - length
    return [union(pack) for pack in packs]


def union_key(labels: Mapping[str, str]) -> str:
    """The key of the query in a union that produced the series with these labels."""
    return labels.get(UNION_LABEL, "0")


def _tagged(operand: tuple[str, str]) -> str:
    return f'label_replace({operand[1]}, "{UNION_LABEL}", "{operand[0]}", "", "")'
