"""Guesses from a metric's name whether it is a value, a limit, an info metric or liveness."""

import re
from collections.abc import Iterator

from rootward.prometheus.promql.syntax import (
    Binary,
    Call,
    Node,
    Selector,
    children,
    reads_series,
    selectors,
)

_WORD_BREAK = re.compile(
    r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[45]xx|5\d\d)|(?<=[A-Z\d])(?=[A-Z][a-z])"
)
_LIMIT = re.compile(
    r"\b(max|maximum|min|minimum|limits?|capacity|desired|spec|required|expected|threshold|quota"
    r"|objective|budget|allocatable|hard|resource requests|interval|statefulset replicas$)\b"
)
_INFO = re.compile(r"\b(info|labels|annotations|owner|metadata|name|role|relabel)$")
_LIVENESS = re.compile(r"\b(up|probe success|alive|reachable|healthy|(status|is) ready)$")


def words(name: str) -> str:
    """`node_memory_MemFree` as `node memory mem free`."""
    return " ".join(re.findall(r"[a-z0-9]+", _WORD_BREAK.sub(" ", name).lower()))


def measured(node: Node) -> list[Selector]:
    """The selectors that give a series its value: no divisors, conditions or joined labels."""
    if isinstance(node, Selector):
        return [node]
    sides = [side for side in children(node) if reads_series(side)]
    if isinstance(node, Call) and node.name == "info":
        sides = sides[:1]
    elif isinstance(node, Binary) and node.op not in ("+", "-", "or"):
        sides = sorted(sides, key=lambda side: node.op == "*" and is_info_metric(side))[:1]
    return [selector for side in sides for selector in measured(side)]


def directions(node: Node, falls: bool) -> Iterator[tuple[Selector, bool]]:
    """Each selector that moves the series, and whether it falls as the series goes wrong."""
    if isinstance(node, Selector):
        yield node, falls
    elif isinstance(node, Binary) and node.op in ("-", "/"):
        yield from directions(node.left, falls)
        # A divisor is mostly the whole, of which the rule tests a part.
        yield from directions(node.right, not falls) if node.op == "-" else ()
    else:
        read = measured(node)
        for child in (each for each in children(node) if set(measured(each)) & set(read)):
            yield from directions(child, falls)


def is_limit(node: Node) -> bool:
    """Whether the node reads only limits or desired values, such as `spec_replicas`."""
    # The last part of a recorded name is how it was aggregated, as in `job:latency:max`.
    names = [re.sub(r":(max|min)[^:]*$", "", each.metric) for each in selectors(node)]
    return bool(names) and all(_LIMIT.search(words(name)) for name in names)


def is_info_metric(node: Node) -> bool:
    """Whether the node reads only metrics that exist for their labels, like `kube_pod_info`."""
    return all(_INFO.search(words(each.metric)) for each in selectors(node))


def is_liveness(node: Node) -> bool:
    return any(_LIVENESS.search(words(each.metric)) for each in measured(node)[:1])
