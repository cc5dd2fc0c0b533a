"""How Prometheus and Alertmanager watch a shop: as they would any other, only faster."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rootward.demo.servers import Server, write_yaml
from rootward.demo.shop.processes import Shop
from rootward.demo.shop.service import PREFIX
from rootward.demo.shop.topology import USER

_ROOTWARD = "rootward"


def scraping(
    shop: Shop, rootward_address: str | None = None, exporters: Mapping[str, Server] | None = None
) -> dict[str, Any]:
    """Prometheus settings with a job for each service and exporter, and one for the users' side."""
    targets = {
        "ingress" if name == USER else name: server.address
        for name, server in {**shop.servers, **(exporters or {})}.items()
    }
    if rootward_address:
        targets[_ROOTWARD] = rootward_address
    return {
        "global": {"scrape_interval": "1s", "evaluation_interval": "1s"},
        "scrape_configs": [
            {"job_name": job, "static_configs": [{"targets": [address]}]}
            for job, address in targets.items()
        ],
    }


def alerting(entry: str, alertmanager: Server, folder: Path) -> dict[str, Any]:
    """Prometheus settings that page when the users of `entry` suffer."""
    groups = {"groups": [{"name": "shop", "rules": rules(entry)}]}
    return {
        "rule_files": [str(write_yaml(folder / "rules.yml", groups))],
        "alerting": {"alertmanagers": [{"static_configs": [{"targets": [alertmanager.address]}]}]},
    }


def routing(webhook_url: str) -> dict[str, Any]:
    """Alertmanager settings that send each service's alerts, as one group, to `webhook_url`."""
    return {
        "route": {
            "receiver": "rootward",
            "group_by": ["server"],
            "group_wait": "2s",
            "group_interval": "5s",
        },
        "receivers": [{"name": "rootward", "webhook_configs": [{"url": webhook_url}]}],
    }


def is_scraped(prometheus: Server) -> bool:
    """Whether every target of the shop has given a sample."""
    targets = prometheus.get("/api/v1/targets").json()["data"]["activeTargets"]
    states = {target["health"] for target in targets if target["labels"]["job"] != _ROOTWARD}
    return states == {"up"}


def active_alerts(prometheus: Server) -> dict[str, str]:
    """The state, `pending` or `firing`, of each active alert by its name."""
    alerts = prometheus.get("/api/v1/alerts").json()["data"]["alerts"]
    return {alert["labels"]["alertname"]: alert["state"] for alert in alerts}


def rules(entry: str) -> list[dict[str, Any]]:
    def rate(metric: str, by: str = "server") -> str:
        return f'sum by ({by}) (rate({PREFIX}_{metric}{{server="{entry}"}}[10s]))'

    def rule(name: str, expr: str, summary: str) -> dict[str, Any]:
        return {
            "alert": name,
            "expr": expr,
            "for": "5s",
            "labels": {"severity": "page"},
            "annotations": {"summary": summary},
        }

    return [
        rule(
            "HighLatency",
            f"histogram_quantile(0.9, {rate('client_seconds_bucket', 'server, le')}) > 0.75",
            "One request in ten to {{ $labels.server }} takes over 750 ms.",
        ),
        rule(
            "HighErrorRatio",
            f"{rate('failed_total')} / {rate('total')} > 0.1",
            "Over 10% of the requests to {{ $labels.server }} fail.",
        ),
    ]
