"""Which presets have metrics on a server, and how often those are sampled."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rootward.prometheus import _promql as promql
from rootward.prometheus.api import QueryError, Reader
from rootward.prometheus.presets import Preset
from rootward.prometheus.survey._feeds import Feed, feeds_of
from rootward.prometheus.survey._spelling import Spelling
from rootward.prometheus.survey._timing import DAY, HOUR, Cadence, Ranges, measure

_RECENTLY = HOUR / 2
# With no sample to go by: Prometheus's default.
_USUAL = Cadence(fastest=60, slowest=60, period=60, since=0)


@dataclass(frozen=True, eq=False)
class Survey:
    """The state of a server at `end`. `cadences` were measured over the last `probed` seconds."""

    end: float
    presets: Sequence[Preset]
    spelling: Spelling
    feeds: Sequence[Feed]
    cadences: Mapping[str, Cadence]
    probed: float

    @property
    def pace(self) -> Cadence:
        """The cadence of the preset that matters most."""
        return next((self.cadences[feed.preset.name] for feed in self._leading()), _USUAL)

    def ranges(self, feed: Feed, step: float) -> Ranges:
        return (self.cadences.get(feed.preset.name) or self.pace).ranges(step)

    def start(self, reader: Reader, wanted: float) -> float:
        """`wanted`, or where a young server begins, so that it gets a finer step."""
        leading, margin = self._leading(), 2 * self.pace.slowest
        since = min((self.cadences[feed.preset.name].since for feed in leading), default=0)
        begins = since - margin
        if begins < max(wanted + 1, self.end - self.probed):
            return wanted
        # The measured series may be young only because a rollout replaced all the pods.
        window = promql.duration(begins - wanted)
        metrics = sorted({promql.selector(lead.metric) for feed in leading for lead in feed.leads})
        query = " or ".join(f"count(count_over_time({metric}[{window}]))" for metric in metrics)
        return wanted if reader.wait(reader.instant(query, begins)) else begins

    def _leading(self) -> list[Feed]:
        sampled = [f for f in self.feeds if f.source.signals and f.preset.name in self.cadences]
        return [feed for feed in sampled if not feed.preset.supplement] or sampled


def survey(reader: Reader, presets: Sequence[Preset], end: float) -> Survey:
    def work_out() -> Survey:
        metrics, labels = reader.metric_names(end - DAY, end), reader.label_names(end - DAY, end)
        stored = reader.wait(metrics)
        try:
            spelling = Spelling(stored, reader.wait(labels, share=0.25))
        except QueryError:
            spelling = Spelling(stored, frozenset())
        feeds = [feed for preset in presets for feed in feeds_of(preset, spelling)]
        cadences, probed = measure(reader, _leads(feeds), end, _RECENTLY), _RECENTLY
        measured = [feed for feed in feeds if feed.source.signals]
        leading = _leads(feed for feed in measured if not feed.preset.supplement)
        leading = leading or _leads(measured)
        if cadences.keys().isdisjoint(leading):
            # Look further back only if need be: all of it may have died a while ago.
            older = measure(reader, leading, end, DAY)
            cadences, probed = cadences | older, DAY if older else probed
        return Survey(end, presets, spelling, feeds, cadences, probed)

    return reader.once(("survey", end), work_out, size=lambda _: 0)


def _leads(feeds: Iterable[Feed]) -> dict[str, set[str]]:
    """By preset, the metrics that tell its cadence."""
    metrics: dict[str, set[str]] = defaultdict(set)
    for feed in feeds:
        name = feed.preset.name
        if feed.source.signals or (feed.source.change and name not in metrics):
            metrics[name].update(lead.metric for lead in feed.leads)
    return dict(metrics)
