"""Fetches the series that the alerts' rules test, with one query for each rule."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rootward.model import Gap, GapKind, Values
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import common_labels
from rootward.sources.prometheus.alerts.rule_index import AlertedState, MatchedAlert, StateIndex
from rootward.sources.prometheus.client.client import Pending, Reader
from rootward.sources.prometheus.client.responses import Axis, Row
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collect.neighbourhood import list_names
from rootward.sources.prometheus.rules.analysis import RuleSeries

_MOST_RULES = 5
_Key = tuple[tuple[str, str], ...]


class AlertSamples(NamedTuple):
    """The samples of a rule's series for one alert. With a `state`, those of the rule's test."""

    rule_series: RuleSeries
    values: Values
    state: AlertedState | None = None


class RuleSeriesFetch:
    """Starts the rules' queries. `read` returns each alert's samples, or None.

    With `may_widen`, an alert storm shares one query for all the series of a rule.
    """

    def __init__(
        self,
        reader: Reader,
        matched_alerts: Sequence[MatchedAlert],
        states: StateIndex,
        axis: Axis,
        *,
        may_widen: bool,
    ) -> None:
        self.queries: list[str] = []
        self.gaps: list[Gap] = []
        self._reader, self._matched_alerts, self._states = reader, matched_alerts, states
        self._pending: dict[str, Pending[list[Row]]] = {}
        by_rule = defaultdict(list)
        for matched in sorted(matched_alerts, key=lambda each: each.alert.starts_at):
            if matched.analysis.series:
                by_rule[matched.expression].append(matched)
            elif problem := matched.analysis.problem:
                text = f"The rule of {matched.alert.name} was not read. {problem}"
                self.gaps.append(Gap(GapKind.FAILED, text))
        groups = list(by_rule.values())
        for group in groups[:_MOST_RULES]:
            self._request(group, axis, may_widen)
        if unread := [group[0].alert.name for group in groups[_MOST_RULES:]]:
            text = f"With so many rules firing, those of {list_names(unread)} were not read."
            self.gaps.append(Gap(GapKind.TRUNCATED, text))

    def read(self) -> list[AlertSamples | None]:
        names = {each.expression: each.alert.name for each in self._matched_alerts}
        answers = {}
        for expression, pending in self._pending.items():
            try:
                answers[expression] = _RuleRows(self._reader.wait(pending))
            except QueryError as error:
                # A server that refuses this query always will, and the presets' series remain.
                kind = GapKind.FAILED if error.rejected else GapKind.UNANSWERED
                text = f"Could not read the series of {names[expression]}. {error}"
                self.gaps.append(Gap(kind, text))
        return [
            answers[each.expression].samples_of(each, self._states.find(each))
            if each.expression in answers
            else None
            for each in self._matched_alerts
        ]

    def _request(self, group: Sequence[MatchedAlert], axis: Axis, may_widen: bool) -> None:
        first = group[0]
        shared = common_labels([each.labels for each in group])
        by_key = {str(index): series for index, series in enumerate(first.analysis.series)}
        if first.analysis.test and any(map(self._states.find, group)):
            by_key[str(len(by_key))] = first.analysis.test
        query = promql.union({key: series.narrowed(shared) for key, series in by_key.items()})
        wider = promql.union({key: series.query for key, series in by_key.items()})
        if first.analysis.is_truncated:
            name, count = first.alert.name, len(first.analysis.series)
            text = f"Only the first {count} series of the rule {name} were read."
            self.gaps.append(Gap(GapKind.TRUNCATED, text))
        self.queries.append(self._reader.rewrite(query))
        self._pending[first.expression] = self._reader.range(
            query, axis, wider if may_widen else None
        )


def read_course(
    reader: Reader, matched: MatchedAlert, axis: Axis, *, may_widen: bool
) -> tuple[Values, Values]:
    """The alert's series, signed so that higher is worse, and the result of the rule's test."""
    series, test = matched.analysis.series[0], matched.analysis.test
    by_key = {"0": series, "1": test or series}
    query = promql.union({key: each.narrowed(matched.labels) for key, each in by_key.items()})
    wider = promql.union({key: each.query for key, each in by_key.items()})
    rows = _RuleRows(reader.wait(reader.range(query, axis, wider if may_widen else None)))
    found = (rows.values_of(index, matched.labels, series.falls) for index in (0, 1))
    values, results = (np.full(axis.points, np.nan) if each is None else each for each in found)
    return -values if series.falls else values, results


class _RuleRows:
    """The result of one rule's query, indexed for look-up by an alert's labels."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows: dict[str, dict[frozenset[str], list[Row]]] = defaultdict(dict)
        for row in rows:
            alike = self._rows[promql.union_key(row.labels)]
            alike.setdefault(frozenset(row.labels), []).append(row)
        self._worst: dict[object, dict[_Key, Values]] = {}

    def samples_of(self, matched: MatchedAlert, state: AlertedState | None) -> AlertSamples | None:
        """Of the rule's series that have a row for the alert, the first that ever changed."""
        test, labels = matched.analysis.test, matched.labels
        if state and test:
            values = self.values_of(len(matched.analysis.series), labels, test.falls)
            if values is not None:
                return AlertSamples(test, values, state)
        found = [
            AlertSamples(rule_series, values)
            for index, rule_series in enumerate(matched.analysis.series)
            if (values := self.values_of(index, labels, rule_series.falls)) is not None
        ]
        sampled = np.isfinite([each.values for each in found]).any(axis=0)
        # A gap makes the spread NaN, so one that came or went has changed too.
        return min(found, key=lambda each: np.ptp(each.values[sampled]) == 0, default=None)

    def values_of(self, index: int, labels: Mapping[str, str], falls: bool) -> Values | None:
        """Of the union's operand `index`, the row that shares most labels with the alert."""
        shapes = self._rows[str(index)]
        for shape in sorted(shapes, key=lambda names: -len(names & labels.keys())):
            shared = tuple(sorted(shape & labels.keys()))
            if (key := (index, shape, shared)) not in self._worst:
                self._worst[key] = _worst_by(shapes[shape], shared, falls)
            if (values := self._worst[key].get(_key(labels, shared))) is not None:
                return values
        return None


def _key(labels: Mapping[str, str], names: Sequence[str]) -> _Key:
    return tuple((name, labels[name].lower()) for name in names)  # As Azure gives them.


def _worst_by(rows: Sequence[Row], names: Sequence[str], falls: bool) -> dict[_Key, Values]:
    def badness(row: Row) -> tuple[bool, float]:
        last = np.flatnonzero(~np.isnan(row.values))[-1]
        return last >= len(row.values) - 3, float(row.values[last]) * (-1 if falls else 1)

    alike = defaultdict(list)
    for row in rows:
        alike[_key(row.labels, names)].append(row)
    return {
        k: _continued(max(r, key=badness), r) if r[1:] else r[0].values for k, r in alike.items()
    }


def _continued(row: Row, others: Sequence[Row]) -> Values:
    """Before it began, the samples of those that have ended, as when its exporter was replaced."""
    values = row.values.copy()
    for other in (each.values for each in others if np.isnan(each.values[-1])):
        first = np.isfinite(values).argmax()
        values[:first] = other[:first]
    return values
