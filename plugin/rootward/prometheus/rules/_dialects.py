"""Respells what MetricsQL and Grafana add to PromQL, so that the parser takes it."""

import re

from rootward.model import InputError

_GRAFANA_RANGES = {"__rate_interval", "__interval", "__range"}
_USUAL_RANGE = "5m"
_OPERATORS = {"if": "and", "ifnot": "unless", "default": "or"}
_SIZE = re.compile(r"(\d+(?:\.\d+)?)([KMGT])(i?)B?")
_NUMBER = re.compile(r"\d+(\.\d+)?")


def as_promql(tokens: list[str]) -> list[str]:
    spelled: list[str] = []
    rest = tokens[::-1]
    while rest:
        token = rest.pop()
        word, before = token.lower(), spelled[-1] if spelled else "("
        follows_operand = before[-1].isalnum() or before[-1] in ")]}_"
        number_follows = bool(rest and _NUMBER.fullmatch(rest[-1]))
        if follows_operand and word == "keep_metric_names":
            continue
        if follows_operand and word in ("default", "limit") and number_follows:
            rest.pop()  # Filling gaps and capping the series change no series' course.
        elif follows_operand and word in _OPERATORS:
            spelled.append(_OPERATORS[word])
        elif token == "]" and spelled[-3:-1] == [")", "["]:
            spelled += [":", "]"]
        elif token == ")" and before == ",":
            spelled[-1] = token
        else:
            spelled.append(_value(token))
    return spelled


def _value(token: str) -> str:
    if token.startswith("$") and len(token) > 1:
        if token.strip("${}") in _GRAFANA_RANGES:
            return _USUAL_RANGE
        raise InputError(f"The expression holds the variable {token[:40]}. Put its value there.")
    if size := _SIZE.fullmatch(token):
        count, prefix, is_binary = size.groups()
        return repr(float(count) * (1024 if is_binary else 1000) ** ("KMGT".index(prefix) + 1))
    return token
