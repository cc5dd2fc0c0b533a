"""Parses an expression with promql-parser, and works around what that rejects.

Strings are replaced by placeholders first, because the parser misreads some escapes and has its own
regular expression syntax. So are calls to functions that it does not know.
"""

from datetime import timedelta
from typing import Any

import promql_parser as native

from rootward.model import InputError
from rootward.sources.prometheus.syntax.dialects import (
    arguments,
    as_promql,
    groupings_first,
    invalid,
    is_string,
    start_of_call,
    tokenise,
    unquote,
    with_plain_durations,
)
from rootward.sources.prometheus.syntax.tree import (
    Binary,
    Call,
    Clause,
    Matcher,
    Node,
    Number,
    Range,
    Selector,
    Text,
    duration,
)

_MATCH_OPS = {"Equal": "=", "NotEqual": "!=", "Re": "=~", "NotRe": "!~"}
_GROUPS = {"ManyToOne": "group_left", "OneToMany": "group_right"}


def parse(expression: str) -> Node:
    """Raises `InputError`, which says why the expression cannot be read."""
    return _Parser().parse(tokenise(expression))


class _Parser:
    def __init__(self) -> None:
        self._strings: dict[str, str] = {}
        self._calls: dict[str, Node] = {}

    def parse(self, tokens: list[str]) -> Node:
        tokens = [self._masked(token) if is_string(token) else token for token in tokens]
        try:
            return self._read(tokens)
        except InputError:
            plain = with_plain_durations(as_promql(tokens))
            return self._read(self._without_unknown_calls(plain))

    def _masked(self, literal: str) -> str:
        name = f"__string{len(self._strings)}__"
        self._strings[name] = unquote(literal)
        return f'"{name}"'

    def _read(self, tokens: list[str]) -> Node:
        try:
            return self._node(native.parse(" ".join(tokens)))
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in Rust is no `Exception`.
            raise invalid(" ".join(str(error).split())[:120].rstrip(".")) from None

    def _without_unknown_calls(self, tokens: list[str]) -> list[str]:
        """Replaces unknown calls by placeholders, innermost first so that arguments parse."""
        done: list[str] = []
        opened: list[int] = []
        for token in groupings_first(tokens):
            if token == "(":
                opened.append(len(done))
            done.append(token)
            if token == ")" and (start := start_of_call(done, bracket := opened.pop())) is not None:
                try:
                    self._read(done[start:])
                except InputError:
                    done[start:] = [self._placeholder(done[start:bracket], done[bracket + 1 : -1])]
        return done

    def _placeholder(self, head: list[str], inside: list[str]) -> str:
        labels = self._labels([token.strip('"') for token in head[3:-1:2]])
        grouping = Clause(head[1].lower(), labels) if head[1:] else None
        name = f"__call{len(self._calls)}__"
        self._calls[name] = Call(head[0], tuple(map(self._read, arguments(inside))), grouping)
        return name

    def _node(self, expr: Any) -> Node:
        match expr:
            case native.ParenExpr():
                return self._node(expr.expr)
            case native.NumberLiteral():
                return Number(expr.val)
            case native.StringLiteral():
                return Text(self._strings[expr.val])
            case native.UnaryExpr():
                return Call("-", (self._node(expr.expr),))
            case native.VectorSelector():
                return self._selector(expr, _shift(expr))
            case native.MatrixSelector():
                inner = expr.vector_selector
                return Range(self._selector(inner), expr.range.total_seconds(), None, _shift(inner))
            case native.SubqueryExpr():
                span = expr.range or timedelta()
                step = duration(expr.step.total_seconds()) if expr.step else ""
                return Range(self._node(expr.expr), span.total_seconds(), step, _shift(expr))
            case native.Call():
                return Call(expr.func.name, tuple(map(self._node, expr.args)))
            case native.AggregateExpr():
                args = tuple(self._node(arg) for arg in (expr.param, expr.expr) if arg is not None)
                return Call(str(expr.op), args, self._grouping(expr.modifier))
        return self._binary(expr)

    def _selector(self, expr: Any, shift: str = "") -> Node:
        if expr.name in self._calls:
            return self._calls[expr.name]
        branches = [
            tuple(
                Matcher(self._text(each.name), _MATCH_OPS[_member(each.op)], self._text(each.value))
                for each in branch
            )
            for branch in expr.matchers.or_matchers or [expr.matchers.matchers]
        ]
        return Selector(expr.name or "", tuple(branches), shift)

    def _grouping(self, modifier: Any) -> Clause:
        if modifier is None:
            return Clause("by")
        return Clause(_member(modifier.type).lower(), self._labels(modifier.labels))

    def _binary(self, expr: Any) -> Binary:
        op, left, right = str(expr.op), self._node(expr.lhs), self._node(expr.rhs)
        if (modifier := expr.modifier) is None:
            return Binary(op, left, right)
        matching = group = None
        if modifier.matching:
            word = "on" if _member(modifier.matching.type) == "Include" else "ignoring"
            matching = Clause(word, self._labels(modifier.matching.labels))
        if side := _GROUPS.get(_member(modifier.card)):
            group = Clause(side, self._labels(modifier.group_labels or []))
        return Binary(op, left, right, modifier.return_bool, matching, group, _fill(modifier))

    def _labels(self, names: list[str]) -> tuple[str, ...]:
        return tuple(map(self._text, names))

    def _text(self, name: str) -> str:
        return self._strings.get(name, name)


def _member(enum: object) -> str:
    return str(enum).rpartition(".")[2]


def _fill(modifier: Any) -> str:
    sides = {"left": modifier.fill_values.lhs, "right": modifier.fill_values.rhs}
    return " ".join(f"fill_{side} ({Number(v)})" for side, v in sides.items() if v is not None)


def _shift(expr: Any) -> str:
    shift = f" offset {duration(expr.offset.total_seconds())}" if expr.offset else ""
    if at := expr.at:
        shift += f" @ {at.at.timestamp():.3f}" if at.at else f" @ {_member(at.type).lower()}()"
    return shift
