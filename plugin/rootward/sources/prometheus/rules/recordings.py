"""A server's alerting and recording rules, and what a recorded name stands for."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rootward.model import InputError
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.syntax.parse import parse
from rootward.sources.prometheus.syntax.tree import Node, Range, Selector, children, with_children

_DEEPEST = 3
_MOST_EXPANSIONS = 40
# By convention a recorded name ends in its range: `job:errors:rate5m`.
NAMED_RANGE = re.compile(r"(?<=[a-z_:])\d+[smhdw](?![a-z0-9])")


class Recording(NamedTuple):
    """A recording rule: `record`, `expr` and `labels`."""

    name: str
    expression: str
    labels: Mapping[str, str] = {}


class AlertingRule(NamedTuple):
    """A rule's `alert`, its `expr`, its `for` in seconds, and its `labels`."""

    name: str
    expression: str
    pending: float = 0.0
    labels: Mapping[str, str] = {}


@dataclass
class Rules:
    alerts: list[AlertingRule] = field(default_factory=list)
    recordings: list[Recording] = field(default_factory=list)


def served_rules(groups: Sequence[Mapping[str, Any]]) -> Rules:
    """The rules in an answer of the rules API. Raises `InputError`."""
    rules = Rules()
    try:
        for rule in (rule for group in groups for rule in group.get("rules") or ()):
            name, expression = str(rule["name"]), str(rule["query"])
            labels = {str(key): str(value) for key, value in (rule.get("labels") or {}).items()}
            if rule.get("type") == "recording":
                rules.recordings.append(Recording(name, expression, labels))
            else:
                pending = float(rule.get("duration") or 0)
                rules.alerts.append(AlertingRule(name, expression, pending, labels))
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("The server's list of rules is not in Prometheus's form.") from None
    return rules


class Recordings:
    """Recording rules by name. Each is parsed when it is first needed."""

    def __init__(self, rules: Iterable[Recording] = ()) -> None:
        self._named: dict[str, list[Recording]] = defaultdict(list)
        self._parsed: dict[str, Node | None] = {}
        for rule in rules:
            self._named[rule.name].append(rule)

    def definitions(self, selector: Selector) -> list[Node]:
        """The parsed expressions of the rules that can record what `selector` reads."""
        wanted = [(m.label, m.value) for m in selector.matchers if m.op == "="]
        rules = [
            rule
            for rule in self._named.get(selector.metric, ())
            if all(rule.labels.get(label, value) == value for label, value in wanted)
        ]
        # One name may be recorded for a thousand services, and three show whether it is ambiguous.
        return [node for rule in rules[:3] if (node := self._parse(rule.expression))]

    def expanded(self, node: Node, *, only_certain: bool = False) -> Node:
        """Replaces recorded names by their definitions. The result is for analysis, not to run."""
        budget = iter(range(_MOST_EXPANSIONS))

        def expand(node: Node, depth: int) -> Node:
            if not isinstance(node, Selector):
                return with_children(node, lambda child: expand(child, depth))
            found = self.definitions(node) if depth < _DEEPEST else []
            if not found or (only_certain and found[1:]) or next(budget, None) is None:
                return node
            return expand(found[0], depth + 1)

        return expand(node, 0)

    def longest_range(self, node: Node) -> float:
        """How many seconds of the past the expression's value depends on, offsets aside."""
        return _total_range(self.expanded(node))

    def _parse(self, expression: str) -> Node | None:
        if expression not in self._parsed:
            try:
                self._parsed[expression] = parse(expression)
            except InputError:
                self._parsed[expression] = None
        return self._parsed[expression]


def without_ranges(node: Node) -> Node:
    """Removes ranges from brackets, names and labels, so that series compare without them."""
    if isinstance(node, Selector):
        matchers = tuple(each for each in node.matchers if "window" not in each.label)
        return Selector(NAMED_RANGE.sub("", node.name), (matchers,), node.shift)
    node = with_children(node, without_ranges)
    return replace(node, seconds=0) if isinstance(node, Range) else node


def _total_range(node: Node) -> float:
    if isinstance(node, Selector):
        ranges = NAMED_RANGE.findall(node.metric) if ":" in node.metric else []
        return max((promql.parse_duration(text) or 0.0 for text in ranges), default=0.0)
    own = node.seconds if isinstance(node, Range) else 0.0
    return own + max(map(_total_range, children(node)), default=0.0)
