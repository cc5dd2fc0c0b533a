"""Measures how often a preset's metrics are sampled, and fits steps and ranges to that."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rootward.model import Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Pending, Reader
from rootward.sources.prometheus.client.responses import Axis, Series
from rootward.sources.prometheus.client.session import QueryError

HOUR = 3600.0
DAY = 24 * HOUR
# The share of the time left that one query of the discovery may take.
PROBE_SHARE = 0.4


class Ranges(NamedTuple):
    """The rate function, and the ranges in seconds for counters and gauges, at one step."""

    step: float
    rate_function: str
    counter: float
    gauge: float


@dataclass(frozen=True)
class SampleInterval:
    """Seconds between the samples of the fastest and the slowest targets.

    `period` is how often the values change: more than `fastest` where a collector that flushes
    once a minute is scraped four times in it. `since` is the oldest sample seen.
    """

    fastest: float
    slowest: float
    period: float
    since: float

    def ranges(self, step: float) -> Ranges:
        # Allows for scrape jitter, which on a busy machine is a good part of a second.
        slack = max(0.1 * self.slowest, 0.5)
        gauge = 1.5 * self.slowest + slack
        if step < 1.5 * self.fastest and self.period == self.fastest:
            # With a point for every sample, `irate` skips no sample and does not smooth.
            return Ranges(step, "irate", 2.5 * self.slowest + slack, gauge)
        return Ranges(
            step, "rate", max(step, self.period, self.slowest) + self.slowest + slack, gauge
        )

    def step(self, at_least: float) -> float:
        """The smallest whole number of periods that is `at_least` seconds long."""
        return math.ceil(round(at_least / self.period, 6)) * self.period

    def axis(self, start: float, end: float, most: int) -> Axis:
        """At most `most` steps, counted back from `end`."""
        span = max(round(end - start, 3), self.period)
        step = self.step(span / most)
        return Axis(round(end, 3), step, int(span // step) + 1)


def measure(
    reader: Reader, metrics: Mapping[str, Collection[str]], end: float, seconds: float
) -> dict[str, SampleInterval]:
    """The interval of each group of `metrics` that has samples in the `seconds` before `end`."""
    if not metrics:
        return {}
    queries = zip(
        *(_representative_series(group, seconds) for group in metrics.values()), strict=True
    )
    pending = [reader.instant(" or ".join(dict.fromkeys(each)), end) for each in queries]
    picked = [series for each in pending for series in reader.wait(each, PROBE_SHARE)]
    if not picked:
        return {}
    names = {name for group in metrics.values() for name in group}
    sampled = _raw_samples(reader, names, _matchers_for(picked), end, seconds)
    intervals = {
        key: _interval_of([each for name in group for each in sampled.get(name, ())])
        for key, group in metrics.items()
    }
    return {key: interval for key, interval in intervals.items() if interval}


def _interval_of(sampled: Sequence[Series]) -> SampleInterval | None:
    sampled = [series for series in sampled if len(series.times) > 1]
    if not sampled:
        return None
    # A series with only a few samples says little: its one gap may be an outage.
    representative = [series for series in sampled if len(series.times) > 4] or sampled
    gaps = [np.diff(series.times) for series in representative]
    fastest = _rounded(min(float(np.median(gap)) for gap in gaps))
    slowest = _rounded(max(float(np.quantile(gap, 0.8, method="lower")) for gap in gaps))
    changes = max(
        (series.times[1:][np.diff(series.values) != 0] for series in representative), key=len
    )
    period = max(1, round(_flush_interval(changes) / fastest)) * fastest
    since = min(float(series.times[0]) for series in sampled)
    return SampleInterval(fastest, max(fastest, slowest), period, since)


def _flush_interval(changes: Values) -> float:
    """The time between value changes if that is regular, else 0, as with sparse traffic."""
    gaps = np.diff(changes)
    if len(gaps) < 5:
        return 0.0
    median = float(np.median(gaps))
    return median if np.mean(np.abs(gaps - median) <= 0.1 * median) >= 0.9 else 0.0


def _rounded(seconds: float) -> float:
    return float(round(seconds)) if seconds > 0.8 else max(round(seconds, 1), 0.1)


def _representative_series(metrics: Collection[str], seconds: float) -> tuple[str, str]:
    """Queries for the busiest series, and for one from each of the jobs with the fewest samples."""

    def over_time(function: str) -> str:
        window = promql.duration(seconds)
        return " or ".join(f"{function}({promql.selector(m)}[{window}])" for m in sorted(metrics))

    return (
        f"topk(1, {over_time('changes')})",
        f"bottomk(3, topk by (job) (1, {over_time('count_over_time')}))",
    )


def _matchers_for(picked: Sequence[Series]) -> list[str]:
    """Matchers that all these series meet, and few others."""
    labels = sorted({label for series in picked for label in series.labels} - {"__name__"})
    room = promql.LONGEST_QUERY // 2 // (len(labels) + 1)
    patterns = {
        label: promql.covering_pattern({series.labels.get(label, "") for series in picked}, room)
        for label in labels
    }
    return [promql.matcher(name, text) for name, text in patterns.items()]


def _raw_samples(
    reader: Reader, metrics: Collection[str], matchers: Sequence[str], end: float, seconds: float
) -> dict[str, list[Series]]:
    """By metric, the samples of its series that meet `matchers`."""

    def request(metric: str, *more: str) -> Pending[list[Series]]:
        selector = promql.selector(metric, *more, *matchers)
        return reader.instant(f"{selector}[{promql.duration(seconds)}]", end)

    # Range selectors cannot be joined with `or`, so one selector has to cover all the metrics.
    if len(metrics) > 1:
        try:
            names = promql.matcher("__name__", promql.any_of(metrics))
            found = reader.wait(request("", names), PROBE_SHARE)
            return {m: [s for s in found if s.labels.get("__name__") == m] for m in metrics}
        except QueryError as error:
            # Google and Azure refuse a pattern for the name.
            if not error.rejected:
                raise
    pending = {metric: request(metric) for metric in sorted(metrics)}
    return {metric: reader.wait(each, PROBE_SHARE) for metric, each in pending.items()}
