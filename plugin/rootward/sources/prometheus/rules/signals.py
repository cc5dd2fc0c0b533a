"""Infers what a rule's series measures: its signal, its name and its unit."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from rootward.model import Role, Signal
from rootward.model.signals import TROUBLE
from rootward.sources.prometheus.discovery.names import spellings
from rootward.sources.prometheus.presets.loading import load_presets
from rootward.sources.prometheus.presets.schema import FAILURES, MACRO, Preset, selectors_in
from rootward.sources.prometheus.rules.recordings import NAMED_RANGE
from rootward.sources.prometheus.syntax.tree import (
    Binary,
    Call,
    Node,
    Number,
    Presence,
    Selector,
    calls,
    children,
    is_scalar,
    reads_series,
    selectors,
    walk,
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

_MOST_WORDS = 4
_FILLERS = {"total", "count", "sum", "bucket", "seconds", "bytes", "status", "kube"}
_FILLERS |= {"rate", "irate"}
_STATE_LABELS = ("condition", "state", "phase", "mode")
# The diagnosis would mistake a name with one of these words for a standard signal.
_REPLACEMENTS = {"up": "state", "requests": "request"}

# The first match wins: a latency objective also has an error budget, and all count requests.
_IN_NAME = {
    # A chore that fails or is late says nothing of requests.
    "backup": r"backups?",
    "certificate": r"certs?|certificates?|(ssl|tls) expir\w+",
    "cpu": r"cpu|throttl\w+",
    "memory": r"memory|mem|oom\w*|heap",
    "latency": r"latency|latencies|slow\w*|duration|response time|p9\d+|apdex",
    "errors": r"errors?|fail\w*|5xx|5\d\d|availability|success\w*",
    "up": r"down|unreachable",
    "traffic": r"traffic|throughput|rps|qps|request rate",
}
_IN_PRESET = {Role.LATENCY: "request latency", Role.ERRORS: "errors", Role.TRAFFIC: "requests"}
_ERRORS = r"errors?|errs?|fail\w*|5xx|timeouts?|exceptions?|burnrate\w*|burn rate"
_LATENCY = r"latency|latencies|duration|rtt|(response|request|processing) time|apdex"
_REQUESTS = r"requests?|reqs?|rq|calls|responses?|handled|queries|rps|qps|traffic|throughput"
_MEMORY = r"memory|mem|heap|rss"
# With these, a metric is about something else than how much is used or served.
_NOT_USAGE = r"resource|resourcequota|flight|inflight|active|pending|queued?|size|temp\w*|faults?"
_SPARE = r"free|available|avail|idle"
_OUTCOME_LABEL = re.compile(r"code|status|result|outcome|class|error|success|exception")
_BAD_OUTCOME = re.compile(r"(?<!\d)[45](\d\d|\.|xx|\[|\\d)|\[45\]|err|fail|unavail|internal", re.I)
_GOOD_OUTCOME = re.compile(r"(?<!\d)[23](\d\d|\.|xx|\[|\\d)|\[[12]-?[34]\]|\bok\b|success", re.I)

_SECONDS = {"seconds": 1.0, "milliseconds": 1e-3, "ms": 1e-3, "microseconds": 1e-6}
_TIME_UNIT = re.compile(rf"[_.]({'|'.join(_SECONDS)})(?:_bucket|_sum|_max)?$")


class KnownMetric(NamedTuple):
    """The signal that a preset reads from a metric, and what it divides the metric by."""

    signal: Signal
    divisor: float = 1.0


class KnownMetrics:
    def __init__(self, presets: Iterable[Preset]) -> None:
        found = [pair for preset in presets for pair in _read_by(preset)]
        self._by_name: Mapping[str, KnownMetric] = dict(reversed(found))  # The first one counts.

    def get(self, selector: Selector) -> KnownMetric | None:
        return self._by_name.get(selector.metric.replace(".", "_"))


@cache
def built_in_metrics() -> KnownMetrics:
    return KnownMetrics(load_presets(()))


class Unit(NamedTuple):
    """One of a snapshot's units, and what to multiply the series by to have it in that."""

    name: str
    factor: float = 1.0


