"""Analyses an alerting rule: the series that it tests, with their signals and directions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rootward.model import InputError
from rootward.prometheus.promql.syntax import (
    PLAIN_NAME,
    Call,
    Node,
    Range,
    Text,
    invalid,
    is_scalar,
    narrow,
    parse,
    selectors,
)
from rootward.prometheus.rules._comparisons import Condition
from rootward.prometheus.rules._conditions import conditions
from rootward.prometheus.rules._metric_roles import measured
from rootward.prometheus.rules._recordings import Recordings, without_ranges
from rootward.prometheus.rules._series_names import metric_name
from rootward.prometheus.rules._signals import signal_of
from rootward.prometheus.rules._units import Unit, unit_of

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
    _condition: Condition = field(repr=False)

    @property
    def query(self) -> str:
        """The query for this series, not narrowed to any alert."""
        return str(self._condition.series)

    @property
    def metrics(self) -> list[str]:
        """The names of the metrics that give the series its value."""
        return list(dict.fromkeys(s.name for s in measured(self._condition.series) if s.name))

    def narrowed(self, labels: Mapping[str, str]) -> str:
        """The query narrowed to one alert's labels. Labels that no series has are harmless."""
        own = {
            name: value
            for name, value in labels.items()
            # Older servers reject a quoted name, and no query can hold broken UTF-8.
            if PLAIN_NAME.fullmatch(name) and name != "alertname" and not name.startswith("__")
            if value and not re.search("[\ud800-\udfff\ufffd]", value)
        }
        for clause in self._condition.via:
            own = clause.kept_labels(own)
        return str(narrow(self._condition.series, own))


@dataclass(frozen=True)
class RuleAnalysis:
    """A rule's `series`, the most relevant first; or, if it has none, the `problem` and fix."""

    series: tuple[RuleSeries, ...] = ()
    # In seconds, through subqueries and recording rules. With `for`, it gives the lookback.
    longest_range: float = 0.0
    problem: str | None = None
    # Whether the rule tests more series than `series` holds.
    is_truncated: bool = False


def analyse_rule(
    expression: str, recordings: Recordings | None = None, alert_name: str = ""
) -> RuleAnalysis:
    """Analyses a rule. It never raises: an unreadable expression gives a `problem`."""
    recordings = recordings or Recordings()
    try:
        rule = parse(expression)
        if isinstance(rule, Range | Text):
            raise invalid("it gives no instant vector")
        found = _shortest_ranges(conditions(rule, recordings), recordings)
        return RuleAnalysis(
            series=tuple(
                _rule_series(each, recordings, alert_name) for each in found[:_MOST_SERIES]
            ),
            longest_range=recordings.longest_range(rule),
            problem=None if found else _NO_SERIES,
            is_truncated=len(found) > _MOST_SERIES,
        )
    except InputError as error:
        return RuleAnalysis(problem=str(error))
    except RecursionError:
        return RuleAnalysis(problem="The rule's recording rules are nested too deep. Flatten them.")


def _shortest_ranges(found: list[Condition], recordings: Recordings) -> list[Condition]:
    """Of a series tested over several ranges, keeps the shortest, which shows the onset best."""
    alike: dict[tuple[Node, bool], list[Condition]] = {}
    for each in found:
        alike.setdefault((without_ranges(each.series), each.falls), []).append(each)
    return [
        min(group, key=lambda each: recordings.longest_range(each.series))
        for group in alike.values()
    ]


def _rule_series(condition: Condition, recordings: Recordings, alert_name: str) -> RuleSeries:
    series, falls = condition.series, condition.falls
    name = metric_name(series)
    signal = signal_of(recordings.expanded(series), falls, alert_name)
    signal = signal or signal_of(series, falls, alert_name) or name
    selects = _selected(recordings.expanded(series, only_certain=True)) | _selected(series)
    if is_scalar(series):
        condition = replace(condition, series=Call("vector", (series,)))
    unit = unit_of(recordings.expanded(series, only_certain=True), signal)
    return RuleSeries(signal, name, falls, selects, unit, condition)


def _selected(series: Node) -> dict[str, str]:
    return {
        matcher.label: matcher.value
        for selector in reversed(selectors(series))
        for matcher in selector.matchers
        if matcher.op == "=" and matcher.value and matcher.label != "__name__"
    }
