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
    Family.ERRORS: {"error", "errors", "failure", "failures", "failed", "5xx", "timeouts"},
    Family.LATENCY: {"latency", "duration", "rt", "rtt"},
    Family.CPU: {"cpu"},
    Family.MEMORY: {"memory", "mem", "rss", "heap"},
    Family.TRAFFIC: {"traffic", "requests", "throughput", "rps", "qps", "workload"},
    Family.UP: {"up", "availability"},
}
# `requests_in_flight` counts who waits, not who arrives, and `memory_free` is better when high.
_QUALIFIERS = {"flight", "inflight", "active", "pending", "queued", "free", "available", "idle"}


@lru_cache(maxsize=4096)
def family(signal: str) -> Family:
    words = set(re.findall(r"[a-z0-9]+", signal.lower().replace("response_time", "latency")))
    if words & _QUALIFIERS:
        return Family.OTHER
    return next((found for found, known in _WORDS.items() if words & known), Family.OTHER)


@lru_cache(maxsize=4096)
def is_percentile(signal: str) -> bool:
    return re.search(r"(?<![a-z])(p\d+|max|median)(?![a-z])", signal.lower()) is not None
