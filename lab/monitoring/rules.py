"""Alert rules of the kind that people copy, with windows of seconds in place of minutes."""

from typing import Any

from lab.wiring import StoreKind, Wiring

Rule = dict[str, Any]
RuleGroup = dict[str, Any]
PAGING = {"severity": "critical"}
PENDING_SECONDS = 6
WINDOW_SECONDS = 15
_WINDOW = f"[{WINDOW_SECONDS}s]"


def rule_groups(wiring: Wiring) -> list[RuleGroup]:
    """A group of rules for each kind of program in `wiring`."""
    libraries = {app.library for app in wiring.apps}
    groups = {"targets": _TARGETS}
    if "flask" in libraries:
        groups["flask"] = _http("flask_http_request_total", "flask_http_request_duration_seconds")
    if libraries - {"flask"}:
        groups["http"] = _http("http_requests_total", "http_request_duration_seconds")
    groups |= {store.kind: _STORES[store.kind] for store in wiring.stores}
    if wiring.proxy:
        groups["haproxy"] = _HAPROXY
    if wiring.node:
        groups["node"] = _NODE
    if wiring.outside:
        groups["blackbox"] = _BLACKBOX
    return [{"name": name, "rules": rules} for name, rules in groups.items()]


def strict_group(wiring: Wiring) -> RuleGroup:
    """A rule whose threshold is below what is normal for the first app, so it always fires."""
    app = wiring.apps[0]
    metric = ("flask_" if app.library == "flask" else "") + "http_request_duration_seconds"
    total, count = (
        f'sum by (job) (rate({metric}_{part}{{job="{app.name}"}}{_WINDOW}))'
        for part in ("sum", "count")
    )
    rule = _rule("SlowResponses", f"{total} / {count} > 0.01", "{{ $labels.job }} is slow.")
    return {"name": "strict", "rules": [rule]}


def _rule(name: str, expression: str, summary: str, *, pages: bool = True) -> Rule:
    return {
        "alert": name,
        "expr": expression,
        "for": f"{PENDING_SECONDS}s",
        "labels": dict(PAGING) if pages else {"severity": "warning"},
        "annotations": {"summary": summary},
    }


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


_TARGETS = [
    _rule("InstanceDown", "up == 0", "{{ $labels.instance }} is down."),
    _rule(
        "TooManyRestarts",
        "changes(process_start_time_seconds[30s]) > 1",
        "{{ $labels.job }} keeps restarting.",
    ),
]
_STORES: dict[StoreKind, list[Rule]] = {
    "postgres": [
        _rule("PostgresqlDown", "pg_up == 0", "PostgreSQL is down."),
        _rule(
            "PostgresqlTooManyConnections",
            "sum by (job, instance) (pg_stat_activity_count)"
            " > 0.8 * min by (job, instance) (pg_settings_max_connections)",
            "Over 80% of PostgreSQL's connections are in use.",
        ),
    ],
    "mariadb": [
        _rule("MysqlDown", "mysql_up == 0", "MySQL is down."),
        _rule(
            "MysqlTooManyConnections",
            "mysql_global_status_threads_connected / mysql_global_variables_max_connections > 0.8",
            "Over 80% of MySQL's connections are in use.",
        ),
    ],
    "redis": [_rule("RedisDown", "redis_up == 0", "Redis is down.")],
    "rabbitmq": [
        _rule(
            "RabbitmqBacklog",
            "rabbitmq_queue_messages_ready > 8",
            "Messages pile up in {{ $labels.queue }}.",
        )
    ],
}
_HAPROXY = [
    _rule(
        "HaproxyHighErrorRate",
        f'sum by (job, proxy) (rate(haproxy_backend_http_responses_total{{code="5xx"}}{_WINDOW}))'
        f" / sum by (job, proxy) (rate(haproxy_backend_http_responses_total{_WINDOW})) > 0.05",
        "Over 5% of the responses from {{ $labels.proxy }} are errors.",
    )
]
_NODE = [
    _rule(
        "HostOutOfDiskSpace",
        "node_filesystem_avail_bytes / node_filesystem_size_bytes < 0.1",
        "{{ $labels.mountpoint }} is almost full.",
    )
]
_BLACKBOX = [
    _rule("ProbeFailed", "probe_success == 0", "The probe of {{ $labels.instance }} fails."),
    _rule(
        "CertificateExpiresSoon",
        "probe_ssl_earliest_cert_expiry - time() < 30 * 86400",
        "The certificate of {{ $labels.instance }} expires within 30 days.",
        pages=False,
    ),
]
