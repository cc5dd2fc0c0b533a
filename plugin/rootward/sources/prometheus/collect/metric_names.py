"""What the name and the samples of a metric tell of its type, where no preset knows it."""

import re
from collections.abc import Collection, Iterable

import numpy as np

from rootward.model import Values
from rootward.model.signals import TROUBLE, words_in

# In an exporter, these describe the exporter.
RUNTIME = re.compile(r"(go|process|python|jvm|nodejs|dotnet)[_.]")
# Clocks, settings and the cost of being scraped. A colon marks a recorded series.
_NO_MEASUREMENT = re.compile(
    r"(go_(memstats|gc|sched)|python_gc|promhttp|ALERTS).*|.*(:|scrape|exporter|uptime|timestamp).*"
    r"|.*_(created|bucket|info|hash|(start|boot)_time(_seconds)?)|.*_(settings|variables)_.*"
    # A timer's maximum is one outlier, which it holds for minutes. Its mean is read instead.
    r"|.*_seconds_max"
)
_OF_MONITORING = re.compile(
    r"(prometheus_(tsdb|sd|engine)|alertmanager|grafana|rootward|vm|vmagent|vmalert|thanos|cortex"
    r"|loki|promtail|otelcol)_"
)
_LIMITS = {"max", "maximum", "limit", "capacity"}
_LEVELS = {"current", "curr", "open", "in", "use", "used", "usage", "active", "busy", "connected"}
# A gauge falls about as often as it rises, and a counter only when its process restarts.
_RISES_TO_A_FALL = 5


def is_measurement(name: str) -> bool:
    return bool(name) and not _NO_MEASUREMENT.fullmatch(name)


def is_of_monitoring(name: str) -> bool:
    """Monitoring gets busy during any incident, whatever its job is called."""
    return bool(_OF_MONITORING.match(name))


def family_of(name: str, stored: Collection[str]) -> str:
    """The histogram or summary that a `_sum` or `_count` is part of, or else the name itself."""
    stem = re.sub(r"_(sum|count)$", "", name)
    return stem if f"{stem}_sum" in stored and f"{stem}_count" in stored else name


def likeliest(names: Iterable[str], job: str) -> list[str]:
    """First those that share a word with the job, and among them those that name trouble."""
    own = words_in(job)

    def order(name: str) -> tuple[bool, bool, int, str]:
        words = words_in(name)
        return own.isdisjoint(words), TROUBLE.isdisjoint(words), len(words), name

    return sorted(names, key=order)


def limits_among(gauges: Iterable[str], stored: Iterable[str]) -> dict[str, str]:
    """The gauges whose limit has the same name but for a word, as `open_fds` and `max_fds` do."""
    # Beside a `limit`, a `max` is the most that was seen. The last of a stem wins.
    named = sorted((n for n in stored if words_in(n) & _LIMITS), key=lambda n: ("limit" in n, n))
    limits = {words_in(name) - _LIMITS - {"open"}: name for name in named}
    pairs = ((name, limits.get(words_in(name) - _LEVELS)) for name in sorted(gauges))
    # `lock_time_max` is the most that `lock_time` has been, and no limit.
    return {name: limit for name, limit in pairs if limit and limit != f"{name}_max"}


def as_rate_if_counter(values: Values, step: float, *, is_counter: bool) -> Values | None:
    """The rate of a series whose name does not say that it counts, if its samples do."""
    steps = np.diff(values, prepend=np.nan)
    rises, falls = np.count_nonzero(steps > 0), steps < 0
    is_reset = values[falls] < -steps[falls]
    if is_counter or (is_reset.all() and rises >= _RISES_TO_A_FALL * (len(is_reset) + 1)):
        return np.where(falls, np.nan, steps / step)
    return None
