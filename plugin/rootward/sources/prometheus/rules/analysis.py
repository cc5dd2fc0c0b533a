"""Analyses an alerting rule: the series that it tests, with their signals and directions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from rootward.model import InputError, Role, Signal
from rootward.model.signals import plain_words
from rootward.sources.prometheus.rules.conditions import RuleCondition, conditions, main_test
from rootward.sources.prometheus.rules.recordings import Recordings, without_ranges
from rootward.sources.prometheus.rules.signals import (
    KnownMetrics,
    Unit,
    built_in_metrics,
    directions,
    measured,
    metric_name,
    signal_of,
    statistic_of,
    unit_of,
)
from rootward.sources.prometheus.syntax.dialects import invalid
from rootward.sources.prometheus.syntax.parse import parse
from rootward.sources.prometheus.syntax.tree import (
    PLAIN_NAME,
    Call,
    Node,
    Presence,
    Range,
    Selector,
    Text,
    is_scalar,
    may_have_label,
    narrow,
    selectors,
    walk,
)

_MOST_SERIES = 4
_NO_SERIES = (
    "The rule reads no series, so there is nothing to examine."
    " If it is a heartbeat, do not route it to Rootward."
)


@dataclass(frozen=True)
class RuleSeries:
    """A series that a rule tests: `x`, where the rule says `x > 5`."""

    # One of `latency`, `errors`, `traffic`, `cpu`, `memory` and `up`; else the same as `name`.
    signal: str
    # A few words from the metric's name.
    name: str
    # Whether the rule fires on low values. A success ratio is `errors`, and falls.
    falls: bool
    # What the expression and its recording rules select by equality, such as `job="cart"`.
    selects: Mapping[str, str]
    unit: Unit | None
    # What the rule's shape or a preset says, where a guess from `signal` would say less or err.
    meaning: Signal | None
    _condition: RuleCondition = field(repr=False)
    # The series with its recording rules written out, where they are certain.
    _expanded: Node = field(repr=False)

    @property
    def query(self) -> str:
        """The query for this series, not narrowed to any alert."""
        return str(self._condition.series)

    @cached_property
    def metrics(self) -> list[str]:
        """The names of the metrics that give the series its value."""
        return list(dict.fromkeys(s.metric for s in measured(self._condition.series) if s.metric))

    @cached_property
    def directions(self) -> list[tuple[Selector, bool]]:
        """The selectors whose change fires the rule, each with whether that change is a fall."""
        return [] if self.is_presence else list(directions(self._expanded, self.falls))

    @property
    def is_presence(self) -> bool:
        """Whether the rule fires because a metric is gone."""
        return isinstance(self._condition.series, Presence)

    def narrowed(self, labels: Mapping[str, str]) -> str:
        """The query narrowed to one alert's labels. Labels that no series has are harmless."""
        return str(narrow(self._condition.series, self._reaching(labels)))

    def inputs(self, labels: Mapping[str, str]) -> list[str]:
        """The selectors of the stored series that went into the alert with these labels."""
        recorded = (
            _selected(self._condition.series) if self._expanded != self._condition.series else {}
        )
        read = measured(narrow(self._expanded, self._reaching({**labels, **recorded})))
        return list(dict.fromkeys(str(replace(each, shift="")) for each in read))

    def _reaching(self, labels: Mapping[str, str]) -> dict[str, str]:
        own = {
            name: value
            for name, value in labels.items()
            # Older servers reject a quoted name, and no query can hold broken UTF-8.
            if PLAIN_NAME.fullmatch(name) or self._has_quoted_names
            if name != "alertname" and not name.startswith("__")
            if value and not re.search("[\ud800-\udfff\ufffd]", name + value)
        }
        for clause in self._condition.via:
            own = clause.kept_labels(own)
        return own

    @cached_property
    def _has_quoted_names(self) -> bool:
        names: list[str] = []
        for node in walk(self._condition.series):
            if isinstance(node, Selector):
                names += [each.label for each in node.matchers]
                names += [each.value for each in node.matchers if each[:2] == ("__name__", "=")]
            elif isinstance(node, Call) and node.grouping:
                names += node.grouping.labels
        return not all(PLAIN_NAME.fullmatch(name.replace(":", "_")) for name in names)


