"""What a signal's name says about its meaning."""

import re
from enum import StrEnum
from functools import lru_cache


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


def _in_words(signal: str) -> str:
    """Such as "error rate" for `error_rate`, `error.rate` and `errorRate`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z0-9])(?=[A-Z][a-z])", " ", signal)
    return " ".join(re.findall(r"[a-z0-9]+", spaced.lower()))
