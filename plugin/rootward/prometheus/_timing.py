"""Learns how often a preset's metrics are sampled, and fits steps and rate windows to that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rootward.model import Values
from rootward.prometheus import _promql as promql
from rootward.prometheus._api import Reader, Series
from rootward.prometheus._presets import Preset
from rootward.prometheus._queries import Ranges, Scope

HOUR = 3600.0
DAY = 24 * HOUR


@dataclass(frozen=True)
class Cadence:
    """Seconds between the samples of the fastest and the slowest targets.

    `period` is how often the values change: more than `fastest` where a collector that flushes
    once a minute is scraped four times in it. `since` is the oldest sample seen.
    """

    fastest: float
    slowest: float
    period: float
    since: float

    def ranges(self, step: float) -> Ranges:
        # Scrapes are late by a little, and on a busy machine by a good part of a second.
        slack = max(0.1 * self.slowest, 0.5)
        gauge = 1.5 * self.slowest + slack
        if step < 1.5 * self.fastest and self.period == self.fastest:
            # With a point for every sample, the last two samples lose nothing and smear nothing.
            return Ranges("irate", 2.5 * self.slowest + slack, gauge)
        return Ranges("rate", max(step, self.period, self.slowest) + self.slowest + slack, gauge)

    def usual_history(self) -> float:
        """Two hours; but where that holds too few samples to show what is normal, 288 of them."""
        return 2 * HOUR if self.period <= 60 else 288 * self.period

    def times(self, start: float, end: float, most: int) -> Values:
        """At most `most` steps of a whole number of periods, counted back from `end`."""
        span = max(end - start, self.period)
        step = math.ceil(span / most / self.period) * self.period
        return round(end, 3) - step * np.arange(span // step, -1, -1, dtype=np.float64)


def measure(
    reader: Reader, presets: Sequence[Preset], scope: Scope, end: float, seconds: float
) -> dict[str, Cadence]:
    """The cadence of each preset that has samples in the `seconds` before `end`, by name."""
    picks = [reader.instant(_telling_series(preset, scope, seconds), end) for preset in presets]
    samples = {
        preset.name: reader.instant(_raw_samples(preset, picked, seconds), end)
        for preset, answer in zip(presets, picks, strict=True)
        if (picked := reader.wait(answer))
    }
    cadences = {name: cadence_of(reader.wait(answer)) for name, answer in samples.items()}
    return {name: cadence for name, cadence in cadences.items() if cadence}


def cadence_of(sampled: Sequence[Series]) -> Cadence | None:
    sampled = [series for series in sampled if len(series.times) > 1]
    if not sampled:
        return None
    # A series with only a few samples says little: its one gap may be an outage.
    telling = [series for series in sampled if len(series.times) > 4] or sampled
    gaps = [np.diff(series.times) for series in telling]
    fastest = _rounded(min(float(np.median(gap)) for gap in gaps))
    slowest = _rounded(max(float(np.quantile(gap, 0.8, method="lower")) for gap in gaps))
    changes = max((series.times[1:][np.diff(series.values) != 0] for series in telling), key=len)
    period = max(1, round(_flush_interval(changes) / fastest)) * fastest
    since = min(float(series.times[0]) for series in sampled)
    return Cadence(fastest, max(fastest, slowest), period, since)


def _flush_interval(changes: Values) -> float:
    """The time between changes if they come like clockwork, which sparse traffic does not."""
    gaps = np.diff(changes)
    if len(gaps) < 5:
        return 0.0
    usual = float(np.median(gaps))
    return usual if np.mean(np.abs(gaps - usual) <= 0.1 * usual) >= 0.9 else 0.0


def _rounded(seconds: float) -> float:
    return float(round(seconds)) if seconds > 0.8 else max(round(seconds, 1), 0.1)


def _telling_series(preset: Preset, scope: Scope, seconds: float) -> str:
    """The busiest series, and one from each of the jobs with the fewest samples."""

    def over_time(function: str) -> str:
        parts = (scope.lead(source, function, seconds) for source in preset.sources)
        return " or ".join(dict.fromkeys(parts))

    return (
        f"topk(1, {over_time('changes')})"
        f" or bottomk(3, topk by (job) (1, {over_time('count_over_time')}))"
    )


def _raw_samples(preset: Preset, picked: Sequence[Series], seconds: float) -> str:
    # Range selectors cannot be joined with `or`, so one selector has to cover them all.
    values = {"__name__": [source.lead_metric for source in preset.sources]}
    for label in sorted({label for series in picked for label in series.labels}):
        if label.isascii() and label.isidentifier():
            values.setdefault(label, [series.labels.get(label, "") for series in picked])
    matchers = (f"{label}=~{promql.string(promql.any_of(v))}" for label, v in values.items())
    return f"{promql.selector('', *matchers)}[{promql.duration(seconds)}]"
