"""Probes which presets have metrics on a server, and how often those are sampled."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rootward.prometheus import promql
from rootward.prometheus.client import QueryError, Reader
from rootward.prometheus.discovery._bound_sources import BoundSource, bind_sources
from rootward.prometheus.discovery._intervals import DAY, HOUR, Ranges, SampleInterval, measure
from rootward.prometheus.discovery._name_index import NameIndex
from rootward.prometheus.presets import Preset

_PROBE_SECONDS = HOUR / 2
# Prometheus's default, for when there are no samples to measure.
_DEFAULT_INTERVAL = SampleInterval(fastest=60, slowest=60, period=60, since=0)


@dataclass(frozen=True, eq=False)
class Capabilities:
    """What a server offers at `end`. `intervals` holds each preset's sample interval."""

    end: float
    presets: Sequence[Preset]
    name_index: NameIndex
    bound_sources: Sequence[BoundSource]
    intervals: Mapping[str, SampleInterval]
    probed_seconds: float

    @property
    def interval(self) -> SampleInterval:
        """The sample interval of the preset with the highest precedence."""
        return next(
            (self.intervals[bound.preset.name] for bound in self._primary_sources()),
            _DEFAULT_INTERVAL,
        )

    def ranges(self, bound: BoundSource, step: float) -> Ranges:
        return (self.intervals.get(bound.preset.name) or self.interval).ranges(step)

    def start(self, reader: Reader, wanted: float) -> float:
        """`wanted`, or the start of the server's data if later, which allows a finer step."""
        primary, margin = self._primary_sources(), 2 * self.interval.slowest
        since = min((self.intervals[bound.preset.name].since for bound in primary), default=0)
        begins = since - margin
        if begins < max(wanted + 1, self.end - self.probed_seconds):
            return wanted
        # The measured series may be new only because a rollout replaced all the pods.
        window = promql.duration(begins - wanted)
        metrics = sorted(
            {
                promql.selector(selector.metric)
                for bound in primary
                for selector in bound.presence_selectors
            }
        )
        query = " or ".join(f"count(count_over_time({metric}[{window}]))" for metric in metrics)
        return wanted if reader.wait(reader.instant(query, begins)) else begins

    def _primary_sources(self) -> list[BoundSource]:
        sampled = [
            f for f in self.bound_sources if f.source.signals and f.preset.name in self.intervals
        ]
        return [bound for bound in sampled if not bound.preset.supplement] or sampled


def read_names(reader: Reader, end: float) -> NameIndex:
    """The names on the whole server, which all scopes share."""

    def compute() -> NameIndex:
        metrics, labels = reader.metric_names(end - DAY, end), reader.label_names(end - DAY, end)
        stored = reader.wait(metrics)
        try:
            return NameIndex(stored, reader.wait(labels, share=0.25))
        except QueryError:
            return NameIndex(stored, frozenset())

    return reader.rewriting(str).cached(("names", end), compute, size=lambda _: 0)


def probe_capabilities(reader: Reader, presets: Sequence[Preset], end: float) -> Capabilities:
    def compute() -> Capabilities:
        name_index = read_names(reader, end)
        bound_sources = [bound for preset in presets for bound in bind_sources(preset, name_index)]
        intervals, probed_seconds = (
            measure(reader, _presence_metrics(bound_sources), end, _PROBE_SECONDS),
            _PROBE_SECONDS,
        )
        measured = [bound for bound in bound_sources if bound.source.signals]
        primary = _presence_metrics(bound for bound in measured if not bound.preset.supplement)
        primary = primary or _presence_metrics(measured)
        if intervals.keys().isdisjoint(primary):
            # No recent samples: every target may have gone down a while ago.
            older = measure(reader, primary, end, DAY)
            intervals, probed_seconds = intervals | older, DAY if older else probed_seconds
        return Capabilities(end, presets, name_index, bound_sources, intervals, probed_seconds)

    return reader.cached(("capabilities", end), compute, size=lambda _: 0)


def _presence_metrics(bound_sources: Iterable[BoundSource]) -> dict[str, set[str]]:
    """By preset, the metrics on which its sample interval is measured."""
    metrics: dict[str, set[str]] = defaultdict(set)
    for bound in bound_sources:
        name = bound.preset.name
        if bound.source.signals or (bound.source.change and name not in metrics):
            metrics[name].update(selector.metric for selector in bound.presence_selectors)
    return dict(metrics)
