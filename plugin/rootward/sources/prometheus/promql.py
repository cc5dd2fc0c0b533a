"""Writes PromQL text, and confines a query to a scope. The slower parser is in `syntax`."""

import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass

from rootward.credentials import REDACTED

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400, "w": 604800, "y": 31536000}
_DURATION_PART = re.compile(r"(\d+)(ms|[smhdwy])")

STRING = r"""(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`)"""
_REGEX_SYNTAX = re.compile(r"[\\.+*?()|\[\]{}^$]")
_PLAIN_METRIC = re.compile(r"(?:[a-zA-Z_:][a-zA-Z0-9_:]*)?")

# VictoriaMetrics refuses a query of 16 KiB.
LONGEST_QUERY = 15_000
# The label that holds the key of the operand that produced a series.
UNION_LABEL = "rootward_part"

_NAME = r"[a-zA-Z_:][\w:]*"
_BRACES = rf"""\{{(?:{STRING}|[^}}"'`])*\}}"""
_CLAUSES = "by|without|on|ignoring|group_left|group_right"
# The last five are MetricsQL's.
_WORDS = "and|or|unless|atan2|bool|offset|inf|nan|default|if|ifnot|limit|keep_metric_names"
_SHIFT = r"\s*(?:offset\b\s*-?\s*\d[\w.]*|@\s*(?:[\d.]+|(?:start|end)\(\)))"
_TOKEN = re.compile(
    rf"""{STRING} | \#[^\n]* | \[[^\]]*\] | \.?\d[\w.]*
    | (?:{_CLAUSES})\s*\((?:{STRING}|[^)"'`])*\)
    | (?:{_WORDS}|{_CLAUSES})(?![\w:])
    | {_NAME}(?=\s+(?:by|without)\s*\()
    | (?P<open>(?P<function>{_NAME})?\s*\() | (?P<close>\))
    | (?P<selector>(?=[a-z_:{{])(?P<metric>{_NAME})?(?:\s*(?P<braces>{_BRACES}))?)
      (?P<range>\s*\[[^\]:]*\])? (?P<shift>(?:{_SHIFT})*)
    | .""",
    re.VERBOSE | re.ASCII | re.DOTALL | re.IGNORECASE,
)
_BRANCH = re.compile(rf"({STRING})|\s+or\s+")
# These read more of a selector than its values, so it must stay their direct argument.
_READING_SELECTORS = ("timestamp", "absent")


def duration(seconds: float) -> str:
    milliseconds = round(seconds * 1000)
    return f"{milliseconds}ms" if milliseconds % 1000 else f"{milliseconds // 1000}s"


def parse_duration(text: str) -> float | None:
    """The seconds in a duration such as `1h30m`, or None if `text` is not a duration."""
    if not text or _DURATION_PART.sub("", text):
        return None
    return sum(float(count) * _SECONDS[unit] for count, unit in _DURATION_PART.findall(text))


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


def matcher(name: str, pattern: str) -> str:
    return f"{label(name)}=~{string(pattern)}"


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


def sample_counts(selectors: Iterable[str], seconds: float) -> str:
    """A query for each of their series that has a sample in the last `seconds`."""
    window = duration(seconds)
    return " or ".join(f"count_over_time({each}[{window}])" for each in dict.fromkeys(selectors))


def aggregate(operator: str, by: Iterable[str], query: str) -> str:
    return f"{operator} by ({', '.join(map(label, dict.fromkeys(by)))}) ({query})"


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


@dataclass
class _OpenCall:
    """An open parenthesis. `start` is its place among the pieces written so far."""

    start: int
    function: str
    reads_selector: bool = False


@dataclass(frozen=True)
class Rewrite:
    """Adds `matchers` to every selector, and averages the series that differ only in `replicas`.

    Averaging, unlike picking one replica, bridges each one's gaps, and works on native histograms.
    """

    matchers: str = ""
    replicas: tuple[str, ...] = ()

    def __call__(self, query: str) -> str:
        if not (self.matchers or self.replicas):
            return query
        # Aggregating drops the metric's name, which such a query needs.
        replicas = () if "__name__" in query else self.replicas
        merged = f"avg without ({', '.join(replicas)}) ({{}})".format if replicas else str
        pieces: list[str] = []
        calls: list[_OpenCall] = []
        for token in _TOKEN.finditer(query):
            text = token[0]
            if token["open"]:
                calls.append(_OpenCall(len(pieces), token["function"] or ""))
            elif token["selector"]:
                text = self._selector(token) + (token["range"] or "") + token["shift"]
                if calls and (token["range"] or calls[-1].function in _READING_SELECTORS):
                    calls[-1].reads_selector = True
                elif not token["range"]:
                    text = merged(text)
            pieces.append(text)
            if token["close"] and calls and (call := calls.pop()).reads_selector:
                pieces[call.start :] = [merged("".join(pieces[call.start :]))]
        return "".join(pieces)

    def _selector(self, token: re.Match[str]) -> str:
        if not self.matchers:
            return token["selector"]
        own = (token["braces"] or "{}")[1:-1].strip().removesuffix(",")
        # MetricsQL has alternatives within a selector.
        own = _BRANCH.sub(lambda found: found[1] or f",{self.matchers} or ", own)
        return selector(token["metric"] or "", own, self.matchers)
