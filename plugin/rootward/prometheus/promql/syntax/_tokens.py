"""Cuts an expression into tokens, and refuses what could overflow the native parser's stack."""

import re

from rootward.model import InputError
from rootward.prometheus.promql import STRING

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
