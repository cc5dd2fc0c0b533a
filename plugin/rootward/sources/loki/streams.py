"""Plans and runs the queries that sample a log.

Each reads one stretch of time from its end, up to a limit of lines. So a quiet log is read whole,
and a busy one for a moment of each stretch, and either way the time that was read is known.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise
from math import log10
from typing import NamedTuple

from rootward.http import HttpError, TooLargeError
from rootward.logs import HISTORY, LogEntry, read_entries
from rootward.model import Service
from rootward.sources.loki.client import (
    LokiClient,
    nanoseconds,
    period,
)
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.discovery.names import first_value
from rootward.sources.prometheus.scope_index import ScopeLabels

# Tried first, and preferred in this order where several name equally many components.
_USUAL_LABELS = (
    *("service_name", "service", "app", "app_kubernetes_io_name", "application"),
    *("k8s_deployment_name", "container", "k8s_container_name", "compose_service", "job", "unit"),
)
_NAMESPACE_LABELS = ("namespace", "k8s_namespace_name", "service_namespace")
_NEVER_A_SERVICE = re.compile(r"__.*|.*(pod|instance|filename|level|stream|_id|_uid)(_name)?")
_LEVELS = ("level", "severity_text", "detected_level")
_EXCEPTION = ("exception_type", "exception_message")
_MOST_TRIED = 8
_MOST_LINES = 2000
_FEWER_LONG_LINES = 200
# In seconds before the end: short near the alert, where the onset must be found.
_BOUNDS = (0, 30, 90, 210, 450, 900, 1800, 2700, 3600, 4800, 6000, HISTORY)
_LOUDEST_CLASS = 2
_VOLUME_SECONDS = 60


@dataclass(frozen=True)
class StreamLabels:
    """`values` has each component's value of `label`. `scope` holds for all their streams."""

    label: str
    values: Mapping[Service, str]
    namespace_label: str | None
    scope: Mapping[str, str]

    def selector(self, services: Collection[Service]) -> str:
        matchers = [_matcher(self.label, (self.values[each] for each in services))]
        if self.namespace_label and all(each.namespace for each in services):
            matchers.append(_matcher(self.namespace_label, (each.namespace for each in services)))
        matchers += [_matcher(name, [value]) for name, value in self.scope.items()]
        return f"{{{', '.join(matchers)}}}"

    def owns(self, service: Service, stream: Mapping[str, str]) -> bool:
        namespace = stream.get(self.namespace_label or "", service.namespace)
        is_there = service.namespace in ("", namespace)
        return is_there and stream.get(self.label) == self.values[service]


class Stretch(NamedTuple):
    """Every entry that these components logged in `span`."""

    query: str
    span: tuple[float, float]
    entries: dict[Service, list[LogEntry]]


def find_labels(
    loki: LokiClient,
    pool: Executor,
    services: Sequence[Service],
    scope: Mapping[str, str],
    end: float,
) -> StreamLabels | None:
    """By the label whose values name the most of `services`. None if no label names any."""
    history = period(end - HISTORY, end)

    def values_of(name: str) -> set[str]:
        try:
            return set(loki.data(f"label/{name}/values", **history))
        except TooLargeError:
            return set()

    names = sorted(name for name in loki.data("labels", **history) if name.isidentifier())
    places = [name for name in _NAMESPACE_LABELS if name in names]
    known = ScopeLabels()
    scopes = {name: v for name in names if (v := scope.get(name) or known.value(name, scope))}
    not_services = {*_NAMESPACE_LABELS, *known.among(names), *scopes}
    others = (name for name in names if name not in not_services)
    ordered = dict.fromkeys([*(name for name in _USUAL_LABELS if name in names), *others])
    tried = [name for name in ordered if not _NEVER_A_SERVICE.fullmatch(name)][:_MOST_TRIED]
    asked = [*tried, *places, *scopes]
    values = dict(zip(asked, pool.map(values_of, asked), strict=True))

    named = {name: _named(services, values[name]) for name in tried}
    label = max(named, key=lambda name: len(named[name]), default=None)
    if not label or not named[label]:
        return None
    namespaces = {service.namespace for service in named[label]}
    return StreamLabels(
        label,
        named[label],
        next((name for name in places if values[name] & namespaces), None),
        {name: value for name, value in scopes.items() if value in values[name]},
    )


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
    except HttpError:  # It reads every line of that minute, which a limit may forbid.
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
    except TooLargeError:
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
            level = first_value(named, _LEVELS).replace("unknown", "")
            # Over OTLP, an exception is beside the line and not in it.
            raised = ": ".join(filter(None, map(named.get, _EXCEPTION)))
            rows = [
                (int(row[0]), f"{row[1]}\n{raised}" if raised and row[1][:1] != "{" else row[1])
                for row in reversed(stream["values"])
            ]
            sources[owner, replica, level] += rows
    for (owner, _, level), rows in sources.items():
        lines = ((at / 1e9, line) for at, line in sorted(rows, key=lambda row: row[0]))
        entries[owner] += read_entries(lines, level)
    return Stretch(query, (min(times) if len(times) >= limit else start, end), entries)


def _named(services: Sequence[Service], values: set[str]) -> dict[Service, str]:
    """A value may be spelled `namespace/name` or `name.service`, or with other punctuation."""
    loose = {_normalized(value.removesuffix(".service")): value for value in sorted(values)}
    found = {}
    for service in services:
        spellings = (f"{service.namespace}/{service.name}", service.name)
        exact = (each for each in spellings if each in values)
        near = (loose.get(_normalized(each)) for each in spellings)
        if value := next(exact, None) or next(filter(None, near), None):
            found[service] = value
    return found


def _normalized(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _matcher(label: str, values: Iterable[str]) -> str:
    first, *others = distinct = set(values)
    if others:
        return f"{label}=~{promql.string(promql.any_of(distinct))}"
    return f"{label}={promql.string(first)}"
