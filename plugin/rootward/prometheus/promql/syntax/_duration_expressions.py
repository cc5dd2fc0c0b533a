"""Computes Prometheus 3's arithmetic on durations, such as `[5m * 2]` and `offset (1h / 2)`."""

import math
import operator
from collections.abc import Callable
from contextlib import suppress

from rootward.prometheus import promql
from rootward.prometheus.promql.syntax._tokens import invalid
from rootward.prometheus.promql.syntax._tree import duration

# Each with its precedence.
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "%": (2, math.fmod),
    "^": (3, math.pow),
}
_POWER, _OPERAND = 3, 4
_CHOICES = {"min": min, "min_of": min, "max": max, "max_of": max}
# A rule is an instant query, in which both are zero.
_OF_THE_QUERY = ("step", "range")


def with_plain_durations(tokens: list[str]) -> list[str]:
    """Makes each range, step and offset one duration, and each other duration its seconds."""
    done: list[str] = []
    rest = tokens[::-1]
    while rest:
        token = rest.pop()
        is_step = token.startswith(":") and done[-2:-1] == ["["]
        if is_step and token != ":":
            rest.append(token[1:])  # `:max` was read as a metric's name.
            token = ":"
        seconds = promql.parse_duration(token)
        done.append(token if seconds is None else repr(seconds))
        if token == "[" or (is_step and rest[-1] != "]"):
            done.append(_computed(rest, 0))
        elif token.lower() == "offset" and rest and rest[-1] not in (",", ")", "=", "!=", "=~"):
            done.append(_computed(rest, _OPERAND))
    return done


def _computed(rest: list[str], level: int) -> str:
    try:
        return duration(_expression(rest, level))
    except (ArithmeticError, IndexError, ValueError):
        raise invalid("a duration cannot be computed") from None


def _expression(rest: list[str], level: int) -> float:
    """Takes tokens from the end of `rest`, until an operator binds less tightly than `level`."""
    value = _operand(rest, level)
    while rest and rest[-1] in _OPERATORS and _OPERATORS[rest[-1]][0] >= level:
        precedence, apply = _OPERATORS[rest.pop()]
        value = apply(value, _expression(rest, min(precedence + 1, _POWER)))
    return value


def _operand(rest: list[str], level: int) -> float:
    token = rest.pop()
    if token in ("+", "-"):
        return _OPERATORS[token][1](0, _expression(rest, max(level, _POWER)))
    if token == "(":
        return _before(")", rest)
    if token.lower() in _OF_THE_QUERY and rest[-2:] == [")", "("]:
        del rest[-2:]
        return 0.0
    if (choose := _CHOICES.get(token.lower())) and rest.pop() == "(":
        return choose(_before(",", rest), _before(")", rest))
    with suppress(ValueError):
        return float(token)
    if (seconds := promql.parse_duration(token)) is None:
        raise ValueError(token)
    return seconds


def _before(closing: str, rest: list[str]) -> float:
    value = _expression(rest, 0)
    if rest.pop() != closing:
        raise ValueError(closing)
    return value
