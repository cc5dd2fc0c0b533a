"""Takes a rule apart into its conditions, each a series and the way in which it goes wrong."""

from dataclasses import dataclass, replace

from rootward.sources.prometheus.rules.recordings import Recordings, without_ranges
from rootward.sources.prometheus.rules.signals import (
    is_info_metric,
    is_limit,
    is_liveness,
    is_traffic,
    measured,
)
from rootward.sources.prometheus.syntax.tree import (
    COMPARISONS,
    SELECTING_AGGREGATIONS,
    SET_OPERATORS,
    Binary,
    Call,
    Clause,
    Node,
    Number,
    Presence,
    Range,
    Selector,
    calls,
    children,
    is_scalar,
    reads_series,
    selectors,
    walk,
    with_children,
)

_MIRRORED = {">": "<", ">=": "<=", "<": ">", "<=": ">=", "==": "==", "!=": "!="}
_ZERO = Number(0.0)

_SMOOTHERS = ("avg_over_time", "min_over_time", "max_over_time", "quantile_over_time")
_FORECASTS = ("predict_linear", "holt_winters", "double_exponential_smoothing")
_KEEP_ORDER = ("sum", "avg", "min", "max", "label_replace", "label_join")


@dataclass(frozen=True)
class RuleCondition:
    """A series that a rule tests, and the direction in which it goes wrong."""

    series: Node
    falls: bool = False
    # False for a series that fires the rule merely by being there.
    is_tested: bool = False
    # Whether the test is of a level, as in `> 5`, not of a state, as in `== 1` and `> 0`.
    has_threshold: bool = False
    # The joins through which the alert's labels reach the series.
    via: tuple[Clause, ...] = ()


def conditions(rule: Node, recordings: Recordings) -> list[RuleCondition]:
    """The rule's conditions, the most relevant first. Empty if it reads no series."""
    # The threshold may be in a recording rule, whose result the alert merely tests.
    tested = rule
    if isinstance(rule, Binary) and rule.op in ("==", ">") and not reads_series(rule.right):
        tested = rule.left
    if isinstance(tested, Selector) and len(definitions := recordings.definitions(tested)) == 1:
        is_flag = isinstance(definitions[0], Binary) and definitions[0].op in COMPARISONS
        fires_when_set = tested is rule or not _conditions_of(rule)[0].falls
        if is_flag and fires_when_set and not tested.matchers:
            rule = definitions[0]
    found = map(_share_that_is_up, _conditions_of(rule))
    return [replace(each, series=_continuous(_unsmoothed(each.series))) for each in found]


def main_test(rule: Node, series: Node) -> Node:
    """The rule without the guards and exceptions that follow its test of `series`."""
    while isinstance(rule, Binary) and rule.op in ("and", "unless"):
        is_test = any(isinstance(n, Binary) and n.op in COMPARISONS for n in walk(rule.left))
        if not (is_test and set(measured(series)) <= set(selectors(rule.left))):
            break
        rule = rule.left
    return rule


def _conditions_of(node: Node) -> list[RuleCondition]:
    if not reads_series(node):
        return []
    match node:
        case Binary(op="or"):
            return _conditions_of(node.left) + _conditions_of(node.right)
        case Binary(op="and"):
            return _and(node)
        case Binary(op="unless"):
            return _unless(node)
        case Binary() if node.op in COMPARISONS:
            return _comparison(node)
        case Call(name="absent" | "absent_over_time", args=(missing,)):
            return [_missing(missing.of if isinstance(missing, Range) else missing)]
        case Call() | Binary() | Range():
            return _within(node)
    return [RuleCondition(node)]


def _and(node: Binary) -> list[RuleCondition]:
    """For `and`: most rules have one main condition, and guards such as a minimum of traffic."""
    left, right = _conditions_of(node.left), _joined_by(_conditions_of(node.right), node.matching)
    if not left or (right and _is_guard(left[0]) and not _is_guard(right[0])):
        return right
    first = without_ranges(left[0].series)
    return left + [
        each
        for each in right
        if without_ranges(each.series) == first
        # What is joined with `on` is mostly about something else, such as the cluster's size.
        or (each.has_threshold and not node.matching and not _is_guard(each))
        # `> 0` may only say that something is configured.
        or (each.falls and each.is_tested and not (left[0].has_threshold or left[0].falls))
    ]


def _is_guard(condition: RuleCondition) -> bool:
    series = condition.series
    if not condition.is_tested or is_info_metric(series):
        return True
    if condition.falls:
        return calls(series, "changes")
    return is_traffic(series) or (is_liveness(series) and not calls(series, "count", "changes"))


def _unless(node: Binary) -> list[RuleCondition]:
    """The right side is an exception; or the real test, if the left only lists what exists."""
    left, right = _conditions_of(node.left), _joined_by(_conditions_of(node.right), node.matching)
    if not right or (left and left[0].is_tested and not is_info_metric(node.left)):
        return left
    same_metric = {s.metric for s in measured(node.left)} & {s.metric for s in measured(node.right)}
    if not (same_metric or is_info_metric(node.left) or is_liveness(node.right)):
        return left
    if right[0].is_tested:
        return [replace(each, falls=not each.falls) for each in right]
    return _joined_by([_missing(node.right)], node.matching)