def signal_of(series: Node, falls: bool, alert_name: str, known: KnownMetrics) -> str | None:
    """Which of the six signals the series measures, if any."""
    if isinstance(series, Presence) or (falls and is_liveness(series)):
        return "up"
    if calls(series, "time") or not (read := measured(series)):
        return None
    text = " ".join(_described(each, known) for each in read)
    if found := _of_requests(series, read, text, falls):
        # A recorded error budget may be about latency, which only the alert's name shows.
        is_budget = found == "errors" and _has(text, r"slo|sli|burnrate\w*")
        return "latency" if is_budget and signal_in_name(alert_name) == "latency" else found
    if _has(text, _NOT_USAGE) or (falls and not _has(text, _SPARE) and not _selects(read, "idle")):
        return None
    return "cpu" if _has(text, "cpu") else "memory" if _has(text, _MEMORY) else None


def signal_in_name(alert_name: str) -> str | None:
    """A guess from the name alone, for an alert whose expression is not known."""
    return next((s for s, pattern in _IN_NAME.items() if _has(_words(alert_name), pattern)), None)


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


def statistic_of(series: Node) -> str:
    """Such as "p90" or "mean", if the series sums up a distribution. It then counts nothing."""
    for node in walk(series):
        match node:
            case Call("histogram_quantile", (Number(quantile), _)):
                return f"p{100 * quantile:g}"
            case Call("histogram_quantile" | "histogram_quantiles"):
                return "quantile"
            case Call("histogram_avg"):
                return "mean"
            case Binary("/", total, count) if _reads(total, "sum") and _reads(count, "count"):
                return "mean"
    return ""


def metric_name(series: Node) -> str:
    if isinstance(series, Call) and series.name == "abs" and series.args:
        return metric_name(series.args[0])
    own = _words_of(series)
    if calls(series, "time"):
        own = [word for word in own if word not in ("time", "timestamp")] + ["age"]
    elif calls(series, "changes"):
        own.append("changes")
    elif isinstance(series, Binary) and series.op == "-" and measured(series.left):
        others = _words_of(series.right)
        own = [*([word for word in own if word in others] or own), "gap"] if others else own
    return "_".join(_REPLACEMENTS.get(word, word) for word in own[-_MOST_WORDS:]) or "value"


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


def is_traffic(series: Node) -> bool:
    return signal_of(series, falls=False, alert_name="", known=built_in_metrics()) == "traffic"


def is_limit(node: Node) -> bool:
    """Whether the node reads only limits or desired values, such as `spec_replicas`."""
    # The last part of a recorded name is how it was aggregated, as in `job:latency:max`.
    names = [re.sub(r":(max|min)[^:]*$", "", each.metric) for each in selectors(node)]
    return bool(names) and all(_LIMIT.search(_words(name)) for name in names)


def is_info_metric(node: Node) -> bool:
    """Whether the node reads only metrics that exist for their labels, like `kube_pod_info`."""
    return all(_INFO.search(_words(each.metric)) for each in selectors(node))


def is_liveness(node: Node) -> bool:
    return any(_LIVENESS.search(_words(each.metric)) for each in measured(node)[:1])


def _read_by(preset: Preset) -> Iterator[tuple[str, KnownMetric]]:
    for source in preset.sources:
        for name, template in source.signals.items():
            signal = preset.signal("errors" if name == FAILURES else name)
            # A term of a sum or of a difference is not the signal.
            if not signal or re.search(r"\s[-+]\s", template):
                continue
            divisor = re.search(r"/\s*(\d[\d.]*(e\d+)?)$", template)
            known = KnownMetric(signal, float(divisor[1]) if divisor else 1.0)
            for metric, matchers in selectors_in(MACRO.findall(template)[0][1]):
                # Failures that a matcher picks are among all requests.
                if not (matchers and signal.role is Role.ERRORS):
                    for spelled in spellings(metric, otlp=source.otlp):
                        # Without its unit, the name may be that of a histogram of seconds.
                        is_open = spelled != metric and source.in_seconds()
                        read = KnownMetric(replace(signal, unit="")) if is_open else known
                        yield from ((each, read) for each in _parts(spelled, signal))


def _parts(metric: str, signal: Signal) -> list[str]:
    """A histogram has its latencies in its sum and its buckets, or in one native series."""
    histogram = re.sub("_(sum|bucket)$", "", metric)
    if signal.role is Role.LATENCY and histogram != metric:
        return [histogram, f"{histogram}_sum", f"{histogram}_bucket"]
    return [metric]


