"""What a signal means, and a guess at that from its name where no preset declares it.

The guess serves the columns of case files, and the series behind alert rules.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from typing import Literal


class Role(StrEnum):
    """What a signal says of its component. Trouble spreads from role to role."""

    LATENCY = "latency"
    ERRORS = "errors"
    TRAFFIC = "traffic"
    AVAILABILITY = "availability"
    SATURATION = "saturation"
    BACKLOG = "backlog"
    OTHER = "other"


@dataclass(frozen=True)
class Signal:
    """The meaning of all series of one name."""

    role: Role
    # How sentences name it, such as "p95 latency".
    label: str
    # `seconds`, `ratio`, `per_second`, `cores`, `bytes` or `count`; empty when unknown.
    unit: str = ""
    # Which values are a sign of trouble. A signal that is `never` bad only informs a check.
    bad: Literal["high", "low", "either", "never"] = "high"
    # The most that it can reach, where that is the same for all components.
    limit: float | None = None
    # A change of about this size, in its unit, means nothing, however steady the series was.
    noise: float = 0.0
    # What is broken when it is anomalous, such as `cpu` or `lock`.
    mechanism: str | None = None
    # Percentiles, unlike means, do not add up along calls.
    is_percentile: bool = False
    # Whether it is about the requests that the component makes, not those that it serves.
    is_outbound: bool = False
    # Whether it is a mean over so many requests that it shows a change late, and for long after.
    is_trailing: bool = False
    # For a state, what follows the component's name while it lasts, such as "is crash-looping".
    condition: str = ""
    # Whether all but the unit is a guess from the name.
    is_guessed: bool = False


class Family(StrEnum):
    """Signals that mean the same, such as `latency` and `duration_p99`."""

    ERRORS = "errors"
    LATENCY = "latency"
    CPU = "cpu"
    MEMORY = "memory"
    TRAFFIC = "traffic"
    UP = "up"
    OTHER = "other"


# In order of precedence: `request_errors` is errors, and `request_duration` is latency.
_WORDS = {
    Family.ERRORS: {
        *("error", "errors", "err", "errs", "fail", "failure", "failures", "failed"),
        *("5xx", "timeout", "timeouts"),
    },
    Family.LATENCY: {"latency", "lat", "duration", "rt", "rtt"},
    Family.CPU: {"cpu"},
    Family.MEMORY: {"memory", "mem", "rss", "heap"},
    Family.TRAFFIC: {"traffic", "requests", "reqs", "throughput", "rps", "qps", "tps", "workload"},
    Family.UP: {"up", "availability"},
}
# `requests_in_flight` counts who waits, not who arrives, and `memory_free` is better when high.
_QUALIFIERS = {"flight", "inflight", "active", "pending", "queued", "free", "available", "idle"}
# `gc_duration` and `disk_throughput` are not about requests.
_PARTS = {"gc", "disk"}
# Meanings that no single word carries. A bare percentile is by custom one of latency.
_PHRASES = {
    r"\b(response|resp|request|req) time\b|^p\d+( ms| us| seconds)?$": "latency",
    r"\b(request|req|call) (rate|count|total|per)\b": "traffic",
}
# Words for what is never wanted, or is wanted in small numbers only.
FAILURE = frozenset(
    {
        *_WORDS[Family.ERRORS],
        *("exception", "exceptions", "rejected", "refused", "denied", "aborted", "dropped"),
        *("rollback", "rollbacks", "dead", "invalid"),
    }
)
TROUBLE = FAILURE | {
    *("evicted", "evictions", "throttled", "overflow", "retries", "slow", "stalled"),
    *("lock", "locks", "deadlocks", "blocked", "wait", "waits", "waiting"),
    *("pending", "queued", "backlog", "lag"),
}
HARM = (Role.LATENCY, Role.ERRORS)
# Alerts with these roles tell of work that does not get done: a backlog, a lag, an age, a count.
UNDONE_WORK = (Role.BACKLOG, Role.OTHER)
# Words for what a component calls or watches.
DEPENDENCY = frozenset(
    {
        *("client", "outbound", "outgoing", "upstream", "upstreams", "downstream", "pool"),
        *("backend", "backends", "dependency", "target", "targets", "endpoints", "probe"),
        *("db", "database", "sql", "query", "queries", "cache", "redis", "broker"),
    }
)
_OUTBOUND = {"client", "outbound", "outgoing", "egress", "upstream"}
_ROLES = {
    Family.ERRORS: Role.ERRORS,
    Family.LATENCY: Role.LATENCY,
    Family.CPU: Role.SATURATION,
    Family.MEMORY: Role.SATURATION,
    Family.TRAFFIC: Role.TRAFFIC,
    Family.UP: Role.AVAILABILITY,
    Family.OTHER: Role.OTHER,
}
_SPOKEN = {
    "cpu": "CPU",
    "errors": "error rate",
    "throttled": "throttling",
    "up": "share of live targets",
}
_PLAIN_WORDS = {
    "filesystem avail": "free disk space",
    "filesystem free": "free disk space",
    "filesystem files free": "free inodes",
    "pg stat activity": "connection count",
    "process start time changes": "restart count",
    "rabbitmq queue messages ready": "queue backlog",
    "avail": "available",
    "cpu": "CPU",
    "fds": "file descriptors",
    "mem": "memory",
    "pg": "PostgreSQL",
}
_JARGON = re.compile(rf"(?<!\S)({'|'.join(_PLAIN_WORDS)})(?!\S)")


@lru_cache(maxsize=4096)
def classify(name: str) -> Signal:
    kind = family(name)
    if kind is Family.LATENCY and _OUTBOUND & set(_in_words(name).split()):
        return Signal(_ROLES[kind], spoken(name), bad="never", is_outbound=True, is_guessed=True)
    return Signal(
        role=_ROLES[kind],
        label=spoken(name),
        bad="low" if kind is Family.UP else "either" if kind is Family.OTHER else "high",
        mechanism=kind.value if kind in (Family.CPU, Family.MEMORY) else None,
        is_percentile=is_percentile(name),
        is_guessed=True,
    )


def with_units(signals: Mapping[str, Signal], units: Mapping[str, str]) -> dict[str, Signal]:
    """The signals, with these units where they have none. Other names get a guessed meaning."""
    known = {name: signals.get(name) or classify(name) for name in units}
    return {**signals, **{n: replace(s, unit=s.unit or units[n]) for n, s in known.items()}}


@lru_cache(maxsize=4096)
def family(signal: str) -> Family:
    text = _in_words(signal)
    words = {*text.split(), *(word for key, word in _PHRASES.items() if re.search(key, text))}
    if words & (_QUALIFIERS | _PARTS):
        return Family.OTHER
    return next((found for found, known in _WORDS.items() if words & known), Family.OTHER)


@lru_cache(maxsize=4096)
def is_percentile(signal: str) -> bool:
    return re.search(r"(?<![a-z])(p\d+|max|median)(?![a-z])", _in_words(signal)) is not None


def names_successes(signal: str) -> bool:
    return re.search("success|availability", signal, re.IGNORECASE) is not None


def subject_words(metric: str) -> frozenset[str]:
    """The words of a metric's name after the first, which is that of the program itself."""
    return words_in(metric.partition("_")[2])


