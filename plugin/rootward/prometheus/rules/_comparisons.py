"""Decides which side of a comparison is the series, and which the threshold."""

from dataclasses import dataclass, replace

from rootward.prometheus.promql.syntax import (
    COMPARISONS,
    Binary,
    Call,
    Clause,
    Node,
    Number,
    Range,
    calls,
    is_scalar,
    reads_series,
    selectors,
    walk,
    with_children,
)
from rootward.prometheus.rules._metric_roles import is_limit

_MIRRORED = {">": "<", ">=": "<=", "<": ">", "<=": ">=", "==": "==", "!=": "!="}
_ZERO = Number(0.0)


@dataclass(frozen=True)
class Condition:
    """A series that a rule tests, and the direction in which it goes wrong."""

    series: Node
    falls: bool = False
    # False for a series that fires the rule merely by being there.
    is_tested: bool = False
    # Whether the test is of a level, as in `> 5`, not of a state, as in `== 1` and `> 0`.
    has_threshold: bool = False
    # The joins through which the alert's labels reach the series.
    via: tuple[Clause, ...] = ()


def compared(test: Binary) -> Condition:
    left, op, right = test.left, test.op, test.right
    is_mirrored = _rank(left) < _rank(right)
    if is_mirrored:
        left, op, right = right, _MIRRORED[op], left
    is_ordered = op not in ("==", "!=")
    condition = Condition(left, op.startswith("<"), is_tested=True)

    if not reads_series(right) and not calls(right, "time"):
        if is_ordered:
            return replace(condition, has_threshold=right != _ZERO)
        return replace(condition, falls=_falls_to(left, op, right))
    if is_limit(right) or _is_baseline(right, left):
        is_many = test.group and (test.group.word == "group_left") != is_mirrored
        via = (test.matching,) if test.matching and not is_many else ()
        return replace(condition, falls=condition.falls or op == "!=", via=via)
    if is_ordered and (denominator := _denominator(test.right)):
        # `errors > 0.05 * requests` is another way to write a ratio.
        share = replace(test, op="/", right=denominator, is_bool=False)
        return replace(condition, series=share, falls=test.op.startswith("<"))
    gap: Node = replace(test, op="-", is_bool=False)
    if not is_ordered:
        gap = Call("abs", (gap,))
    return replace(condition, series=gap, falls=test.op.startswith("<") or op == "==")


def continuous(series: Node) -> Node:
    """`count(up == 0)` has no value while all is well, where `sum(up == bool 0)` has 0."""
    match series:
        case Call(name="count", args=(Binary(is_bool=False) as test,)) if test.op in COMPARISONS:
            if is_scalar(test.left) or is_scalar(test.right):
                return replace(series, name="sum", args=(replace(test, is_bool=True),))
    return with_children(series, continuous)


def _rank(side: Node) -> int:
    if not reads_series(side):
        return 0
    return 1 if is_scalar(side) or is_limit(side) else 2


def _falls_to(series: Node, op: str, value: Node) -> bool:
    if op == "==":
        return isinstance(value, Number) and value.value <= 0
    # A flag that should be 1 can only fall, while a count that should be 1 mostly rises.
    return value == Number(1.0) and not calls(series, "count")


def _is_baseline(side: Node, series: Node) -> bool:
    """Whether `side` is the series' own past, or its peers: `x > 2 * avg_over_time(x[1d])`."""

    def read(node: Node) -> set[object]:
        return {(each.name, each.branches) for each in selectors(node)}

    def spans(node: Node) -> set[object]:
        return {(each.seconds, each.shift) for each in walk(node) if isinstance(each, Range)}

    if read(side) != read(series):
        return False
    is_shifted = any(each.shift for each in selectors(side))
    return is_shifted or spans(side) != spans(series) or calls(side, "avg", "quantile", "stddev")


def _denominator(side: Node) -> Node | None:
    if isinstance(side, Binary) and side.op == "*":
        factors = [each for each in (side.left, side.right) if reads_series(each)]
        return factors[0] if len(factors) == 1 else None
    return None
