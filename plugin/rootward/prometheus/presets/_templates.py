"""The PromQL in a preset: selectors, and the macros through which they are read."""

import re
from typing import NamedTuple

from rootward.prometheus.promql import STRING

_LABEL = r"[a-zA-Z_][a-zA-Z0-9_]*"
_METRIC = r"[a-zA-Z_:][a-zA-Z0-9_:]*"
_MATCHER = rf"\s*{_LABEL}\s*(?:=~|!~|!=|=)\s*{STRING}\s*"
_MATCHERS = rf"(?:{_MATCHER}(?:,{_MATCHER})*)?"
_ONE = rf"{_METRIC}\s*(?:\{{{_MATCHERS}\}})?"
_SEVERAL = rf"{_ONE}(?:\s*\bor\s+{_ONE})*"
MACRO = re.compile(rf"\$(rate|buckets|resets|spread|sum|avg|min|max|count)\(\s*({_SEVERAL})\s*\)")


class TemplateMatcher(NamedTuple):
    label: str
    operator: str
    literal: str


class TemplateSelector(NamedTuple):
    metric: str
    matchers: tuple[TemplateMatcher, ...]


def matchers_in(text: str) -> tuple[TemplateMatcher, ...]:
    found = re.findall(rf"({_LABEL})\s*(=~|!~|!=|=)\s*({STRING})", text)
    return tuple(TemplateMatcher(*each) for each in found)


def selectors_in(text: str) -> list[TemplateSelector]:
    """`text` is a selector, or several joined by `or`."""
    found = re.findall(rf"(?:or\s+)?({_METRIC})\s*(?:\{{({_MATCHERS})\}})?", text)
    return [TemplateSelector(metric, matchers_in(matchers)) for metric, matchers in found]


def check_label(text: str) -> str:
    if not re.fullmatch(_LABEL, text):
        raise ValueError("write a name of letters, digits and underscores")
    return text


def check_matchers(text: str) -> str:
    if not re.fullmatch(_MATCHERS, text):
        raise ValueError('write label matchers without braces, such as env="prod",code!="404"')
    return text.strip()


def check_selectors(text: str) -> str:
    if not re.fullmatch(_SEVERAL, text.strip()):
        raise ValueError('write a selector without a range, such as links_total{role="client"}')
    return text.strip()


def check_template(text: str) -> str:
    rest = re.sub(STRING, "", MACRO.sub("", text))
    if not MACRO.search(text) or "$" in rest:
        raise ValueError(
            "read each metric through $rate, $buckets, $resets, $spread, $sum, $avg, $min, $max"
            ' or $count, without a range, as in $rate(requests_total{code="500"})'
        )
    if pasted := re.search(r"[^\x00-\x7f]", re.sub("#.*", "", rest)):
        raise ValueError(f"replace {pasted[0]!r} with a plain character that PromQL knows")
    if rest.count("(") != rest.count(")"):
        raise ValueError("close each parenthesis")
    return text.strip()


def check_pattern(text: str) -> str:
    try:
        re.compile(text)
    except re.error as error:
        raise ValueError(f"write a regular expression: {error}") from None
    return text
