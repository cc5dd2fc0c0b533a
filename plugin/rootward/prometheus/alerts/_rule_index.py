"""Matches each alert to the rule that fired it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rootward._secrets import REDACTED, without_credentials
from rootward.model import Alert, InputError, Symptom
from rootward.prometheus.alerts._labels import common_labels
from rootward.prometheus.alerts._value_string import series_in_values
from rootward.prometheus.client import QueryError, Reader
from rootward.prometheus.presets import Preset
from rootward.prometheus.rules import (
    AlertingRule,
    KnownMetrics,
    Recordings,
    RuleAnalysis,
    analyse_rule,
    expression_in,
    served_rules,
    signal_in_name,
)


class MatchedAlert(NamedTuple):
    """An alert with the analysis of its rule.

    `labels` omits those that the rule is known to add. `series_labels` has only those of the series
    that fired, with what the rule selects by. `fired_series` has the series that Grafana lists.
    """

    alert: Alert
    expression: str
    analysis: RuleAnalysis
    lookback: float | None
    labels: Mapping[str, str]
    series_labels: Mapping[str, str]
    fired_series: Sequence[Mapping[str, str]]

    @property
    def metrics(self) -> list[str]:
        """The metrics that the rule tests, with underscores for dots as presets have them."""
        first = self.analysis.series[:1]
        return [name.replace(".", "_") for series in first for name in series.metrics]

    @property
    def symptom(self) -> Symptom:
        """The symptom as far as it is known before any series is fetched."""
        rule_series = next(iter(self.analysis.series), None)
        named = signal_in_name(self.alert.name)
        signal = self.alert.labels.get("signal") or (rule_series.signal if rule_series else named)
        return Symptom(self.alert.starts_at.timestamp(), signal=signal, lookback=self.lookback)


class RuleIndex:
    """A server's alerting rules by name, and its recording rules."""

    def __init__(
        self, groups: Sequence[Mapping[str, Any]] = (), known: KnownMetrics | None = None
    ) -> None:
        self._known = known
        self._alerting: dict[str, list[AlertingRule]] = defaultdict(list)
        rules = served_rules(groups)
        for rule in rules.alerts:
            self._alerting[rule.name].append(rule)
        self._recordings = Recordings(rules.recordings)
        self._analyses: dict[tuple[str, str], RuleAnalysis] = {}

    def match(self, alert: Alert, rule: AlertingRule | None = None) -> MatchedAlert:
        """`rule` is the alert's rule, if it is kept elsewhere."""
        linked = expression_in(alert.generator_url)
        # Rules may share a name, and then differ in their expressions or labels.
        rule = rule or max(
            self._alerting.get(alert.name, ()),
            key=lambda rule: (
                without_credentials(rule.expression) == linked,
                len(rule.labels.items() & alert.labels.items()),
            ),
            default=None,
        )
        expression = linked
        is_whole = linked and REDACTED not in linked and self._analyse(linked, alert.name).series
        if rule and rule.expression and not is_whole:
            expression = rule.expression
        analysis = self._analyse(expression, alert.name) if expression else RuleAnalysis()
        given = rule.labels.items() if rule else ()
        added = {name for name, template in given if not _copies(name, template)}
        labels = {name: value for name, value in alert.labels.items() if name not in added}
        fired = series_in_values(alert)
        common = common_labels(fired)
        return MatchedAlert(
            alert,
            expression,
            analysis,
            lookback=rule.pending + analysis.longest_range if rule else None,
            labels=labels | common,
            series_labels=analysis.series_labels(common if fired else labels),
            fired_series=fired,
        )

    def _analyse(self, expression: str, name: str) -> RuleAnalysis:
        if (expression, name) not in self._analyses:
            self._analyses[expression, name] = analyse_rule(
                expression, self._recordings, name, self._known
            )
        return self._analyses[expression, name]


def _copies(name: str, template: str) -> bool:
    """Whether a rule's label only repeats the series' own, and so tells which series it was."""
    return bool(re.fullmatch(rf"{{{{-? *(\$labels|\.Labels)\.{re.escape(name)} *-?}}}}", template))


def read_rule_index(reader: Reader, presets: Sequence[Preset]) -> RuleIndex:
    """The server's rules. Empty on failure, since many servers keep their rules elsewhere."""

    def compute() -> RuleIndex:
        known = KnownMetrics(presets)
        try:
            return RuleIndex(reader.wait(reader.rule_groups(), share=0.15), known)
        except (QueryError, InputError):
            return RuleIndex((), known)

    return reader.cached("rule_index", compute, size=lambda _: 0)
