"""Alert rules of the kind that people copy, with windows of seconds in place of minutes."""

from typing import Any

from lab.wiring import Wiring

Rule = dict[str, Any]
_WINDOW = "[15s]"


def rule_groups(wiring: Wiring) -> list[dict[str, Any]]:
    """A group of rules for each kind of program in `wiring`."""
    libraries = {app.library for app in wiring.apps}
    groups = {"targets": [_rule("InstanceDown", "up == 0", "{{ $labels.instance }} is down.")]}
    if "flask" in libraries:
        groups["flask"] = _http("flask_http_request_total", "flask_http_request_duration_seconds")
    if libraries - {"flask"}:
        groups["http"] = _http("http_requests_total", "http_request_duration_seconds")
    if wiring.stores:
        groups["postgres"] = [_rule("PostgresqlDown", "pg_up == 0", "PostgreSQL is down.")]
    return [{"name": name, "rules": rules} for name, rules in groups.items()]


def _http(counter: str, histogram: str) -> list[Rule]:
    return [
        _rule(
            "HighLatency",
            f"histogram_quantile(0.95, sum by (job, le) (rate({histogram}_bucket{_WINDOW}))) > 0.5",
            "The p95 latency of {{ $labels.job }} is over 500 ms.",
        ),
        _rule(
            "HighErrorRate",
            f'sum by (job) (rate({counter}{{status=~"5.."}}{_WINDOW}))'
            f" / sum by (job) (rate({counter}{_WINDOW})) > 0.05",
            "Over 5% of the requests to {{ $labels.job }} fail.",
        ),
    ]


def _rule(name: str, expression: str, summary: str) -> Rule:
    return {
        "alert": name,
        "expr": expression,
        "for": "6s",
        "labels": {"severity": "critical"},
        "annotations": {"summary": summary},
    }