def _words_of(series: Node) -> list[str]:
    selector = next(iter(measured(series)), Selector(""))
    # By convention a recorded name is `level:metric:operations`.
    parts = NAMED_RANGE.sub("", selector.metric).split(":")
    named = _words(parts[1] if len(parts) > 2 else " ".join(parts)).split()
    states = [m.value for m in selector.matchers if m.op == "=" and m.label in _STATE_LABELS]
    significant = [word for word in named if word not in _FILLERS] or named
    return list(dict.fromkeys([*significant, *_words(" ".join(states)).split()[:1]]))


def _reads(node: Node, part: str) -> bool:
    ends = [each.metric.endswith(f"_{part}") for each in measured(node)]
    return calls(node, f"histogram_{part}") or (bool(ends) and all(ends))


def _described(selector: Selector, known: KnownMetrics) -> str:
    """Words for what a metric measures: those of its preset, or else those of its name."""
    spelled = _words(selector.metric)
    if not (found := known.get(selector)) or found.signal.role is Role.AVAILABILITY:
        return spelled
    if found.signal.mechanism in ("cpu", "memory"):
        return f"{found.signal.mechanism} {spelled}"
    return "" if found.signal.bad == "never" else _IN_PRESET.get(found.signal.role, "")


def _of_requests(series: Node, read: list[Selector], text: str, falls: bool) -> str | None:
    outcomes = {_outcome(each) for each in read}
    is_share = any(
        isinstance(node, Binary) and node.op == "/" and reads_series(node.right)
        for node in walk(series)
    )
    is_inverted = any(isinstance(node, Binary) and node.op == "-" for node in walk(series))
    is_good = "good" in outcomes or _has(text, r"success\w*|availability")
    counts_only = all(re.search("_count(_total)?(:|$)", each.metric) for each in read) or (
        calls(series, "histogram_count") and not calls(series, "histogram_sum")
    )
    is_statistic = bool(statistic_of(series))
    if not (falls or is_statistic) and ("bad" in outcomes or _has(text, _ERRORS)):
        return "errors"
    is_timed = _has(text, _LATENCY) or (
        _has(text, "seconds|milliseconds|ms")
        and (is_statistic or _has(text, f"{_REQUESTS}|server|client"))
    )
    is_bucket = any("bucket" in _words(each.metric).split() for each in read)
    if is_timed and (calls(series, "histogram_fraction") or (is_share and is_bucket)):
        return "latency"  # The share of requests that were fast, or slow.
    if is_good and falls != is_inverted and (is_share or _has(text, "ratio|availability")):
        return "errors"
    if is_statistic or (is_timed and not counts_only):
        return "latency" if is_timed and not falls else None
    is_counted = calls(series, "rate", "irate", "increase") or _has(text, r"i?rate\w*|rps|qps")
    is_served = _has(text, _REQUESTS) and not _has(text, "|".join([_NOT_USAGE, "bytes", *TROUBLE]))
    return "traffic" if is_counted and is_served and not is_share else None


def _outcome(selector: Selector) -> str | None:
    """Returns "good" or "bad" if the selector picks successful or failed requests."""
    for label, op, value in selector.matchers:
        if not _OUTCOME_LABEL.search(label.lower()):
            continue
        if value.lower() in ("true", "false", "", "none"):
            if not re.search("error|exception|success", label):
                continue
            is_bad = (value.lower() == "true") != ("success" in label)
        elif (is_bad := bool(_BAD_OUTCOME.search(value))) or _GOOD_OUTCOME.search(value):
            is_bad = is_bad and not _GOOD_OUTCOME.search(value)
        else:
            continue
        return "bad" if is_bad != op.startswith("!") else "good"
    return None


def _selects(read: list[Selector], value: str) -> bool:
    return any(m.value == value and m.op == "=" for each in read for m in each.matchers)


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


def _words(name: str) -> str:
    """`node_memory_MemFree` as `node memory mem free`."""
    return " ".join(re.findall(r"[a-z0-9]+", _WORD_BREAK.sub(" ", name).lower()))


def _has(text: str, pattern: str) -> bool:
    return re.search(rf"\b(?:{pattern})\b", text) is not None
