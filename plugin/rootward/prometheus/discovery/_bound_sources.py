"""Binds a preset's sources to one server's metrics and labels, and writes their queries."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from rootward.prometheus import promql
from rootward.prometheus.discovery._intervals import Ranges
from rootward.prometheus.discovery._name_index import NameIndex, ResolvedSelector
from rootward.prometheus.discovery._name_labels import NameLabel, name_labels
from rootward.prometheus.discovery._prefixes import with_prefixes
from rootward.prometheus.presets import (
    FAILURES,
    LIMIT,
    MACRO,
    Preset,
    Source,
    TemplateSelector,
    matchers_in,
    selectors_in,
)

# The labels that name a scrape target, the best first.
TARGET_LABELS = ("service", "app", "job")
_COUNTERS = ("rate", "buckets")
# A process that stays down for longer than this is not seen to restart.
_SPREAD_SECONDS = 300.0
# Room for the names of one component.
_NAMES_BYTES = 1000


@dataclass(frozen=True, eq=False)
class BoundSource:
    """A preset's source, bound to one choice of the labels that hold its names.

    `signals` holds the templates whose metrics this server has. `presence_selectors` select
    the series that show which services, calls or nodes exist.
    """

    preset: Preset
    source: Source
    name_index: NameIndex
    name_label: NameLabel
    caller_label: NameLabel | None
    signals: Mapping[str, str]
    presence_selectors: Sequence[ResolvedSelector]

    @property
    def has_never_failed(self) -> bool:
        """Whether failures have their own counter, which does not exist until the first one."""
        macros = MACRO.finditer(self.source.signals.get(FAILURES, ""))
        metrics = {each.metric for macro in macros for each in selectors_in(macro[2])}
        return bool(metrics) and not self.name_index.resolve(
            (TemplateSelector(name, ()) for name in metrics), otlp=self.source.otlp
        )

    @cached_property
    def metrics_by_signal(self) -> Mapping[str, set[str]]:
        """The metrics that each signal and its limit are made of."""
        found: dict[str, set[str]] = {}
        for signal, template in self.signals.items():
            selectors = (
                each for macro in MACRO.finditer(template) for each in selectors_in(macro[2])
            )
            found.setdefault(signal.removesuffix(LIMIT), set()).update(s.metric for s in selectors)
        return found

    @property
    def location_labels(self) -> list[str]:
        """The labels that say which scrape target reports on a component or a node, and where."""
        source = self.source
        if source.is_about_services or source.caller or source.change:
            return []
        if source.node and self.name_label.label != "instance":
            return []
        address = source.service.address if source.service else ()
        return self.labels([*TARGET_LABELS, "instance", *address])

    @cached_property
    def api_labels(self) -> list[str]:
        """The labels that say which API a service serves."""
        return self.labels(self.source.service.serves) if self.source.service else []

    def relabel(self, labels: Mapping[str, str]) -> Mapping[str, str]:
        """An alert's labels, as a result of this source's queries would have them."""
        labels = self.name_label.relabel(labels)
        return self.caller_label.relabel(labels) if self.caller_label else labels

    def labels(self, names: Sequence[str]) -> list[str]:
        return self.name_index.label_candidates(names, dotted=_is_dotted(self.presence_selectors))

    def entities_query(self, seconds: float) -> str:
        """A query with a series for each service, call or node seen in the last `seconds`."""
        seen = _seen(self.presence_selectors, self._name_matchers(None, 0), seconds)
        return self._grouped("count", seen, [*self.location_labels, *self.api_labels])

    def count_query(
        self, signal: str, names: Collection[str], by: Sequence[str], seconds: float
    ) -> str:
        """A query for how many parts the labels `by` would split the signal into.

        It counts the parts of each size, and gives that size, in series, as the label `size`.
        """
        macros = MACRO.finditer(self.signals[signal])
        read = [each for m in macros for each in _resolve(self.source, m[2], self.name_index)]
        # A histogram's sum has the labels of its count.
        selectors = [each for each in read if not each.metric.endswith("_sum")] or read
        seen = _seen(selectors, self._name_matchers(names, _NAMES_BYTES), seconds)
        return f'count_values("size", count by ({", ".join(map(promql.label, by))}) ({seen}))'

    def selector_count(self, signal: str) -> int:
        """The number of selectors in the signal's query. Each repeats the list of names."""
        macros = MACRO.finditer(self.signals[signal])
        return sum(
            len(_resolve(self.source, macro[2], self.name_index)) * (1 + (macro[1] == "spread"))
            for macro in macros
        )

    def query(
        self,
        signal: str,
        ranges: Ranges,
        names: Collection[str] | None,
        room: int = _NAMES_BYTES,
        by: Sequence[str] = (),
        only: str = "",
    ) -> str:
        """The signal's query for these `names`, or for all, split `by` further labels."""
        matchers = ",".join(filter(None, (self._name_matchers(names, room), only)))

        def expand(macro: re.Match[str]) -> str:
            kind, selectors = macro[1], _resolve(self.source, macro[2], self.name_index)
            inner = " or ".join(_over_time(kind, each, matchers, ranges) for each in selectors)
            aggregation = "sum" if kind in (*_COUNTERS, "resets", "spread") else kind
            return self._grouped(aggregation, inner, ["le", *by] if kind == "buckets" else by)

        return MACRO.sub(expand, self.signals[signal])

    def _name_matchers(self, names: Collection[str] | None, room: int) -> str:
        own = self.name_label.matchers(names, room)
        return f"{own},{self.caller_label.matchers()}" if self.caller_label else own

    def _grouped(self, aggregation: str, inner: str, by: Sequence[str]) -> str:
        labels = list(by)
        for name_label in filter(None, (self.caller_label, self.name_label)):
            labels += [name_label.key, *name_label.namespaces, *name_label.qualifiers]
            inner = name_label.relabelled(inner)
        return f"{aggregation} by ({', '.join(map(promql.label, dict.fromkeys(labels)))}) ({inner})"


