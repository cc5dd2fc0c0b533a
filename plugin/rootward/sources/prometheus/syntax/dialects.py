"""Splits an expression into tokens, and rewrites other dialects as plain PromQL.

Those are MetricsQL, Grafana's variables, and Prometheus 3's arithmetic on durations.
"""

import math
import operator
import re
from collections.abc import Callable
from contextlib import suppress

from rootward.model import InputError
from rootward.sources.prometheus import promql
from rootward.sources.prometheus.promql import STRING
from rootward.sources.prometheus.syntax.tree import PLAIN_NAME, duration

_LONGEST = 50_000
_DEEPEST = 32
_MOST_OPERATORS = 120

_TOKEN = re.compile(
    rf"""\s+|\#[^\n]*
    |(?P<token>{STRING}
    |\$\{{\w+\}}|\$\w+
    |[\d.]+[eE][+-]\d+|\.?\d[\w.]*|[a-zA-Z_][\w:]*|:[a-zA-Z_][\w:]*
    |[=!<>]=|[=!]~|.)""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_ESCAPE = re.compile(
    rb"\\(?:x([0-9a-fA-F]{2})|([0-3][0-7]{2})|u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5})|(.))", re.S
)
_ESCAPED = dict(zip(b"abfnrtv\\\"'", b"\a\b\f\n\r\t\v\\\"'", strict=True))
_OPERATORS = {*"+-*/%^<>[@", "==", "!=", "<=", ">="}
_OPERATOR_WORDS = {"and", "or", "unless", "atan2", "default", "if", "ifnot", "offset"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}

_GROUPINGS = ("by", "without")
_KEYWORDS = {*_GROUPINGS, "on", "ignoring", "group_left", "group_right", "bool", "offset"}
_KEYWORDS |= {"and", "or", "unless", "atan2", "start", "end", "with"}

_GRAFANA_RANGES = {"__rate_interval", "__interval", "__range"}
_DEFAULT_RANGE = "5m"
_METRICSQL_OPERATORS = {"if": "and", "ifnot": "unless", "default": "or"}
# None of these changes the shape of a series.
_MODIFIERS = ("keep_metric_names", "anchored", "smoothed")
_SIZE = re.compile(r"(\d+(?:\.\d+)?)([KMGT])(i?)B?")
_NUMBER = re.compile(r"\d+(\.\d+)?")

# Each with its precedence.
_ARITHMETIC: dict[str, tuple[int, Callable[[float, float], float]]] = {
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


def tokenise(expression: str) -> list[str]:
    """The tokens, without comments. Their brackets are balanced."""
    if len(expression) > _LONGEST:
        raise _too_complex(f"is longer than {_LONGEST:,} characters")
    tokens = []
    for token in filter(None, (match["token"] for match in _TOKEN.finditer(expression))):
        if token in ('"', "'", "`"):
            raise invalid(f"a closing {token} is missing")
        tokens.append(token)
    if not tokens:
        raise InputError("The expression is empty. Give the rule an expr.")
    if _count_operators(tokens) > _MOST_OPERATORS:
        raise _too_complex(f"has more than {_MOST_OPERATORS} operators and ranges")
    return tokens


def _count_operators(tokens: list[str]) -> int:
    """Counts the operators, and checks that the brackets are balanced."""
    expected: list[str] = []
    operators = 0
    for token in tokens:
        if expected[-1:] != ["}"]:
            operators += token in _OPERATORS or token.lower() in _OPERATOR_WORDS
        elif token == "{":
            raise InputError("The expression holds a {{ template }}. Render the template first.")
        if token in _CLOSING:
            expected.append(_CLOSING[token])
        elif token in _CLOSING.values() and (not expected or expected.pop() != token):
            raise invalid(f"unexpected {token}")
        if len(expected) > _DEEPEST:
            raise _too_complex(f"is nested more than {_DEEPEST} deep")
    if expected:
        raise invalid(f"a {expected[-1]} is missing")
    return operators


def is_string(token: str) -> bool:
    return token[0] in "\"'`"


def unquote(token: str) -> str:
    """The text in a string literal, which has Go's escapes."""
    try:
        raw = token[1:-1].encode()
        return (raw if token[0] == "`" else _ESCAPE.sub(_unescape, raw)).decode()
    except UnicodeError:
        raise invalid("a string is not UTF-8") from None


def _unescape(match: re.Match[bytes]) -> bytes:
    byte, octal, short, long, letter = match.groups()
    if byte or octal:
        return bytes([int(byte, 16) if byte else int(octal, 8)])
    if short or long:
        return chr(int(short or long, 16)).encode()
    # MetricsQL takes `\.` as it stands.
    return bytes([_ESCAPED[letter[0]]]) if letter[0] in _ESCAPED else match.group()


def invalid(reason: str) -> InputError:
    return InputError(
        f"The expression is not PromQL that Rootward can read: {reason}."
        " Check it with `promtool check rules`."
    )


def _too_complex(how: str) -> InputError:
    return InputError(f"The expression {how}. Move parts of it into recording rules.")


def groupings_first(tokens: list[str]) -> list[str]:
    """`f(x) by (a)` becomes `f by (a) (x)`, so that every call ends with its arguments."""
    moved: list[str] = []
    for token in tokens:
        moved.append(token)
        if token == ")":
            word = _opening(moved, len(moved) - 1) - 1
            if word > 0 and moved[word].lower() in _GROUPINGS and moved[word - 1] == ")":
                bracket = _opening(moved, word - 1)
                moved[bracket:] = moved[word:] + moved[bracket:word]
    return moved


def start_of_call(tokens: list[str], bracket: int) -> int | None:
    """The index of the name of the function whose arguments open at `bracket`, if any."""
    start = bracket - 1
    if start > 0 and tokens[start] == ")":
        word = _opening(tokens, start) - 1
        start = word - 1 if word > 0 and tokens[word].lower() in _GROUPINGS else -1
    is_call = start >= 0 and PLAIN_NAME.fullmatch(tokens[start])
    return start if is_call and tokens[start].lower() not in _KEYWORDS else None


def arguments(tokens: list[str]) -> list[list[str]]:
    found: list[list[str]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token in ("(", "{")) - (token in (")", "}"))
        if token == "," and not depth:
            found.append([])
        else:
            found[-1].append(token)
    return found if tokens else []


def _opening(tokens: list[str], closing: int) -> int:
    depth = 0
    for index in range(closing, 0, -1):
        depth += (tokens[index] == ")") - (tokens[index] == "(")
        if not depth:
            return index
    return 0


def as_promql(tokens: list[str]) -> list[str]:
    rewritten: list[str] = []
    rest = tokens[::-1]
    while rest:
        token = rest.pop()
        word, before = token.lower(), rewritten[-1] if rewritten else "("
        follows_operand = before[-1].isalnum() or before[-1] in ")]}_"
        follows_operand &= before.lower() not in ("and", "or", "unless", "bool")
        number_follows = bool(rest and _NUMBER.fullmatch(rest[-1]))
        if follows_operand and word in _MODIFIERS:
            continue
        if follows_operand and word in ("default", "limit") and number_follows:
            rest.pop()  # Neither a default value nor a limit changes a series' shape.
        elif follows_operand and word in _METRICSQL_OPERATORS:
            rewritten.append(_METRICSQL_OPERATORS[word])
        elif token == "]" and rewritten[-3:-1] == [")", "["]:
            rewritten += [":", "]"]
        elif token == ")" and before == ",":
            rewritten[-1] = token
        else:
            rewritten.append(_value(token))
    return rewritten


def _value(token: str) -> str:
    if token.startswith("$") and len(token) > 1:
        if token.strip("${}") in _GRAFANA_RANGES:
            return _DEFAULT_RANGE
        raise InputError(f"The expression holds the variable {token[:40]}. Put its value there.")
    if size := _SIZE.fullmatch(token):
        count, prefix, is_binary = size.groups()
        return repr(float(count) * (1024 if is_binary else 1000) ** ("KMGT".index(prefix) + 1))
    return token.replace("_", "") if token[0].isdigit() else token  # As in `1_000`.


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
    while rest and rest[-1] in _ARITHMETIC and _ARITHMETIC[rest[-1]][0] >= level:
        precedence, apply = _ARITHMETIC[rest.pop()]
        value = apply(value, _expression(rest, min(precedence + 1, _POWER)))
    return value


def _operand(rest: list[str], level: int) -> float:
    token = rest.pop()
    if token in ("+", "-"):
        return _ARITHMETIC[token][1](0, _expression(rest, max(level, _POWER)))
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