@dataclass(frozen=True)
class RuleAnalysis:
    """A rule's `series`, the most relevant first; or, if it has none, the `problem` and fix."""

    series: tuple[RuleSeries, ...] = ()
    # In seconds, through subqueries and recording rules. With `for`, it gives the lookback.
    longest_range: float = 0.0
    problem: str | None = None
    # Whether the rule tests more series than `series` holds.
    is_truncated: bool = False
    # The test of the first series, which has a result only while it is met.
    test: RuleSeries | None = None
    _rule: Node | None = field(default=None, repr=False)

    def series_labels(self, labels: Mapping[str, str]) -> dict[str, str]:
        """Those of an alert's labels that its series can have had, and what the rule selects by."""
        if not (self.series and self._rule):
            return dict(labels)
        own = {n: v for n, v in labels.items() if may_have_label(self._rule, n, v)}
        return {**self.series[0].selects, **own}


def analyse_rule(
    expression: str,
    recordings: Recordings | None = None,
    alert_name: str = "",
    known: KnownMetrics | None = None,
) -> RuleAnalysis:
    """Analyses a rule. It never raises: an unreadable expression gives a `problem`."""
    recordings, known = recordings or Recordings(), known or built_in_metrics()
    try:
        rule = parse(expression)
        if isinstance(rule, Range | Text):
            raise invalid("it gives no instant vector")
        found = _shortest_ranges(conditions(rule, recordings), recordings)
        series = tuple(
            _rule_series(each, recordings, alert_name, known) for each in found[:_MOST_SERIES]
        )
        test = RuleCondition(main_test(rule, found[0].series)) if found else None
        return RuleAnalysis(
            series=series,
            longest_range=recordings.longest_range(rule),
            problem=None if found else _NO_SERIES,
            is_truncated=len(found) > _MOST_SERIES,
            test=replace(series[0], _condition=test) if test else None,
            _rule=rule,
        )
    except InputError as error:
        return RuleAnalysis(problem=str(error))
    except RecursionError:
        return RuleAnalysis(problem="The rule's recording rules are nested too deep. Flatten them.")


def _shortest_ranges(found: list[RuleCondition], recordings: Recordings) -> list[RuleCondition]:
    """Of a series tested over several ranges, keeps the shortest, which shows the onset best."""
    alike: dict[tuple[Node, bool], list[RuleCondition]] = {}
    for each in found:
        alike.setdefault((without_ranges(each.series), each.falls), []).append(each)
    return [
        min(group, key=lambda each: recordings.longest_range(each.series))
        for group in alike.values()
    ]


def _rule_series(
    condition: RuleCondition, recordings: Recordings, alert_name: str, known: KnownMetrics
) -> RuleSeries:
    series, falls = condition.series, condition.falls
    name = metric_name(series)
    signal = signal_of(recordings.expanded(series), falls, alert_name, known)
    signal = signal or signal_of(series, falls, alert_name, known)
    expanded = recordings.expanded(series, only_certain=True)
    selects = _selected(expanded) | _selected(series)
    if is_scalar(series):
        condition = replace(condition, series=Call("vector", (series,)))
    unit, statistic = unit_of(expanded, signal or name, known), statistic_of(expanded)
    meaning = None
    if signal == "latency" and statistic:
        label, is_percentile = f"{statistic} latency", statistic != "mean"
        meaning = Signal(
            Role.LATENCY, label, unit.name if unit else "", is_percentile=is_percentile
        )
    elif not signal and (statistic or any(map(known.get, measured(expanded)))):
        meaning = Signal(Role.OTHER, f"{statistic} {plain_words(name)}".strip(), bad="either")
    return RuleSeries(signal or name, name, falls, selects, unit, meaning, condition, expanded)


def _selected(series: Node) -> dict[str, str]:
    return {
        matcher.label: matcher.value
        for selector in reversed(selectors(series))
        for matcher in selector.matchers
        if matcher.op == "=" and matcher.value and matcher.label != "__name__"
    }
