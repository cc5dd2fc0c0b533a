"""What an alert complains of: which service, which signal, and for how long already."""

import re
from collections.abc import Sequence
from urllib.parse import parse_qs

from rootward.model import Alert, Service, Symptom
from rootward.prometheus._api import Rule
from rootward.prometheus._presets import Preset
from rootward.prometheus._promql import longest_range
from rootward.prometheus._topology import Topology

_SERVICE_LABELS = ("service_name", "app", "workload", "deployment", "statefulset", "job")
_NOT_SERVICE_LABELS = {"alertname", "severity", "signal"}

# The first match wins: a latency objective also has an error budget, and all count requests.
_SIGNAL_WORDS = {
    "cpu": r"cpu|throttl\w+",
    "memory": r"memory|mem|oom\w*|heap",
    "latency": r"latency|latencies|slow\w*|duration|response time|p9\d+|(server|client) seconds",
    "errors": r"errors?|fail\w*|5xx|5\d\d|availability|success\w*",
    "up": r"down|unreachable|^up",
    "traffic": r"traffic|throughput|rps|qps|request rate",
}


def subjects(alert: Alert, topology: Topology, presets: Sequence[Preset]) -> Sequence[Service]:
    """The service that a label names; several if the alert leaves the namespace open."""
    sources = [source for preset in presets for source in preset.sources]
    callees = [source.service for source in sources]
    callers = [source.caller for source in sources if source.caller]
    likely = ["service", *(naming.label for naming in callees), *_SERVICE_LABELS]
    others = sorted(alert.labels.keys() - _NOT_SERVICE_LABELS, key=lambda x: ("namespace" in x, x))
    for label in [*likely, *others]:
        if namesakes := topology.named(alert.labels.get(label, "")):
            own = [naming.namespace for naming in callees + callers if naming.label == label]
            for namespace_label in [*filter(None, own), "namespace"]:
                service = Service(namesakes[0].name, alert.labels.get(namespace_label, ""))
                if service in namesakes and service.namespace:
                    return [service]
            return namesakes
    return []


def symptom(alert: Alert, rules: Sequence[Rule], services: Sequence[Service] = ()) -> Symptom:
    """`services` are the alert's subjects."""
    rule = _rule_of(alert, rules)
    expression = _expression(alert) or (rule.expression if rule else "")
    return Symptom(
        fired_at=alert.starts_at.timestamp(),
        service=services[0] if len(services) == 1 else None,
        signal=alert.labels.get("signal") or _signal_in(alert.name) or _signal_in(expression),
        lookback=rule.pending + longest_range(rule.expression) if rule else None,
    )


def _expression(alert: Alert) -> str:
    return parse_qs(alert.generator_url.partition("?")[2]).get("g0.expr", [""])[0]


def _rule_of(alert: Alert, rules: Sequence[Rule]) -> Rule | None:
    """Rules may share a name, and then differ in their expressions or labels."""
    expression = _expression(alert)
    return max(
        (rule for rule in rules if rule.name == alert.name),
        key=lambda rule: (
            rule.expression == expression,
            len(rule.labels.items() & alert.labels.items()),
        ),
        default=None,
    )


def _signal_in(text: str) -> str | None:
    if re.search(r'(code|status)\w*\s*=~?\s*"\(?5', text):
        return "errors"
    # A label's value may be a service's name, and a threshold is no status code.
    text = re.sub(r'"(?:\\.|[^"\\])*"|[<>=]\s*[\d.]+', " ", text)
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=5xx|5\d\d)|(?<=[A-Z\d])(?=[A-Z][a-z])", " ", text
    )
    words = " ".join(re.findall(r"[a-z0-9]+", spaced.lower()))
    for signal, pattern in _SIGNAL_WORDS.items():
        if re.search(rf"\b(?:{pattern})\b", words):
            return signal
    return None
