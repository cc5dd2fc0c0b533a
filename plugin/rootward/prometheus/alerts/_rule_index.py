"""Matches each alert to the rule that fired it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rootward.model import Alert, Symptom
from rootward.prometheus.client import QueryError, Reader
from rootward.prometheus.rules import (
    Recording,
    Recordings,
    RuleAnalysis,
    analyse_rule,
    expression_in,
    signal_in_name,
)


class _Rule(NamedTuple):
    expression: str
    pending: float
    labels: Mapping[str, str]


class MatchedAlert(NamedTuple):
    """An alert with the analysis of its rule. `labels` omits those that the rule added."""

    alert: Alert
    expression: str
    analysis: RuleAnalysis
    lookback: float | None
    labels: Mapping[str, str]

    @property
    def symptom(self) -> Symptom:
        """The symptom as far as it is known before any series is fetched."""
        rule_series = next(iter(self.analysis.series), None)
        named = signal_in_name(self.alert.name)
        signal = self.alert.labels.get("signal") or (rule_series.signal if rule_series else named)
        return Symptom(self.alert.starts_at.timestamp(), signal=signal, lookback=self.lookback)


class RuleIndex:
    """A server's alerting rules by name, and its recording rules."""

    def __init__(self, groups: Sequence[Mapping[str, Any]] = ()) -> None:
        self._alerting: dict[str, list[_Rule]] = defaultdict(list)
        recordings = []
        for rule in (rule for group in groups for rule in group.get("rules") or ()):
            name, expression = str(rule["name"]), str(rule["query"])
            labels = {str(key): str(value) for key, value in (rule.get("labels") or {}).items()}
            if rule.get("type") == "recording":
                recordings.append(Recording(name, expression, labels))
            else:
                pending = float(rule.get("duration") or 0)
                self._alerting[name].append(_Rule(expression, pending, labels))
        self._recordings = Recordings(recordings)
        self._analyses: dict[tuple[str, str], RuleAnalysis] = {}

    def match(self, alert: Alert) -> MatchedAlert:
        linked = expression_in(alert.generator_url)
        # Rules may share a name, and then differ in their expressions or labels.
        rule = max(
            self._alerting.get(alert.name, ()),
            key=lambda rule: (
                rule.expression == linked,
                len(rule.labels.items() & alert.labels.items()),
            ),
            default=None,
        )
        expression = linked or (rule.expression if rule else "")
        analysis = self._analyse(expression, alert.name) if expression else RuleAnalysis()
        given = rule.labels.items() if rule else ()
        # A label that the rule only copies from the series still tells which series it was.
        added = {name for name, value in given if f"$labels.{name}" not in value.split()}
        return MatchedAlert(
            alert,
            expression,
            analysis,
            lookback=rule.pending + analysis.longest_range if rule else None,
            labels={name: value for name, value in alert.labels.items() if name not in added},
        )

    def _analyse(self, expression: str, name: str) -> RuleAnalysis:
        if (expression, name) not in self._analyses:
            self._analyses[expression, name] = analyse_rule(expression, self._recordings, name)
        return self._analyses[expression, name]


def read_rule_index(reader: Reader) -> RuleIndex:
    """The server's rules. Empty on failure, since many servers keep their rules elsewhere."""

    def compute() -> RuleIndex:
        try:
            return RuleIndex(reader.wait(reader.rule_groups(), share=0.15))
        except (QueryError, ValueError, LookupError, TypeError, AttributeError):
            return RuleIndex()

    return reader.cached("rule_index", compute, size=lambda _: 0)