def _comparison(node: Binary) -> list[RuleCondition]:
    condition = _compared(node)
    series = condition.series
    is_binary_test = isinstance(series, Binary) and series.op in (*COMPARISONS, *SET_OPERATORS)
    is_absence = isinstance(series, Call) and series.name.startswith("absent")
    is_tally = isinstance(series, Call) and series.name in ("count_over_time", "sum_over_time")
    if not (is_binary_test or is_absence or is_tally):
        return [condition]
    inner = _conditions_of(series)
    if inner and inner[0].is_tested:
        # `(x > bool 5) == 0` says that x is not above 5, while `x > 0 < 5` has two thresholds.
        is_filter = isinstance(series, Binary) and series.op in COMPARISONS and not series.is_bool
        if is_filter and condition.has_threshold and not inner[0].has_threshold:
            return [replace(each, falls=condition.falls) for each in inner]
        if is_filter:
            return inner
        if not isinstance(series, Binary) or series.is_bool:
            return [replace(each, falls=each.falls != condition.falls) for each in inner]
    if isinstance(series, Binary) and series.op in ("and", "unless"):
        return [replace(condition, series=series.left)]
    return [condition]


def _compared(test: Binary) -> RuleCondition:
    left, op, right = test.left, test.op, test.right
    is_mirrored = _rank(left) < _rank(right)
    if is_mirrored:
        left, op, right = right, _MIRRORED[op], left
    is_ordered = op not in ("==", "!=")
    condition = RuleCondition(left, op.startswith("<"), is_tested=True)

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


def _within(node: Call | Binary | Range) -> list[RuleCondition]:
    """Conditions inside an aggregation, a join or a subquery, as in `max(x > 5)`."""
    sides = [side for side in children(node) if reads_series(side)]
    tested = [
        (side, found) for side in sides if (found := _conditions_of(side)) and found[0].is_tested
    ]
    if not tested:
        return [RuleCondition(node)]
    side, found = min(tested, key=lambda pair: is_info_metric(pair[0]))
    if isinstance(node, Range) or isinstance(side, Range):
        return found
    if isinstance(node, Call) and node.name in ("count", "group"):
        node = replace(node, name="min" if found[0].falls else "max")
    only_adds_labels = all(other is side or is_info_metric(other) for other in sides)
    is_join = isinstance(node, Binary) and node.op == "*" and only_adds_labels
    if is_join or (isinstance(node, Call) and node.name in _KEEP_ORDER):
        return [replace(each, series=_substitute(each.series, node, side)) for each in found]
    if isinstance(node, Binary) and node.op == "/" and side is node.right:
        return [RuleCondition(node)]
    if isinstance(node, Binary) and node.matching:
        return _joined_by(found, node.matching)
    return found


def _substitute(series: Node, parent: Node, place: Node) -> Node:
    if isinstance(series, Presence):
        return series
    return with_children(parent, lambda child: series if child is place else child)


def _missing(node: Node) -> RuleCondition:
    return RuleCondition(Presence(node), falls=True, is_tested=True, has_threshold=True)


def _joined_by(found: list[RuleCondition], matching: Clause | None) -> list[RuleCondition]:
    return [replace(each, via=(*each.via, matching)) for each in found] if matching else found


def _share_that_is_up(condition: RuleCondition) -> RuleCondition:
    """Rewrites `count(up == 0) / count(up)` as `avg(up)`, since the signal `up` must fall."""
    if not condition.falls and is_liveness(condition.series):
        for node in walk(condition.series):
            is_count = isinstance(node, Call) and node.name in ("count", "sum")
            if is_count and (down := _conditions_of(node)) and down[0].falls:
                share = down[0].series
                share = replace(share, name="avg") if isinstance(share, Call) else share
                return replace(condition, series=share, falls=True)
    return condition


def _unsmoothed(series: Node) -> Node:
    """Strips forecasts, subquery averages and `topk`, which hide when the series changed."""
    if isinstance(series, Call) and series.name in SELECTING_AGGREGATIONS and len(series.args) == 2:
        return _unsmoothed(series.args[1])
    if isinstance(series, Call) and series.name in (*_SMOOTHERS, *_FORECASTS):
        for arg in series.args:
            if isinstance(arg, Range) and (arg.step is not None or series.name in _FORECASTS):
                return _unsmoothed(arg.of)
    return series


def _continuous(series: Node) -> Node:
    """`count(up == 0)` has no value while all is well, where `sum(up == bool 0)` has 0."""
    match series:
        case Call(name="count", args=(Binary(is_bool=False) as test,)) if test.op in COMPARISONS:
            if is_scalar(test.left) or is_scalar(test.right):
                return replace(series, name="sum", args=(replace(test, is_bool=True),))
    return with_children(series, _continuous)