def names_counter(signal: str) -> bool:
    return re.search(r"(_total|Total|[cC]ounter)$", signal) is not None


def spoken(signal: str) -> str:
    """Such as "p95 latency" for `latency_p95`. Other names are only split into words."""
    # A rule's series may be one route or quantile, so it must not pass for the preset's.
    if (own := signal.removesuffix("_alerted")) and own != signal:
        return f"alerted {spoken(own)}"
    if family(signal) is Family.OTHER:
        return plain_words(signal)
    words = sorted(signal.split("_"), key=lambda word: not is_percentile(word))
    return " ".join(_SPOKEN.get(word, word) for word in words)


def plain_words(metric: str) -> str:
    """Such as "node free disk space" for `node_filesystem_avail`."""
    text = " ".join(filter(None, metric.removesuffix("_total").split("_"))) or metric
    return _JARGON.sub(lambda found: _PLAIN_WORDS[found[0]], text)


def words_in(name: str) -> frozenset[str]:
    return frozenset(_in_words(name).split())


def _in_words(signal: str) -> str:
    """Such as "error rate" for `error_rate`, `error.rate` and `errorRate`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z0-9])(?=[A-Z][a-z])", " ", signal)
    return " ".join(re.findall(r"[a-z0-9]+", spaced.lower()))
