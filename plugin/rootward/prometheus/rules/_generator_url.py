"""Finds a rule's expression in an alert's `generatorURL`, which is never fetched."""

import json
import re
from urllib.parse import parse_qsl, unquote_plus

# Prometheus, Thanos and Mimir write the first, and vmalert can be told to write any of them.
_EXPRESSION = re.compile(r"g\d+\.expr|expr|query")
# Grafana's Explore, before and since version 10, to which Mimir and vmalert can link.
_EXPLORE = ("left", "panes")
_STILL_ENCODED = re.compile(r"(?=.*%[0-9A-Fa-f]{2})[\w.~*+%-]+")


def expression_in(generator_url: str) -> str:
    """The expression, or "" for a link that has none, as with vmalert's and Grafana's own."""
    # vmui keeps its parameters after the `#`.
    for part in generator_url.replace("&amp;", "&").split("#"):
        for name, value in parse_qsl(part.partition("?")[2]):
            if _EXPRESSION.fullmatch(name):
                return _unwrapped(value)
            if name in _EXPLORE and (expression := _in_explore(value)):
                return _unwrapped(expression)
    return ""


def _unwrapped(text: str) -> str:
    """Undoes what a link's template adds: a second encoding, quotes, and JSON's escapes."""
    text = (unquote_plus(text) if _STILL_ENCODED.fullmatch(text) else text).strip()
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`"
    inside = text[1:-1] if is_quoted else text
    if not (is_quoted or '\\"' in text):
        return text
    try:
        return str(json.loads(f'"{inside}"', strict=False))
    except ValueError:  # Its own quotes are bare, so nothing was escaped.
        return inside


def _in_explore(state: str) -> str:
    found = re.search(r'"expr"\s*:\s*("(?:\\.|[^"\\])*")', state)
    try:
        return str(json.loads(found[1], strict=False)) if found else ""
    except ValueError:
        return ""
