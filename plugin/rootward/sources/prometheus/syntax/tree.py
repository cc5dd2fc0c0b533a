"""The syntax tree of PromQL: its nodes, how they print, and how to inspect and narrow them."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from rootward.sources.prometheus import promql

COMPARISONS = ("==", "!=", ">", ">=", "<", "<=")
SET_OPERATORS = ("or", "and", "unless")
# The aggregations that pick among series, and so keep every label.
SELECTING_AGGREGATIONS = ("topk", "bottomk", "limitk", "limit_ratio")
PLAIN_NAME = re.compile(r"[a-zA-Z_][a-zA-Z0-9_]*")

_MILLISECONDS = {"d": 86_400_000, "h": 3_600_000, "m": 60_000, "s": 1000, "ms": 1}
_LEVELS = (("or",), ("and", "unless"), COMPARISONS, ("+", "-"), ("*", "/", "%", "atan2"), ("^",))
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops}

Labels = Mapping[str, str]


class Clause(NamedTuple):
    """`by`, `without`, `on`, `ignoring`, `group_left` or `group_right`, with its labels."""

    word: str
    labels: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.word} ({', '.join(map(promql.label, self.labels))})"

    def kept_labels(self, labels: Mapping[str, str]) -> dict[str, str]:
        """The labels that this clause keeps or matches on."""
        listed = self.word not in ("without", "ignoring")
        return {name: value for name, value in labels.items() if (name in self.labels) == listed}


@dataclass(frozen=True)
class Number:
    value: float

    def __str__(self) -> str:
        return repr(self.value).removesuffix(".0")


@dataclass(frozen=True)
class Text:
    value: str

    def __str__(self) -> str:
        return promql.string(self.value)


class Matcher(NamedTuple):
    label: str
    op: str
    value: str

    def __str__(self) -> str:
        return f"{promql.label(self.label)}{self.op}{promql.string(self.value)}"


@dataclass(frozen=True)
class Selector:
    """A vector selector. Only MetricsQL has several `branches`. `shift` is `offset` and `@`."""

    name: str
    branches: tuple[tuple[Matcher, ...], ...] = ((),)
    shift: str = ""

    @property
    def matchers(self) -> tuple[Matcher, ...]:
        return self.branches[0]

    @property
    def metric(self) -> str:
        named = (m.value for m in self.matchers if m.label == "__name__" and "!" not in m.op)
        return self.name or next(named, "")

    def __str__(self) -> str:
        inside = " or ".join(",".join(map(str, branch)) for branch in self.branches)
        return promql.selector(self.name, inside) + self.shift


@dataclass(frozen=True)
class Range:
    """A range selector if `step` is None, else a subquery, whose step may be empty."""

    of: "Node"
    seconds: float
    step: str | None = None
    shift: str = ""

    def __str__(self) -> str:
        span = duration(self.seconds)
        if self.step is None:
            return f"{self.of}[{span}]{self.shift}"
        inner = self.of if isinstance(self.of, Call) and self.of.name != "-" else f"({self.of})"
        return f"{inner}[{span}:{self.step}]{self.shift}"


@dataclass(frozen=True)
class Call:
    """A function, a unary minus, or, with `grouping`, an aggregation."""

    name: str
    args: tuple["Node", ...]
    grouping: Clause | None = None

    def __str__(self) -> str:
        grouping = f" {self.grouping} " if self.grouping not in (None, Clause("by")) else ""
        return f"{self.name}{grouping}({', '.join(map(str, self.args))})"


@dataclass(frozen=True)
class Binary:
    op: str
    left: "Node"
    right: "Node"
    is_bool: bool = False
    matching: Clause | None = None
    group: Clause | None = None
    # The modifiers that stand in for a missing side, such as `fill_right (0)`.
    fill: str = ""

    def __str__(self) -> str:
        words = (self.op, self.is_bool and "bool", self.matching, self.group, self.fill)
        operator = " ".join(str(word) for word in words if word)
        return f"{self._operand(self.left, 0)} {operator} {self._operand(self.right, 1)}"

    def _operand(self, node: "Node", margin: int) -> str:
        if self.op == "^" or isinstance(node, Presence):
            is_loose = isinstance(node, Binary | Presence) or str(node).startswith("-")
        else:
            level = _PRECEDENCE[self.op] + margin
            is_loose = isinstance(node, Binary) and _PRECEDENCE[node.op] < level
        return f"({node})" if is_loose else str(node)


@dataclass(frozen=True)
class Presence:
    """1 while `of` has a series, else 0."""

    of: "Node"

    def __str__(self) -> str:
        return f"group({self.of}) or vector(0)"


Node: TypeAlias = Number | Text | Selector | Range | Call | Binary | Presence


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Range() | Presence():
            return (node.of,)
        case Call():
            return node.args
        case Binary():
            return (node.left, node.right)
    return ()


def with_children(node: Node, change: Callable[[Node], Node]) -> Node:
    match node:
        case Range() | Presence():
            return replace(node, of=change(node.of))
        case Call():
            return replace(node, args=tuple(map(change, node.args)))
        case Binary():
            return replace(node, left=change(node.left), right=change(node.right))
    return node


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, from left to right."""
    pending = [node]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(children(current)))


