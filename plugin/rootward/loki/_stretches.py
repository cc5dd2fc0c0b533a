"""Plans and runs the queries that sample a log.

Each reads one stretch of time from its end, up to a limit of lines. So a quiet log is read whole,
and a busy one for a moment of each stretch, and either way the time that was read is known.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import log10
from typing import NamedTuple

from rootward.logs import HISTORY, LogEntry, read_entries
from rootward.loki._client import AnswerTooLargeError, LokiClient, LokiError, nanoseconds, period
from rootward.loki._streams import StreamLabels
from rootward.model import Service

_MOST_LINES = 2000
_FEWER_LONG_LINES = 200
# In seconds before the end: short near the alert, where the onset must be found.
_BOUNDS = (0, 30, 90, 210, 450, 900, 1800, 2700, 3600, 4800, 6000, HISTORY)
_LOUDEST_CLASS = 2
_VOLUME_SECONDS = 60


class Stretch(NamedTuple):
    """Every entry that these components logged in `span`."""

    query: str
    span: tuple[float, float]
    entries: dict[Service, list[LogEntry]]


def spans_before(end: float) -> list[tuple[float, float]]:
    """Recent and old ones take turns, so that the first few already allow a comparison."""
    spans = [(end - far, end - near) for near, far in pairwise(_BOUNDS)]
    half = len(spans) // 2
    return [spans[place] for place in sorted(range(len(spans)), key=lambda place: place % half)]


def by_volume(
    loki: LokiClient, labels: StreamLabels, services: Sequence[Service], end: float
) -> list[list[Service]]:
    """Up to three groups to read together, so that no busy log crowds a quiet one out."""
    count = f"count_over_time({labels.selector(services)}[{_VOLUME_SECONDS}s])"
    query = f"sum by ({labels.label}) ({count})"
    try:
        answer = loki.data("query", query=query, time=nanoseconds(end))
    except LokiError:  # It reads every line of that minute, which a limit may forbid.
        return [list(services)]
    lines = {row["metric"].get(labels.label): float(row["value"][1]) for row in answer["result"]}
    groups = defaultdict(list)
    for service in services:
        # Below 100 lines a minute, below 1,000, and more.
        volume = max(lines.get(labels.values[service], 0), 10)
        groups[min(int(log10(volume)) - 1, _LOUDEST_CLASS)].append(service)
    return list(groups.values())


def read_stretch(
    loki: LokiClient,
    labels: StreamLabels,
    services: Sequence[Service],
    span: tuple[float, float],
    limit: int = _MOST_LINES,
) -> Stretch:
    query, (start, end) = labels.selector(services), span
    try:
        answer = loki.data(
            "query_range", query=query, limit=limit, direction="backward", **period(start, end)
        )
    except AnswerTooLargeError:
        if limit == _FEWER_LONG_LINES:
            raise
        return read_stretch(loki, labels, services, span, _FEWER_LONG_LINES)

    times = [int(row[0]) / 1e9 for stream in answer["result"] for row in stream["values"]]
    entries: dict[Service, list[LogEntry]] = {service: [] for service in services}
    # Loki splits a stream by each line's metadata, such as its level. A stack trace must be whole.
    sources: dict[tuple[Service, str, str], list[tuple[int, str]]] = defaultdict(list)
    for stream in answer["result"]:
        named = stream["stream"]
        if owner := next((each for each in services if labels.owns(each, named)), None):
            replica = named.get("pod") or named.get("k8s_pod_name") or named.get("instance", "")
            level = named.get("level") or named.get("severity_text") or ""
            rows = [(int(row[0]), row[1]) for row in reversed(stream["values"])]
            sources[owner, replica, level] += rows
    for (owner, _, level), rows in sources.items():
        lines = ((at / 1e9, line) for at, line in sorted(rows, key=lambda row: row[0]))
        entries[owner] += read_entries(lines, level)
    return Stretch(query, (min(times) if len(times) >= limit else start, end), entries)
