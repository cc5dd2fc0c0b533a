"""The series that an alerting rule watches."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rootward.model import InputError
from rootward.prometheus.rules._comparisons import Condition
from rootward.prometheus.rules._conditions import conditions
from rootward.prometheus.rules._names import metric_name
from rootward.prometheus.rules._narrow import narrow
from rootward.prometheus.rules._parse import parse
from rootward.prometheus.rules._recordings import Recordings, without_ranges
from rootward.prometheus.rules._signals import signal_of
from rootward.prometheus.rules._tokens import invalid
from rootward.prometheus.rules._tree import (
    PLAIN_NAME,
    Call,
    Node,
    Range,
    Text,
    is_scalar,
    selectors,
)
from rootward.prometheus.rules._units import Unit, unit_of
from rootward.prometheus.rules._words import measured

_MOST_WATCHES = 4
_NO_SERIES = (
    "The rule reads no series, so there is nothing to examine."
    " If it is a heartbeat, do not route it to Rootward."
)


@dataclass(frozen=True)
class Watch:
    """One series behind a rule: `x`, where the rule says `x > 5`."""

    # One of `latency`, `errors`, `traffic`, `cpu`, `memory` and `up`; else the same as `name`.
    signal: str
    # A few words from the metric's name.
    name: str
    # Whether the rule fires on too little. A success ratio is `errors`, and falls.
    falls: bool
    # What the expression and its recording rules select by equality, such as `job="cart"`.
    selects: Mapping[str, str]
    unit: Unit | None
    _condition: Condition = field(repr=False)

    @property
    def query(self) -> str:
        """For all that the rule watches."""
        return str(self._condition.series)

    @property
    def metrics(self) -> list[str]:
        """The names of the metrics that give the series its value."""
        return list(dict.fromkeys(s.name for s in measured(self._condition.series) if s.name))

    def narrowed(self, labels: Mapping[str, str]) -> str:
        """The query for one alert, given its labels. Those that are on no series do no harm."""
        own = {
            name: value
            for name, value in labels.items()
            # Older servers reject a quoted name, and no query can hold broken UTF-8.
            if PLAIN_NAME.fullmatch(name) and name != "alertname" and not name.startswith("__")
            if value and not re.search("[\ud800-\udfff\ufffd]", value)
        }
        for clause in self._condition.via:
            own = clause.passing(own)
        return str(narrow(self._condition.series, own))


@dataclass(frozen=True)
class Derivation:
    """A rule's `watches`, the most telling first; or, if it has none, the `problem` and its fix."""

    watches: tuple[Watch, ...] = ()
    # In seconds, through subqueries and recording rules. With `for`, it gives the lookback.
    longest_range: float = 0.0
    problem: str | None = None
    # Whether it has more series than `watches`.
    is_cut: bool = False


def derive(
    expression: str, recordings: Recordings | None = None, alert_name: str = ""
) -> Derivation:
    """Never raises, whatever the expression."""
    recordings = recordings or Recordings()
    try:
        rule = parse(expression)
        if isinstance(rule, Range | Text):
            raise invalid("it gives no instant vector")
        found = _sharpest(conditions(rule, recordings), recordings)
        return Derivation(
            watches=tuple(_watch(each, recordings, alert_name) for each in found[:_MOST_WATCHES]),
            longest_range=recordings.longest_range(rule),
            problem=None if found else _NO_SERIES,
            is_cut=len(found) > _MOST_WATCHES,
        )
    except InputError as error:
        return Derivation(problem=str(error))
    except RecursionError:
        return Derivation(problem="The rule's recording rules are nested too deep. Flatten them.")


def _sharpest(found: list[Condition], recordings: Recordings) -> list[Condition]:
    """Of one series over several windows, as in a burn-rate rule, the shortest shows the onset."""
    alike: dict[tuple[Node, bool], list[Condition]] = {}
    for each in found:
        alike.setdefault((without_ranges(each.series), each.falls), []).append(each)
    return [
        min(group, key=lambda each: recordings.longest_range(each.series))
        for group in alike.values()
    ]


def _watch(condition: Condition, recordings: Recordings, alert_name: str) -> Watch:
    series, falls = condition.series, condition.falls
    name = metric_name(series)
    signal = signal_of(recordings.expanded(series), falls, alert_name)
    signal = signal or signal_of(series, falls, alert_name) or name
    selects = _selected(recordings.expanded(series, only_certain=True)) | _selected(series)
    if is_scalar(series):
        condition = replace(condition, series=Call("vector", (series,)))
    unit = unit_of(recordings.expanded(series, only_certain=True), signal)
    return Watch(signal, name, falls, selects, unit, condition)


def _selected(series: Node) -> dict[str, str]:
    return {
        matcher.label: matcher.value
        for selector in reversed(selectors(series))
        for matcher in selector.matchers
        if matcher.op == "=" and matcher.value and matcher.label != "__name__"
    }
