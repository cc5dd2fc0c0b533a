"""Prometheus's intervals, and where Alertmanager sends the alerts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

RULE_FILE = "rules.yml"


@dataclass(frozen=True)
class Route:
    """A webhook, which gets the alerts that have all of `labels`."""

    url: str
    labels: Mapping[str, str] = field(default_factory=dict)


def prometheus_config(jobs: Sequence[Mapping[str, Any]], alertmanager: str) -> dict[str, Any]:
    return {
        "global": {"scrape_interval": "2s", "evaluation_interval": "2s"},
        "rule_files": [RULE_FILE],
        "alerting": {"alertmanagers": [{"static_configs": [{"targets": [alertmanager]}]}]},
        "scrape_configs": list(jobs),
    }


def alertmanager_config(routes: Sequence[Route]) -> dict[str, Any]:
    named = {f"webhook-{number}": route for number, route in enumerate(routes)}
    return {
        "route": {
            "receiver": "nobody",
            "group_by": ["alertname", "job"],
            "group_wait": "3s",
            "group_interval": "5s",
            "routes": [
                {"receiver": name, "match": dict(route.labels), "continue": True}
                for name, route in named.items()
            ],
        },
        "receivers": [
            {"name": "nobody"},
            *({"name": name, "webhook_configs": [{"url": to.url}]} for name, to in named.items()),
        ],
    }
