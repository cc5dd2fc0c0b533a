"""Finds the state, such as a crash loop, that a preset says an alert's rule tests."""

import json
import re
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any, NamedTuple

from pydantic import SecretStr

from rootward.credentials import REDACTED, without_credentials
from rootward.http import FetchError, fetch
from rootward.model import Alert, Gap, GapKind, InputError, Signal, Symptom
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.alerts.labels import common_labels
from rootward.sources.prometheus.client.client import Reader
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.presets.schema import Preset, TemplateSelector, selectors_in
from rootward.sources.prometheus.rules.analysis import RuleAnalysis, RuleSeries, analyse_rule
from rootward.sources.prometheus.rules.grafana import grafana_expression
from rootward.sources.prometheus.rules.recordings import (
    AlertingRule,
    Recordings,
    expression_in,
    served_rules,
)
from rootward.sources.prometheus.rules.signals import KnownMetrics, signal_in_name

# Grafana's own name for it, under which it also reaches an external Alertmanager.
_ANNOTATION = "__value_string__"
_LONGEST = 20_000
_ENTRY = re.compile(r"\[ ?(?=(?:var|metric|labels)=)")
_LABELS = re.compile(r"\blabels=\{(.*)\}", re.DOTALL)
# Without a legend, a series is named by its labels.
_METRIC = re.compile(r"\bmetric='[\w:.]*\{(.*?)\}'", re.DOTALL)
# Values are not quoted, so one ends only where the next name begins.
_NAME = re.compile(r'(?:^|, ?)"?([a-zA-Z_][\w.-]*)"?=')


def series_in_values(alert: Alert) -> list[dict[str, str]]:
    """The distinct label sets, without those that another one contains."""
    entries = _ENTRY.split(alert.annotations.get(_ANNOTATION, "")[:_LONGEST])
    found = list(dict.fromkeys(filter(None, map(_pairs, entries))))
    return [dict(sorted(each)) for each in found if not any(each < other for other in found)]


def _pairs(entry: str) -> frozenset[tuple[str, str]]:
    matches = filter(None, (_LABELS.search(entry), _METRIC.search(entry)))
    _, *parts = _NAME.split(next((each[1] for each in matches if each[1]), ""))
    pairs = zip(parts[::2], (value.strip('"') for value in parts[1::2]), strict=True)
    return frozenset((name, value) for name, value in pairs if not name.startswith("__"))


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


# Grafana 8 links to `/alerting/UID/edit`.
_LINK = re.compile(r"/alerting/(?:grafana/)?([\w-]{1,40})/(?:view|edit)\b", re.ASCII)
_MOST_RULES = 5
_TIMEOUT_SECONDS = 3.0
_KEPT_SECONDS = 60.0
_LARGEST_ANSWER_MB = 1
_ADVICE: Mapping[int, str] = {
    HTTPStatus.UNAUTHORIZED: " Check grafana.token.",
    HTTPStatus.FORBIDDEN: " Give grafana.token the permission to read alert rules.",
}


class _Lookup(NamedTuple):
    at: float
    rule: AlertingRule | None = None
    problem: str = ""


class GrafanaRules:
    """Asks the configured Grafana, and never the host in an alert's link. Thread-safe."""

    def __init__(self, url: str, token: SecretStr) -> None:
        self._url = f"{url.rstrip('/')}/api/v1/provisioning/alert-rules"
        self._token = token
        self._recent: dict[str, _Lookup] = {}

    def read(self, alerts: Iterable[Alert]) -> tuple[dict[str, AlertingRule], list[Gap]]:
        """The alerts' rules by their links, and a gap for each rule that could not be read."""
        began, rules, gaps = time.monotonic(), {}, []
        recent = {u: each for u, each in self._recent.items() if began - each.at < _KEPT_SECONDS}
        names = {a.generator_url: a.name for a in alerts if _LINK.search(a.generator_url)}
        for link, name in list(names.items())[:_MOST_RULES]:
            uid = _LINK.findall(link)[0]
            if uid not in recent and time.monotonic() - began < _TIMEOUT_SECONDS:
                recent[uid] = self._look_up(uid)
            _, rule, problem = recent.get(uid, _Lookup(began))
            if rule:
                rules[link] = rule
            elif problem:
                gaps.append(Gap(GapKind.UNMEASURED, f"The rule of {name} was not read. {problem}"))
        self._recent = recent
        return rules, gaps

    def _look_up(self, uid: str) -> _Lookup:
        now, url = time.monotonic(), f"{self._url}/{uid}"
        headers = {"Authorization": f"Bearer {self._token.get_secret_value()}"}
        try:
            status, body = fetch(url, now + _TIMEOUT_SECONDS, _LARGEST_ANSWER_MB, headers=headers)
            if status < HTTPStatus.BAD_REQUEST:
                return _Lookup(now, _rule_in(json.loads(body)))
            problem = f"Grafana answered with status {status}.{_ADVICE.get(status, '')}"
        except FetchError as error:
            problem = f"Grafana {error}"
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            problem = "Grafana's answer is not a rule. Check grafana.url."
        return _Lookup(now, problem=problem)


def _rule_in(answer: Mapping[str, Any]) -> AlertingRule:
    return AlertingRule(
        str(answer.get("title", "")),
        grafana_expression(answer["data"], answer["condition"]),
        promql.parse_duration(str(answer.get("for"))) or 0.0,
        {str(name): str(value) for name, value in (answer.get("labels") or {}).items()},
    )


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

    def find(self, series: RuleSeries, labels: Mapping[str, str]) -> AlertedState | None:
        """The first state of a metric that the series reads, and whose matchers accept `labels`."""
        for (metric, matchers), falls, state in self._states:
            for selector, is_falling in series.directions:
                if (selector.metric, is_falling) == (metric, falls):
                    # Where the rule sums a label away, its own matcher still tells the value.
                    wanted = {m.label: m.value for m in selector.matchers if "!" not in m.op}
                    if all(_accepts(each, {**wanted, **labels}) for each in matchers):
                        return state
        return None


def _accepts(matcher: tuple[str, str, str], labels: Mapping[str, str]) -> bool:
    label, operator, literal = matcher
    text, value = literal[1:-1], labels.get(label, "")
    try:
        is_same = bool(re.fullmatch(text, value)) if "~" in operator else text == value
    except re.error:
        return False
    return is_same != operator.startswith("!")
