"""Restricts an expression to given label values, by adding matchers to its selectors."""

from collections.abc import Mapping
from dataclasses import replace

from rootward.prometheus import promql
from rootward.prometheus.promql.syntax._tree import (
    SELECTING_AGGREGATIONS,
    SET_OPERATORS,
    Binary,
    Call,
    Matcher,
    Node,
    Selector,
    Text,
    with_children,
)

Labels = Mapping[str, str]


def narrow(node: Node, labels: Labels) -> Node:
    """`node`, restricted to the series that have each label's given value or lack the label."""
    if isinstance(node, Selector):
        branches = (_matchers(branch, labels) for branch in node.branches)
        return replace(node, branches=tuple(branches))
    if isinstance(node, Binary):
        left, right = _from_sides(node, labels)
        return replace(
            node,
            left=narrow(node.left, left),
            right=narrow(node.right, right),
        )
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