def selectors(node: Node) -> list[Selector]:
    return [each for each in walk(node) if isinstance(each, Selector)]


def reads_series(node: Node) -> bool:
    return any(isinstance(each, Selector) for each in walk(node))


def calls(node: Node, *names: str) -> bool:
    return any(isinstance(each, Call) and each.name in names for each in walk(node))


def is_scalar(node: Node) -> bool:
    match node:
        case Number() | Call(name="scalar" | "time" | "pi"):
            return True
        case Binary() | Call(name="-"):
            return all(map(is_scalar, children(node)))
    return False


def may_have_label(node: Node, name: str, value: str) -> bool:
    """False if the expression drops the label, or selects another value of it."""
    match node:
        case Selector():
            return any(
                all(each.value == value for each in branch if each[:2] == (name, "="))
                for branch in node.branches
            )
        case Call() if node.name == "info" or Text(name) in node.args:
            return True
        case Call(name="scalar"):
            return False
        case Call(grouping=Clause() as kept) if node.name not in SELECTING_AGGREGATIONS:
            if not kept.kept_labels({name: value}):
                return False
        case Binary(op="and" | "unless"):
            return may_have_label(node.left, name, value)
        case Binary(matching=Clause() as kept, group=None) if node.op not in SET_OPERATORS:
            if not kept.kept_labels({name: value}):
                return False
    return any(may_have_label(child, name, value) for child in children(node))


def narrow(node: Node, labels: Labels) -> Node:
    """`node`, restricted to the series that have each label's given value or lack the label."""
    if isinstance(node, Selector):
        branches = (_matchers(branch, labels) for branch in node.branches)
        return replace(node, branches=tuple(branches))
    if isinstance(node, Binary):
        left, right = _from_sides(node, labels)
        return replace(node, left=narrow(node.left, left), right=narrow(node.right, right))
    if isinstance(node, Call) and node.name == "info" and node.args:
        # Its second argument says which labels to add.
        return replace(node, args=(narrow(node.args[0], labels), *node.args[1:]))
    inherited = _from_arguments(node, labels) if isinstance(node, Call) else labels
    return with_children(node, lambda child: narrow(child, inherited))


def _matchers(own: tuple[Matcher, ...], labels: Labels) -> tuple[Matcher, ...]:
    fixed = {matcher.label for matcher in own if matcher.op == "="}
    # The empty alternative allows for external labels, which series have only behind Thanos.
    added = (
        Matcher(name, "=~", promql.any_of([value]) + "|")
        for name, value in sorted(labels.items())
        if name not in fixed
    )
    return (*own, *added)


def _from_sides(node: Binary, labels: Labels) -> tuple[Labels, Labels]:
    shared = node.matching.kept_labels(labels) if node.matching else labels
    if node.op in SET_OPERATORS:
        return labels, labels if node.op == "or" else shared
    if node.group is None:
        return shared, shared
    copied = node.group.kept_labels(labels)
    many = {name: value for name, value in labels.items() if name not in copied}
    one = {**shared, **copied}
    return (many, one) if node.group.word == "group_left" else (one, many)


def _from_arguments(call: Call, labels: Labels) -> Labels:
    if call.name in ("scalar", "absent", "absent_over_time"):
        return {}
    if call.grouping and call.name not in SELECTING_AGGREGATIONS:
        labels = call.grouping.kept_labels(labels)
    # A function that writes labels has their names among its arguments.
    written = [arg.value for arg in call.args if isinstance(arg, Text)]
    if call.name in ("label_replace", "label_join"):
        written = written[:1]
    elif call.name.startswith("histogram_"):
        written.append("le")
    return {name: value for name, value in labels.items() if name not in written}


def duration(seconds: float) -> str:
    """Formats seconds in mixed units, such as `1h30m`."""
    left, parts = round(abs(seconds) * 1000), []
    for unit, size in _MILLISECONDS.items():
        count, left = divmod(left, size)
        parts += [f"{count}{unit}"] if count else []
    return "-" * (seconds < 0) + ("".join(parts) or "0s")
