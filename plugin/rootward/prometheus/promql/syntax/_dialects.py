"""Rewrites MetricsQL's, Grafana's and Prometheus 3's extensions, so that the parser takes them."""

import re

from rootward.model import InputError

_GRAFANA_RANGES = {"__rate_interval", "__interval", "__range"}
_DEFAULT_RANGE = "5m"
_OPERATORS = {"if": "and", "ifnot": "unless", "default": "or"}
# None of these changes the shape of a series.
_MODIFIERS = ("keep_metric_names", "anchored", "smoothed")
_SIZE = re.compile(r"(\d+(?:\.\d+)?)([KMGT])(i?)B?")
_NUMBER = re.compile(r"\d+(\.\d+)?")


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
        elif follows_operand and word in _OPERATORS:
            rewritten.append(_OPERATORS[word])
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
