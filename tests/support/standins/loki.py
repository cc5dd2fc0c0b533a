"""A stand-in for the part of Loki's query API that Rootward uses, with Loki's default limits."""

import json
import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from typing import NamedTuple

from tests.support.standins.server import Json, Reply, StandIn, StandInRequest

_SECOND = 10**9
_MOST_SERIES = 500
_LONGEST_RANGE = 721 * 3600 * _SECOND
_MATCHER = re.compile(r'\s*([A-Za-z_]\w*)\s*(=~|!~|!=|=)\s*("(?:[^"\\]|\\.)*")\s*(?:,|$)')
_COUNT = re.compile(r"sum by ?\((\w+)\) ?\(count_over_time\((\{.*\})\[(\d+)([sm])\]\)\)")
_NAMES_A_SERVICE = ("service", "app", "application", "name", "container", "component", "job")

_Labels = Mapping[str, str]


class _StoredLine(NamedTuple):
    at: int
    labels: _Labels
    text: str


class _BadQueryError(Exception):
    pass


class LokiStandIn(StandIn):
    """Knows stream selectors, and one form of `count_over_time`. It refuses other LogQL.

    With a `tenant`, it asks for the header X-Scope-OrgID. It checks no token, as Loki does not.
    """

    product = "Loki"

    def __init__(self, tenant: str | None = None) -> None:
        super().__init__()
        self.tenant, self.most_lines = tenant, 5000
        self._lines: list[_StoredLine] = []

    def push(self, labels: _Labels, at: float, line: str) -> None:
        """Store a line. As in Loki, its stream gets a `service_name` if it has none."""
        name = next((labels[key] for key in _NAMES_A_SERVICE if key in labels), "unknown_service")
        with self._lock:
            stream = {"service_name": name, **labels}
            self._lines.append(_StoredLine(round(at * 1e6) * 1000, stream, line))

    def _answer(self, request: StandInRequest) -> Reply:
        tenant = request.headers.get("x-scope-orgid")
        if self.tenant and not tenant:
            return Reply("no org id", 401)
        lines = self._lines if self.tenant in (None, tenant) else []
        given = {key: values[0] for key, values in request.query.items()}
        try:
            match request.path.removeprefix("/loki/api/v1/").split("/"):
                case ["labels"]:
                    return _names({key for line in _within(lines, given) for key in line.labels})
                case ["label", name, "values"]:
                    return _names({line.labels.get(name, "") for line in _within(lines, given)})
                case ["query_range"]:
                    return self._streams(lines, given)
                case ["query"]:
                    return _counts(lines, given)
        except (_BadQueryError, ValueError, re.error) as error:
            return Reply(str(error), 400)
        return Reply("404 page not found", 404)

    def _streams(self, lines: list[_StoredLine], given: _Labels) -> Reply:
        selects, limit = _selector(given.get("query", "")), int(given.get("limit", 100))
        if limit > self.most_lines:
            raise _BadQueryError(
                "max entries limit per query exceeded, limit > max_entries_limit_per_query"
                f" ({limit} > {self.most_lines})"
            )
        found = sorted(_within(lines, given, hours=1), key=lambda line: line.at)
        found = [line for line in found if selects(line.labels)]
        if given.get("direction", "backward").lower() == "backward":
            found.reverse()
        streams = defaultdict(list)
        for line in found[:limit]:
            streams[tuple(sorted(line.labels.items()))].append([str(line.at), line.text])
        result = [{"stream": dict(labels), "values": rows} for labels, rows in streams.items()]
        return _result("streams", result)


def _counts(lines: list[_StoredLine], given: _Labels) -> Reply:
    if not (parts := _COUNT.fullmatch(given.get("query", ""))):
        raise _BadQueryError("parse error: the stand-in knows no such instant query")
    label, selects, end = parts[1], _selector(parts[2]), _time(given.get("time"), time.time_ns())
    start = end - int(parts[3]) * _SECOND * (60 if parts[4] == "m" else 1)
    found = (line for line in lines if start < line.at <= end and selects(line.labels))
    counts = Counter(line.labels.get(label, "") for line in found)
    if len(counts) > _MOST_SERIES:
        raise _BadQueryError(f"maximum of series ({_MOST_SERIES}) reached for a single query")
    rows = [{"metric": {label: v}, "value": [end / _SECOND, str(n)]} for v, n in counts.items()]
    return _result("vector", rows)


def _within(lines: list[_StoredLine], given: _Labels, hours: int = 6) -> Iterator[_StoredLine]:
    end = _time(given.get("end"), time.time_ns())
    start = _time(given.get("start"), end - hours * 3600 * _SECOND)
    if end < start:
        raise _BadQueryError("end timestamp must not be before or equal to start time")
    if end - start > _LONGEST_RANGE:
        raise _BadQueryError("the query time range exceeds the limit")
    return (line for line in lines if start <= line.at < end)


def _time(text: str | None, default: int) -> int:
    if not text:
        return default
    if text.isdecimal():
        return int(text) * (_SECOND if len(text) <= 10 else 1)
    seconds = datetime.fromisoformat(text).timestamp() if "T" in text else float(text)
    return round(seconds * _SECOND)


def _selector(query: str) -> Callable[[_Labels], bool]:
    inside = re.fullmatch(r"\s*\{(.+)\}\s*", query)
    if not inside or _MATCHER.sub("", inside[1]):
        raise _BadQueryError("parse error: the stand-in knows only stream selectors")
    matchers = []
    for name, operator, quoted in _MATCHER.findall(inside[1]):
        value = json.loads(quoted)
        pattern = re.compile(value if "~" in operator else re.escape(value))
        matchers.append((name, pattern, operator.startswith("=")))
    if not any(wanted and not pattern.fullmatch("") for _, pattern, wanted in matchers):
        raise _BadQueryError(
            "parse error: queries require at least one regexp or equality matcher"
            " that does not have an empty-compatible value"
        )
    return lambda labels: all(
        bool(pattern.fullmatch(labels.get(name, ""))) == wanted
        for name, pattern, wanted in matchers
    )


def _names(names: set[str]) -> Reply:
    """Loki leaves out `data` when there is none."""
    return Reply({"status": "success"} | ({"data": sorted(names - {""})} if names - {""} else {}))


def _result(kind: str, result: list[Json]) -> Reply:
    return Reply({"status": "success", "data": {"resultType": kind, "result": result, "stats": {}}})
