"""Prometheus's scrape jobs."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lab.servers.outside import PROBE_MODULE, OutsideServer
from lab.wiring import Node, Outside

Job = dict[str, Any]
# The internals of the exporters' and RabbitMQ's runtimes would only make a recording larger.
_BULK = "(go|erlang|promhttp|telemetry)_.*"


def job(name: str, addresses: Sequence[str], path: str = "/metrics") -> Job:
    return {
        "job_name": name,
        "metrics_path": path,
        "static_configs": [{"targets": list(addresses)}],
        "metric_relabel_configs": [
            {"source_labels": ["__name__"], "regex": _BULK, "action": "drop"}
        ],
    }


def node_job(node: Node, address: str, disk: Path | None) -> Job:
    """Give the host and the small disk their names in the wiring, and drop other mounts but `/`."""
    scraped = job(node.name, [address])
    relabelling = scraped["metric_relabel_configs"]
    mountpoints = ["", "/"]
    if disk and node.mountpoint:
        relabelling.append(_replace("mountpoint", re.escape(str(disk.resolve())), node.mountpoint))
        mountpoints.append(node.mountpoint)
    relabelling += [
        {"source_labels": ["mountpoint"], "regex": "|".join(mountpoints), "action": "keep"},
        _replace("nodename", ".+", node.hostname),
        {"regex": "domainname|release", "action": "labeldrop"},
    ]
    return scraped


def probe_job(outside: Outside, server: OutsideServer) -> Job:
    """As is usual for probes, `instance` is the URL of the target, here its name in the wiring."""
    return job(outside.probe, [server.prober.address], "/probe") | {
        "params": {"module": [PROBE_MODULE], "target": [server.url]},
        "relabel_configs": [{"target_label": "instance", "replacement": outside.url}],
    }


def _replace(label: str, pattern: str, value: str) -> dict[str, Any]:
    return {"source_labels": [label], "regex": pattern, "target_label": label, "replacement": value}
