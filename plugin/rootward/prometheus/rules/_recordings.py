"""Looks behind the metrics that recording rules make."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from rootward.model import InputError
from rootward.prometheus import _promql as promql
from rootward.prometheus.rules._parse import parse
from rootward.prometheus.rules._tree import Node, Range, Selector, children, with_children

_DEEPEST = 3
_MOST_EXPANSIONS = 40
# By convention a recorded name ends in its range: `job:errors:rate5m`.
NAMED_RANGE = re.compile(r"(?<=[a-z_:])\d+[smhdw](?![a-z0-9])")


class Recording(NamedTuple):
    """A recording rule: `record`, `expr` and `labels`."""

    name: str
    expression: str
    labels: Mapping[str, str] = {}


class Recordings:
    """The recording rules at hand. Each is parsed when it is first needed."""

    def __init__(self, rules: Iterable[Recording] = ()) -> None:
        self._named: dict[str, list[Recording]] = defaultdict(list)
        self._parsed: dict[str, Node | None] = {}
        for rule in rules:
            self._named[rule.name].append(rule)

    def behind(self, selector: Selector) -> list[Node]:
        """The readable expressions of the rules that can make what `selector` reads."""
        wanted = [(m.label, m.value) for m in selector.matchers if m.op == "="]
        rules = [
            rule
            for rule in self._named.get(selector.metric, ())
            if all(rule.labels.get(label, value) == value for label, value in wanted)
        ]
        # A few show whether they agree, and one name may be recorded for a thousand services.
        return [node for rule in rules[:3] if (node := self._parse(rule.expression))]

    def expanded(self, node: Node, *, only_certain: bool = False) -> Node:
        """The expression with definitions for recorded names: to be examined, not to be run."""
        budget = iter(range(_MOST_EXPANSIONS))

        def expand(node: Node, depth: int) -> Node:
            if not isinstance(node, Selector):
                return with_children(node, lambda child: expand(child, depth))
            found = self.behind(node) if depth < _DEEPEST else []
            if not found or (only_certain and found[1:]) or next(budget, None) is None:
                return node
            return expand(found[0], depth + 1)

        return expand(node, 0)

    def longest_range(self, node: Node) -> float:
        """How many seconds of the past the expression's value depends on, offsets aside."""
        return _reach(self.expanded(node))

    def _parse(self, expression: str) -> Node | None:
        if expression not in self._parsed:
            try:
                self._parsed[expression] = parse(expression)
            except InputError:
                self._parsed[expression] = None
        return self._parsed[expression]


def without_ranges(node: Node) -> Node:
    """The same for one series over any window, be that in brackets, in the name or in a label."""
    if isinstance(node, Selector):
        matchers = tuple(each for each in node.matchers if "window" not in each.label)
        return Selector(NAMED_RANGE.sub("", node.name), (matchers,), node.shift)
    node = with_children(node, without_ranges)
    return replace(node, seconds=0) if isinstance(node, Range) else node


def _reach(node: Node) -> float:
    if isinstance(node, Selector):
        ranges = NAMED_RANGE.findall(node.metric) if ":" in node.metric else []
        return max((promql.parse_duration(text) or 0.0 for text in ranges), default=0.0)
    own = node.seconds if isinstance(node, Range) else 0.0
    return own + max(map(_reach, children(node)), default=0.0)
