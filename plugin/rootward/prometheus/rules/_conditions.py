"""Takes a rule apart into its conditions, each a series and the way in which it goes wrong."""

from dataclasses import replace

from rootward.prometheus.rules._comparisons import Condition, compared, continuous
from rootward.prometheus.rules._recordings import Recordings, without_ranges
from rootward.prometheus.rules._signals import is_traffic
from rootward.prometheus.rules._tree import (
    COMPARISONS,
    PICKERS,
    SET_OPERATORS,
    Binary,
    Call,
    Clause,
    Node,
    Presence,
    Range,
    Selector,
    calls,
    children,
    reads_series,
    walk,
    with_children,
)
from rootward.prometheus.rules._words import is_facts, is_liveness, measured

_SMOOTHERS = ("avg_over_time", "min_over_time", "max_over_time", "quantile_over_time")
_FORECASTS = ("predict_linear", "holt_winters", "double_exponential_smoothing")
_KEEP_ORDER = ("sum", "avg", "min", "max", "label_replace", "label_join")


def conditions(rule: Node, recordings: Recordings) -> list[Condition]:
    """The most telling first. Empty if the rule reads no series."""
    # The threshold may be in a recording rule, whose result the alert merely tests.
    tested = rule
    if isinstance(rule, Binary) and rule.op in ("==", ">") and not reads_series(rule.right):
        tested = rule.left
    if isinstance(tested, Selector) and len(behind := recordings.behind(tested)) == 1:
        is_flag = isinstance(behind[0], Binary) and behind[0].op in COMPARISONS
        if is_flag and (tested is rule or not _of(rule)[0].falls) and not tested.matchers:
            rule = behind[0]
    found = map(_share_that_is_up, _of(rule))
    return [replace(each, series=continuous(_unsmoothed(each.series))) for each in found]


def _of(node: Node) -> list[Condition]:
    if not reads_series(node):
        return []
    match node:
        case Binary(op="or"):
            return _of(node.left) + _of(node.right)
        case Binary(op="and"):
            return _both(node)
        case Binary(op="unless"):
            return _unless(node)
        case Binary() if node.op in COMPARISONS:
            return _comparison(node)
        case Call(name="absent" | "absent_over_time", args=(missing,)):
            return [_missing(missing.of if isinstance(missing, Range) else missing)]
        case Call() | Binary() | Range():
            return _within(node)
    return [Condition(node)]


def _both(node: Binary) -> list[Condition]:
    """Most rules have one complaint, and guard it with conditions such as enough traffic."""
    left, right = _of(node.left), _matched(_of(node.right), node.matching)
    if not left or (right and _is_guard(left[0]) and not _is_guard(right[0])):
        return right
    first = without_ranges(left[0].series)
    return left + [
        each
        for each in right
        if without_ranges(each.series) == first
        # What is joined with `on` is mostly about something else, such as the cluster's size.
        or (each.is_graded and not node.matching and not _is_guard(each))
    ]


def _is_guard(condition: Condition) -> bool:
    series = condition.series
    if not condition.is_tested or is_facts(series):
        return True
    if condition.falls:
        return calls(series, "changes")
    return is_traffic(series) or (is_liveness(series) and not calls(series, "count", "changes"))


def _unless(node: Binary) -> list[Condition]:
    """The right side is an exception to the rule, or, if the left is a roll call, the rule."""
    left, right = _of(node.left), _matched(_of(node.right), node.matching)
    if not right or (left and left[0].is_tested and not is_facts(node.left)):
        return left
    same_metric = {s.metric for s in measured(node.left)} & {s.metric for s in measured(node.right)}
    if not (same_metric or is_facts(node.left) or is_liveness(node.right)):
        return left
    if right[0].is_tested:
        return [replace(each, falls=not each.falls) for each in right]
    return _matched([_missing(node.right)], node.matching)


def _comparison(node: Binary) -> list[Condition]:
    condition = compared(node)
    series = condition.series
    is_binary_test = isinstance(series, Binary) and series.op in (*COMPARISONS, *SET_OPERATORS)
    is_absence = isinstance(series, Call) and series.name.startswith("absent")
    is_tally = isinstance(series, Call) and series.name in ("count_over_time", "sum_over_time")
    if not (is_binary_test or is_absence or is_tally):
        return [condition]
    inner = _of(series)
    if inner and inner[0].is_tested:
        # `(x > bool 5) == 0` says that x is not above 5, while `x > 0 < 5` has two thresholds.
        is_filter = isinstance(series, Binary) and series.op in COMPARISONS and not series.is_bool
        if is_filter and condition.is_graded and not inner[0].is_graded:
            return [replace(each, falls=condition.falls) for each in inner]
        if is_filter:
            return inner
        if not isinstance(series, Binary) or series.is_bool:
            return [replace(each, falls=each.falls != condition.falls) for each in inner]
    if isinstance(series, Binary) and series.op in ("and", "unless"):
        return [replace(condition, series=series.left)]
    return [condition]


def _within(node: Call | Binary | Range) -> list[Condition]:
    """Conditions inside an aggregation, a join or a subquery, as in `max(x > 5)`."""
    sides = [side for side in children(node) if reads_series(side)]
    tested = [(side, found) for side in sides if (found := _of(side)) and found[0].is_tested]
    if not tested:
        return [Condition(node)]
    side, found = min(tested, key=lambda pair: is_facts(pair[0]))
    if isinstance(node, Range) or isinstance(side, Range):
        return found
    if isinstance(node, Call) and node.name in ("count", "group"):
        node = replace(node, name="min" if found[0].falls else "max")
    is_join = (
        isinstance(node, Binary)
        and node.op == "*"
        and all(
            other is side or not reads_series(other) or is_facts(other) for other in children(node)
        )
    )
    if is_join or (isinstance(node, Call) and node.name in _KEEP_ORDER):
        return [replace(each, series=_put(each.series, node, side)) for each in found]
    if isinstance(node, Binary) and node.op == "/" and side is node.right:
        return [Condition(node)]
    if isinstance(node, Binary) and node.matching:
        return _matched(found, node.matching)
    return found


def _put(series: Node, parent: Node, place: Node) -> Node:
    if isinstance(series, Presence):
        return series
    return with_children(parent, lambda child: series if child is place else child)


def _missing(node: Node) -> Condition:
    return Condition(Presence(node), falls=True, is_tested=True, is_graded=True)


def _matched(found: list[Condition], matching: Clause | None) -> list[Condition]:
    return [replace(each, via=(*each.via, matching)) for each in found] if matching else found


def _share_that_is_up(condition: Condition) -> Condition:
    """`count(up == 0) / count(up)` rises when `avg(up)` falls, and `up` is known by falling."""
    if not condition.falls and is_liveness(condition.series):
        for node in walk(condition.series):
            is_count = isinstance(node, Call) and node.name in ("count", "sum")
            if is_count and (down := _of(node)) and down[0].falls:
                share = down[0].series
                share = replace(share, name="avg") if isinstance(share, Call) else share
                return replace(condition, series=share, falls=True)
    return condition


def _unsmoothed(series: Node) -> Node:
    """A forecast, a subquery's average and a top ten all hide when the series itself changed."""
    if isinstance(series, Call) and series.name in PICKERS and len(series.args) == 2:
        return _unsmoothed(series.args[1])
    if isinstance(series, Call) and series.name in (*_SMOOTHERS, *_FORECASTS):
        for arg in series.args:
            if isinstance(arg, Range) and (arg.step is not None or series.name in _FORECASTS):
                return _unsmoothed(arg.of)
    return series
