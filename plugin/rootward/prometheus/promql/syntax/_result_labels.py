"""Tells which labels the result of an expression can have."""

from rootward.prometheus.promql.syntax._tree import (
    SELECTING_AGGREGATIONS,
    SET_OPERATORS,
    Binary,
    Call,
    Clause,
    Node,
    Selector,
    Text,
    children,
)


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
