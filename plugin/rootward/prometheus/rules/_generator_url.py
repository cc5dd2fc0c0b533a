"""Finds a rule's expression in an alert's `generatorURL`, which is never fetched."""

import json
import re
from urllib.parse import parse_qsl

# Prometheus, Thanos and Mimir write the first, and vmalert can be told to write any of them.
_EXPRESSION = re.compile(r"g\d+\.expr|expr|query")
# Grafana's Explore, before and since version 10, to which Mimir and vmalert can link.
_EXPLORE = ("left", "panes")


def expression_in(generator_url: str) -> str:
    """The expression, or "" for a link that has none, as with vmalert's and Grafana's own."""
    # vmui keeps its parameters after the `#`.
    for part in generator_url.split("#"):
        for name, value in parse_qsl(part.partition("?")[2]):
            if _EXPRESSION.fullmatch(name):
                return value
            if name in _EXPLORE and (expression := _in_explore(value)):
                return expression
    return ""


def _in_explore(state: str) -> str:
    found = re.search(r'"expr"\s*:\s*("(?:\\.|[^"\\])*")', state)
    try:
        return str(json.loads(found[1], strict=False)) if found else ""
    except ValueError:
        return ""
