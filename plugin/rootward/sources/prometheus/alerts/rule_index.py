"""Matches an alert to its rule, and to the state, such as a crash loop, that the rule tests."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, unquote_plus

from rootward.credentials import REDACTED, without_credentials
from rootward.model import Alert, InputError, Role, Signal, Symptom
from rootward.model.signals import classify
from rootward.sources.prometheus.alerts.grafana import series_in_values
from rootward.sources.prometheus.alerts.labels import common_labels, lasting_labels
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.presets.schema import Preset, TemplateSelector, selectors_in
from rootward.sources.prometheus.rules.analysis import RuleAnalysis, RuleSeries, analyse_rule
from rootward.sources.prometheus.rules.recordings import AlertingRule, Recordings, served_rules
from rootward.sources.prometheus.rules.signals import KnownMetrics, signal_in_name

# Prometheus, Thanos and Mimir write the first, and vmalert can be told to write any of them.
_EXPRESSION = re.compile(r"g\d+\.expr|expr|query")
# Grafana's Explore, before and since version 10, to which Mimir and vmalert can link.
_EXPLORE = ("left", "panes")
_STILL_ENCODED = re.compile(r"(?=.*%[0-9A-Fa-f]{2})[\w.~*+%-]+")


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
        signal = self.signal(rule_series.signal if rule_series else signal_in_name(self.alert.name))
        return Symptom(self.alert.starts_at.timestamp(), signal=signal, lookback=self.lookback)

    def signal(self, guessed: str | None) -> str | None:
        """Its label `signal` overrides a guess, unless that has another use, as in `logs`."""
        label = self.alert.labels.get("signal")
        return label if label and not (guessed and classify(label).role is Role.OTHER) else guessed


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
            labels=lasting_labels(labels | common, [m for s in analysis.series for m in s.metrics]),
            series_labels=analysis.series_labels(common if fired else labels),
            fired_series=fired,
        )

    def _analyse(self, expression: str, name: str) -> RuleAnalysis:
        if (expression, name) not in self._analyses:
            self._analyses[expression, name] = analyse_rule(
                expression, self._recordings, name, self._known
            )
        return self._analyses[expression, name]


def read_rule_index(reader: Reader, presets: Sequence[Preset]) -> RuleIndex:
    """The server's rules. Empty on failure, since many servers keep their rules elsewhere."""

    def compute() -> RuleIndex:
        known = KnownMetrics(presets)
        try:
            return RuleIndex(reader.wait(reader.rule_groups(), share=0.15), known)
        except (QueryError, InputError):
            return RuleIndex((), known)

    return reader.cached("rule_index", compute, size=lambda _: 0)


def _copies(name: str, template: str) -> bool:
    """Whether a rule's label only repeats the series' own, and so tells which series it was."""
    return bool(re.fullmatch(rf"{{{{-? *(\$labels|\.Labels)\.{re.escape(name)} *-?}}}}", template))


def expression_in(generator_url: str) -> str:
    """The expression in an alert's link, or "" if it has none. The link is never fetched."""
    # vmui keeps its parameters after the `#`.
    for part in generator_url.replace("&amp;", "&").split("#"):
        for name, value in parse_qsl(part.partition("?")[2]):
            if _EXPRESSION.fullmatch(name):
                return _unwrapped(value)
            if name in _EXPLORE and (expression := _in_explore(value)):
                return _unwrapped(expression)
    return ""


def _unwrapped(text: str) -> str:
    """Undoes what a link's template adds: a second encoding, quotes, and JSON's escapes."""
    text = (unquote_plus(text) if _STILL_ENCODED.fullmatch(text) else text).strip()
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`"
    inside = text[1:-1] if is_quoted else text
    if not (is_quoted or '\\"' in text):
        return text
    try:
        return str(json.loads(f'"{inside}"', strict=False))
    except ValueError:  # Its own quotes are bare, so nothing was escaped.
        return inside


def _in_explore(state: str) -> str:
    found = re.search(r'"expr"\s*:\s*("(?:\\.|[^"\\])*")', state)
    try:
        return str(json.loads(found[1], strict=False)) if found else ""
    except ValueError:
        return ""


class AlertedState(NamedTuple):
    """A state, with its signal's name and meaning, and its preset's advice by mechanism."""

    name: str
    signal: Signal
    is_check: bool
    advice: Mapping[str, str]


class StateIndex:
    """The presets' states, by the metric and the direction in which a rule tests it."""

    def __init__(self, presets: Iterable[Preset]) -> None:
        self._states: list[tuple[TemplateSelector, bool, AlertedState]] = []
        for preset in presets:
            for each in preset.states:
                if signal := preset.signal(each.signal):
                    state = AlertedState(each.signal, signal, each.check, preset.advice)
                    for text, falls in ((each.high, False), (each.low, True)):
                        self._states += [(s, falls, state) for s in selectors_in(text or "")]

    def find(self, matched: MatchedAlert) -> AlertedState | None:
        """If the rule's conditions test several states, any may have fired, so the vaguest."""
        found = [self._of(series, matched.labels) for series in matched.analysis.series]
        vaguest = (state for *_, state in reversed(self._states) if state in found)
        return next(vaguest) if found and found[0] else None

    def _of(self, series: RuleSeries, labels: Mapping[str, str]) -> AlertedState | None:
        """The first state of a metric that the series reads, and whose matchers accept `labels`."""
        for (metric, matchers), falls, state in self._states:
            for selector, is_falling in series.directions:
                if (selector.metric, is_falling) == (metric, falls):
                    # Where the rule sums a label away, its own matcher still tells the value.
                    wanted = {m.label: m.value for m in selector.matchers if "!" not in m.op}
                    if all(each.accepts({**wanted, **labels}) for each in matchers):
                        return state
        return None
