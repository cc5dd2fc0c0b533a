"""Probes which presets have metrics on a server, and how often those are sampled."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rootward.model import Gap, GapKind
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.discovery.intervals import (
    DAY,
    HOUR,
    PROBE_SHARE,
    Ranges,
    SampleInterval,
    measure,
)
from rootward.sources.prometheus.discovery.names import POD_SUFFIX, NameIndex, NameLabel, spellings
from rootward.sources.prometheus.discovery.sources import BoundSource, bind_sources
from rootward.sources.prometheus.presets.schema import Preset, selectors_in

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
    gaps: Sequence[Gap] = ()

    @property
    def interval(self) -> SampleInterval:
        """The sample interval of the preset with the highest precedence."""
        return next(
            (self.intervals[bound.preset.name] for bound in self._primary_sources()),
            _DEFAULT_INTERVAL,
        )

    def holds_for(self, names: NameIndex) -> bool:
        """Whether these later names have no new metric that a preset would read."""
        born = names.metrics - self.name_index.metrics
        return not born or born.isdisjoint(_sought(self.presets))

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
        metrics = sorted({each.metric for bound in primary for each in bound.presence_selectors})
        query = " or ".join(_count(metric, begins - wanted) for metric in metrics)
        try:
            return wanted if reader.wait(reader.instant(query, begins), PROBE_SHARE) else begins
        except QueryError:
            return wanted

    def _primary_sources(self) -> list[BoundSource]:
        sampled = [
            f for f in self.bound_sources if f.source.signals and f.preset.name in self.intervals
        ]
        return [bound for bound in sampled if not bound.preset.supplement] or sampled


def probe_capabilities(reader: Reader, presets: Sequence[Preset], end: float) -> Capabilities:
    def compute() -> Capabilities:
        name_index = read_names(reader, presets, end)
        gaps = list(name_index.gaps)
        try:
            monitors = _monitors(reader, name_index, end)
        except QueryError as error:
            monitors = []
            gaps.append(Gap(GapKind.FAILED, f"Could not read which pods each job scrapes. {error}"))
        bound_sources = [b for each in presets for b in bind_sources(each, name_index, monitors)]
        try:
            intervals, seconds = _intervals(reader, bound_sources, end)
        except QueryError as error:
            intervals, seconds = {}, _PROBE_SECONDS
            assumed = f"{_DEFAULT_INTERVAL.period:g} s"
            text = f"Could not measure the scrape interval, so {assumed} is assumed. {error}"
            gaps.append(Gap(GapKind.FAILED, text))
        return Capabilities(end, presets, name_index, bound_sources, intervals, seconds, gaps)

    return reader.cached(("capabilities", end), compute, size=lambda _: 0)


def read_names(reader: Reader, presets: Sequence[Preset], end: float) -> NameIndex:
    """The names on the server, or those that the presets need if it does not list them."""
    reader = reader.rewriting(str)  # All scopes share the names.

    def compute() -> NameIndex:
        listed, labels = reader.metric_names(end - DAY, end), reader.label_names(end - DAY, end)
        gaps = []
        try:
            metrics = reader.wait(listed, share=0.6)
        except QueryError as error:
            if not (metrics := _probed_metrics(reader, presets, end)):
                raise
            text = f"Could not list the metrics, so only those of the presets were sought. {error}"
            gaps.append(Gap(GapKind.FAILED, text))
        try:
            return NameIndex(metrics, reader.wait(labels, share=0.25), gaps)
        except QueryError:
            return NameIndex(metrics, frozenset(), gaps)

    return reader.cached(("names", end), compute, size=lambda _: 0)


def _monitors(reader: Reader, name_index: NameIndex, end: float) -> list[str]:
    """The jobs that are named after no workload: a PodMonitor's, or one that scrapes many."""
    if not ("pod" in name_index.labels and "up" in name_index.metrics):
        return []
    pod = NameLabel("pod", (), (), "pod", POD_SUFFIX)
    seen = pod.relabelled(promql.sample_counts(['up{pod!="",job!=""}'], _PROBE_SECONDS))
    answer = reader.labels(promql.aggregate("count", ["job", pod.key], seen), end)
    scraped = defaultdict(list)
    for labels in reader.wait(answer, PROBE_SHARE):
        scraped[labels.get("job", "")].append(labels.get(pod.key, ""))
    return sorted(
        job
        for job, workloads in scraped.items()
        if "/" in job or (workloads[1:] and not any(job in each for each in workloads))
    )


def _probed_metrics(reader: Reader, presets: Sequence[Preset], end: float) -> frozenset[str]:
    """The presets' metrics that have recent samples. Empty if any query for them fails."""
    names = {str(key): name for key, name in enumerate(sorted(_sought(presets)), start=1)}
    queries = {key: _count(name, HOUR) for key, name in names.items()}
    try:
        # One at a time, since the server may be failing under its load.
        found = [
            promql.union_key(labels)
            for query in promql.unions(queries)
            for labels in reader.wait(reader.labels(query, end))
        ]
    except QueryError:
        return frozenset()
    return frozenset(names[key] for key in found if key in names)


def _count(metric: str, seconds: float) -> str:
    return f"count({promql.sample_counts([promql.selector(metric)], seconds)})"


def _sought(presets: Sequence[Preset]) -> set[str]:
    names = {"ALERTS"}
    for preset in presets:
        names.update(each.metric for fact in preset.facts for each in selectors_in(fact.metric))
        for source in preset.sources:
            names.update(
                name for metric in source.metrics for name in spellings(metric, otlp=source.otlp)
            )
    # A native histogram has no such ending.
    return names | {name.removesuffix("_count") for name in names}


def _intervals(
    reader: Reader, bound_sources: Sequence[BoundSource], end: float
) -> tuple[dict[str, SampleInterval], float]:
    """Each preset's sample interval, and how many seconds had to be searched for samples."""
    intervals = measure(reader, _presence_metrics(bound_sources), end, _PROBE_SECONDS)
    measured = [bound for bound in bound_sources if bound.source.signals]
    primary = _presence_metrics(bound for bound in measured if not bound.preset.supplement)
    primary = primary or _presence_metrics(measured)
    # No recent samples: every target may have gone down a while ago.
    if intervals.keys().isdisjoint(primary) and (older := measure(reader, primary, end, DAY)):
        return intervals | older, DAY
    return intervals, _PROBE_SECONDS


def _presence_metrics(bound_sources: Iterable[BoundSource]) -> dict[str, set[str]]:
    """By preset, the metrics on which its sample interval is measured."""
    metrics: dict[str, set[str]] = defaultdict(set)
    for bound in bound_sources:
        name = bound.preset.name
        if bound.source.signals or (bound.source.change and name not in metrics):
            metrics[name].update(selector.metric for selector in bound.presence_selectors)
    return dict(metrics)
