"""Classifies a series as latency, errors, traffic, cpu, memory or up.

The rule's shape comes first, then the preset that reads the same metric, and last its spelling.
"""

import re

from rootward.model import Role
from rootward.prometheus.promql.syntax import (
    Binary,
    Call,
    Node,
    Number,
    Presence,
    Selector,
    calls,
    reads_series,
    walk,
)
from rootward.prometheus.rules._known_metrics import KnownMetrics, built_in_metrics
from rootward.prometheus.rules._metric_roles import is_liveness, measured, words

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


def signal_in_name(alert_name: str) -> str | None:
    """A guess from the name alone, for an alert whose expression is not known."""
    return next((s for s, pattern in _IN_NAME.items() if _has(words(alert_name), pattern)), None)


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


def is_traffic(series: Node) -> bool:
    return signal_of(series, falls=False, alert_name="", known=built_in_metrics()) == "traffic"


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


def _reads(node: Node, part: str) -> bool:
    ends = [each.metric.endswith(f"_{part}") for each in measured(node)]
    return calls(node, f"histogram_{part}") or (bool(ends) and all(ends))


def _described(selector: Selector, known: KnownMetrics) -> str:
    """Words for what a metric measures: those of its preset, or else those of its name."""
    spelled = words(selector.metric)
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
    is_bucket = any("bucket" in words(each.metric).split() for each in read)
    if is_timed and (calls(series, "histogram_fraction") or (is_share and is_bucket)):
        return "latency"  # The share of requests that were fast, or slow.
    if is_good and falls != is_inverted and (is_share or _has(text, "ratio|availability")):
        return "errors"
    if is_statistic or (is_timed and not counts_only):
        return "latency" if is_timed and not falls else None
    is_counted = calls(series, "rate", "irate", "increase") or _has(text, r"i?rate\w*|rps|qps")
    is_served = _has(text, _REQUESTS) and not _has(text, f"{_NOT_USAGE}|bytes")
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


def _has(text: str, pattern: str) -> bool:
    return re.search(rf"\b(?:{pattern})\b", text) is not None
