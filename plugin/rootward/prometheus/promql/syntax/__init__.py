"""Private: parses PromQL into a syntax tree that can be inspected, rewritten and printed."""

from rootward.prometheus.promql.syntax._narrow import narrow
from rootward.prometheus.promql.syntax._parse import parse
from rootward.prometheus.promql.syntax._result_labels import may_have_label
from rootward.prometheus.promql.syntax._tokens import invalid
from rootward.prometheus.promql.syntax._tree import (
    COMPARISONS,
    PLAIN_NAME,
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
    Text,
    calls,
    children,
    is_scalar,
    reads_series,
    selectors,
    walk,
    with_children,
)

__all__ = [
    "COMPARISONS",
    "PLAIN_NAME",
    "SELECTING_AGGREGATIONS",
    "SET_OPERATORS",
    "Binary",
    "Call",
    "Clause",
    "Node",
    "Number",
    "Presence",
    "Range",
    "Selector",
    "Text",
    "calls",
    "children",
    "invalid",
    "is_scalar",
    "may_have_label",
    "narrow",
    "parse",
    "reads_series",
    "selectors",
    "walk",
    "with_children",
]
