"""Translates a Grafana-managed rule's chain of queries and expressions into one PromQL rule."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

_COMPARISONS = {"gt": ">", "lt": "<", "gte": ">=", "lte": "<=", "eq": "==", "ne": "!="}
_REFERENCE = re.compile(r"\$(?:\{([^}]+)\}|(\w+))")
# Grafana imports a Prometheus rule as a test that its query returns anything.
_EXISTS = re.compile(r"\s*is_number\(")
_LONGEST = 50_000


class _Step(NamedTuple):
    text: str
    # Whether Grafana's value is 1 where the PromQL has a series, and else 0.
    is_test: bool = False


def grafana_expression(data: Sequence[Mapping[str, Any]], condition: str) -> str:
    """The PromQL that fires when the step `condition` does, or "" if it is of another kind."""
    try:
        return _Chain({each["refId"]: each["model"] for each in data}).step(condition).text
    except (LookupError, TypeError, ValueError):
        return ""


class _Chain:
    def __init__(self, models: dict[str, Mapping[str, Any]]) -> None:
        self._unread = models
        self._steps: dict[str, _Step] = {}

    def step(self, name: str) -> _Step:
        if name not in self._steps:
            # A step that refers to itself is then not found.
            self._steps[name] = self._translated(self._unread.pop(name))
        if len(self._steps[name].text) > _LONGEST:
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