def bind_sources(preset: Preset, name_index: NameIndex) -> Iterator[BoundSource]:
    for source in with_prefixes(preset.sources, name_index.metrics):
        signals = {
            signal: template
            for signal, template in source.templates.items()
            if all(_resolve(source, macro[2], name_index) for macro in MACRO.finditer(template))
        }
        naming = source.service or source.node
        presence = _presence_selectors(source, signals, name_index)
        if not naming or not presence or (source.templates and not signals):
            continue
        dotted = _is_dotted(presence)
        labels = name_labels(naming, name_index, dotted=dotted)
        caller_labels = (
            name_labels(source.caller, name_index, dotted=dotted) if source.caller else [None]
        )
        for name_label, caller in product(labels, caller_labels):
            yield BoundSource(preset, source, name_index, name_label, caller, signals, presence)


def _presence_selectors(
    source: Source, signals: Mapping[str, str], name_index: NameIndex
) -> list[ResolvedSelector]:
    if source.seen:
        return _resolve(source, source.seen, name_index)
    # Prefer traffic, since a failure counter may not exist yet.
    candidates = (
        template
        for signal, template in signals.items()
        if signal != FAILURES and LIMIT not in signal
    )
    macros = list(MACRO.finditer(signals.get("traffic") or next(candidates, "")))
    return _resolve(source, macros[-1][2], name_index) if macros else []


def _resolve(source: Source, selectors: str, name_index: NameIndex) -> list[ResolvedSelector]:
    where = matchers_in(source.where)
    return name_index.resolve(
        (TemplateSelector(name, (*where, *own)) for name, own in selectors_in(selectors)),
        otlp=source.otlp,
    )


def _is_dotted(presence_selectors: Sequence[ResolvedSelector]) -> bool:
    return "." in presence_selectors[0].metric


def _seen(selectors: Iterable[ResolvedSelector], matchers: str, seconds: float) -> str:
    """A query for each of their series that has a sample in the last `seconds`."""
    texts = dict.fromkeys(promql.selector(s.metric, s.matchers, matchers) for s in selectors)
    return " or ".join(f"count_over_time({each}[{promql.duration(seconds)}])" for each in texts)


def _over_time(macro: str, resolved: ResolvedSelector, matchers: str, ranges: Ranges) -> str:
    selector = promql.selector(resolved.metric, resolved.matchers, matchers)
    if macro in _COUNTERS:
        # Native histograms have no `irate` before Prometheus 3.
        function = ranges.rate_function if resolved.histogram_function is None else "rate"
        seconds = ranges.counter
    elif macro == "resets":
        function, seconds = "resets", ranges.step + ranges.gauge
    elif macro == "spread":
        # VictoriaMetrics's `changes` would count the first sample of a series too.
        window = f"{selector}[{promql.duration(ranges.step + max(ranges.gauge, _SPREAD_SECONDS))}]"
        return f"(max_over_time({window}) - min_over_time({window}))"
    else:
        function, seconds = "last_over_time", ranges.gauge
    query = f"{function}({selector}[{promql.duration(seconds)}])"
    return f"{resolved.histogram_function}({query})" if resolved.histogram_function else query
