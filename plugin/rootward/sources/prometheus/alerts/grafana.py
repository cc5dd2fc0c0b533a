"""Reads Grafana-managed alerts: the series that fired, and their rule, translated to PromQL."""

import json
import re
import time
from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any, NamedTuple

from pydantic import SecretStr

from rootward.http import MALFORMED, Endpoint, HttpError
from rootward.integration import ServerSettings
from rootward.model import Alert, Gap, GapKind
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.rules.recordings import AlertingRule

_COMPARISONS = {"gt": ">", "lt": "<", "gte": ">=", "lte": "<=", "eq": "==", "ne": "!="}
_REFERENCE = re.compile(r"\$(?:\{([^}]+)\}|(\w+))")
# Grafana imports a Prometheus rule as a test that its query returns anything.
_EXISTS = re.compile(r"\s*is_number\(")
_LONGEST_EXPRESSION = 50_000

# Grafana's own name for it, under which it also reaches an external Alertmanager.
_ANNOTATION = "__value_string__"
_LONGEST_ANNOTATION = 20_000
_ENTRY = re.compile(r"\[ ?(?=(?:var|metric|labels)=)")
_LABELS = re.compile(r"\blabels=\{(.*)\}", re.DOTALL)
# Without a legend, a series is named by its labels.
_METRIC = re.compile(r"\bmetric='[\w:.]*\{(.*?)\}'", re.DOTALL)
# Values are not quoted, so one ends only where the next name begins.
_NAME = re.compile(r'(?:^|, ?)"?([a-zA-Z_][\w.-]*)"?=')

# Grafana 8 links to `/alerting/UID/edit`.
_LINK = re.compile(r"/alerting/(?:grafana/)?([\w-]{1,40})/(?:view|edit)\b", re.ASCII)
_MOST_RULES = 5
_TIMEOUT_SECONDS = 3.0
_KEPT_SECONDS = 60.0
_LARGEST_ANSWER_MB = 1
_ADVICE: Mapping[int, str] = {
    HTTPStatus.UNAUTHORIZED: "Check grafana.token.",
    HTTPStatus.FORBIDDEN: "Give grafana.token the permission to read alert rules.",
}


def series_in_values(alert: Alert) -> list[dict[str, str]]:
    """The label sets of the series that fired, without those that another one contains."""
    entries = _ENTRY.split(alert.annotations.get(_ANNOTATION, "")[:_LONGEST_ANNOTATION])
    found = list(dict.fromkeys(filter(None, map(_pairs, entries))))
    return [dict(sorted(each)) for each in found if not any(each < other for other in found)]


def _pairs(entry: str) -> frozenset[tuple[str, str]]:
    matches = filter(None, (_LABELS.search(entry), _METRIC.search(entry)))
    _, *parts = _NAME.split(next((each[1] for each in matches if each[1]), ""))
    pairs = zip(parts[::2], (value.strip('"') for value in parts[1::2]), strict=True)
    return frozenset((name, value) for name, value in pairs if not name.startswith("__"))


class _Lookup(NamedTuple):
    at: float
    rule: AlertingRule | None = None
    problem: str = ""


class GrafanaRules:
    """Asks the configured Grafana, and never the host in an alert's link. Thread-safe."""

    def __init__(self, url: str, token: SecretStr) -> None:
        access = ServerSettings(token=token)
        self._grafana = Endpoint("Grafana", url, access, _ADVICE, megabytes=_LARGEST_ANSWER_MB)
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
        now, path = time.monotonic(), f"/api/v1/provisioning/alert-rules/{uid}"
        try:
            answer = self._grafana.request("GET", path, seconds=_TIMEOUT_SECONDS)
            return _Lookup(now, _rule_in(json.loads(answer.body)))
        except HttpError as error:
            problem = str(error)
        except MALFORMED:
            problem = "Grafana's answer is not a rule. Check grafana.url."
        return _Lookup(now, problem=problem)


def _rule_in(answer: Mapping[str, Any]) -> AlertingRule:
    return AlertingRule(
        str(answer.get("title", "")),
        _expression(answer["data"], answer["condition"]),
        promql.parse_duration(str(answer.get("for"))) or 0.0,
        {str(name): str(value) for name, value in (answer.get("labels") or {}).items()},
    )


def _expression(data: Sequence[Mapping[str, Any]], condition: str) -> str:
    """The PromQL that fires when the step `condition` does, or "" if it is of another kind."""
    try:
        return _Chain({each["refId"]: each["model"] for each in data}).step(condition).text
    except (LookupError, TypeError, ValueError):
        return ""


class _Step(NamedTuple):
    text: str
    # Whether Grafana's value is 1 where the PromQL has a series, and else 0.
    is_test: bool = False


class _Chain:
    def __init__(self, models: dict[str, Mapping[str, Any]]) -> None:
        self._unread = models
        self._steps: dict[str, _Step] = {}

    def step(self, name: str) -> _Step:
        if name not in self._steps:
            # A step that refers to itself is then not found.
            self._steps[name] = self._translated(self._unread.pop(name))
        if len(self._steps[name].text) > _LONGEST_EXPRESSION:
            raise ValueError(name)
        return self._steps[name]

    def _translated(self, model: Mapping[str, Any]) -> _Step:
        match model:
            case {"type": "reduce" | "resample", "expression": str(source)}:
                return self.step(source.removeprefix("$"))
            case {"type": "threshold", "expression": str(source), "conditions": [first, *_]}:
                return self._tested(source.removeprefix("$"), first["evaluator"])
            case {"type": "classic_conditions", "conditions": [first, *others]}:
                text = self._classic(first)
                for each in others:
                    joint = "and on ()" if each["operator"]["type"] == "and" else "or"
                    text = f"({text}) {joint} ({self._classic(each)})"
                return _Step(text, is_test=True)
            case {"type": "math", "expression": str(formula)}:
                return self._math(formula)
            case {"expr": str(query)}:
                # A comment at its end must not swallow the bracket that will follow.
                return _Step(query + "\n" * ("#" in query))
        raise ValueError(model)

    def _classic(self, condition: Mapping[str, Any]) -> str:
        return self._tested(condition["query"]["params"][0], condition["evaluator"]).text

    def _tested(self, source: str, evaluator: Mapping[str, Any]) -> _Step:
        step, kind = self.step(source), str(evaluator["type"]).removesuffix("_included")
        if kind == "no_value":
            return _Step(f"absent({step.text})", is_test=True)
        if step.is_test and kind in ("gt", "gte"):
            return step
        operand, bounds = f"({step.text})", [float(each) for each in evaluator["params"]]
        if kind == "within_range":
            text = f"{operand} > {min(bounds[:2])} < {max(bounds[:2])}"
        elif kind == "outside_range":
            text = f"{operand} > {max(bounds[:2])} or {operand} < {min(bounds[:2])}"
        else:
            text = f"{operand} {_COMPARISONS[kind]} {bounds[0]}"
        return _Step(text, is_test=True)

    def _math(self, formula: str) -> _Step:
        def operand(reference: re.Match[str]) -> str:
            return f"({self.step(reference[1] or reference[2]).text})"

        if _EXISTS.match(formula) and (first := _REFERENCE.search(formula)):
            return _Step(operand(first), is_test=True)
        text = _REFERENCE.sub(operand, formula.replace("&&", " and ").replace("||", " or "))
        return _Step(text, is_test=bool(re.search("[<>=&|]", formula)))
