"""HAProxy as a load balancer, with its own Prometheus exporter."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lab.servers.process import HOST, Process, program
from rootward.demo.servers import free_port

_COMMON = """\
global
    nbthread 1
    maxconn 1000
defaults
    mode http
    timeout connect 1s
    timeout client 60s
    timeout server 8s
"""


class Backend(NamedTuple):
    """Requests to `port` are spread over the replicas of `app`, which listen on `replica_ports`."""

    name: str
    app: str
    port: int
    replica_ports: Sequence[int]


def haproxy(folder: Path, port: int, sections: str) -> Process:
    """HAProxy with the given sections of configuration, one of which listens on `port`."""
    config = folder / "haproxy.cfg"
    config.write_text(_COMMON + sections)
    return Process("haproxy", [program("haproxy", "haproxy"), "-db", "-f", config], port, folder)


def load_balancer(folder: Path, backends: Sequence[Backend]) -> Process:
    """The port of the returned process serves the metrics."""
    port = free_port()
    lines = [
        "frontend stats",
        f"    bind {HOST}:{port}",
        "    http-request use-service prometheus-exporter if { path /metrics }",
    ]
    for backend in backends:
        lines += [
            f"frontend {backend.app}_in",
            f"    bind {HOST}:{backend.port}",
            f"    default_backend {backend.name}",
            f"backend {backend.name}",
            "    balance roundrobin",
        ]
        lines += [
            f"    server {backend.app}-{number} {HOST}:{replica_port} check inter 1s"
            for number, replica_port in enumerate(backend.replica_ports, 1)
        ]
    return haproxy(folder, port, "\n".join(lines) + "\n")
