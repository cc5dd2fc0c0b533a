"""Infers the unit of a rule's series, where its expression is unambiguous."""

import re
from typing import NamedTuple

from rootward.prometheus.promql.syntax import (
    Binary,
    Call,
    Node,
    Number,
    Selector,
    calls,
    is_scalar,
    walk,
)
from rootward.prometheus.rules._known_metrics import KnownMetrics
from rootward.prometheus.rules._metric_roles import measured

_SECONDS = {"seconds": 1.0, "milliseconds": 1e-3, "ms": 1e-3, "microseconds": 1e-6}
_TIME_UNIT = re.compile(rf"[_.]({'|'.join(_SECONDS)})(?:_bucket|_sum|_max)?$")


class Unit(NamedTuple):
    """One of a snapshot's units, and what to multiply the series by to have it in that."""

    name: str
    factor: float = 1.0


def unit_of(series: Node, signal: str, known: KnownMetrics) -> Unit | None:
    match series:
        case Binary("*", inner, Number(by)) | Binary("*", Number(by), inner) if by > 0:
            return _scaled(unit_of(inner, signal, known), 1 / by)
        case Binary("/", inner, Number(by)) if by > 0:
            return _scaled(unit_of(inner, signal, known), by)
        case Binary("/", Binary("*", Number(by), part) | Binary("*", part, Number(by)), whole):
            return unit_of(Binary("*", Number(by), Binary("/", part, whole)), signal, known)
        case Binary("-", Number(1), inner) if signal == "errors":
            return unit if (unit := unit_of(inner, signal, known)) == Unit("ratio") else None
    operations = [node for node in walk(series) if isinstance(node, Binary) and node.op != "or"]
    is_quotient = (
        operations == [series] and operations[0].op == "/" and not is_scalar(operations[0].right)
    )
    if operations and not is_quotient:
        return None
    if signal == "latency":
        return _time(series, is_quotient, known)
    if signal == "errors" and is_quotient:
        return Unit("ratio")
    is_rate = not operations and calls(series, "rate", "irate")
    return Unit("per_second") if is_rate and signal in ("errors", "traffic") else None


def _time(series: Node, is_quotient: bool, known: KnownMetrics) -> Unit | None:
    """The time unit of a quantile, mean or gauge. Other uses of a histogram are not times."""
    selector = next(iter(measured(series)), Selector(""))
    metric = selector.metric
    if isinstance(series, Call) and series.name in ("histogram_quantile", "histogram_avg"):
        is_time = True
    elif is_quotient:
        is_time = metric.endswith("_sum")
    else:
        is_time = not metric.endswith(("_sum", "_bucket")) and not calls(series, "rate", "irate")
    if is_time and (read := known.get(selector)) and read.signal.unit == "seconds":
        return Unit("seconds", 1 / read.divisor)
    found = _TIME_UNIT.search(metric)
    return Unit("seconds", _SECONDS[found[1]]) if found and is_time else None


def _scaled(unit: Unit | None, factor: float) -> Unit | None:
    return unit and Unit(unit.name, unit.factor * factor)
