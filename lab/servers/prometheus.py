"""Prometheus and Alertmanager, with links that do not hold this machine's host name."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from rootward.demo.binaries import locate
from rootward.demo.servers import Server, running, write_yaml


def prometheus(folder: Path, config: Mapping[str, Any]) -> AbstractContextManager[Server]:
    """Its database is `folder / "data"`. The admin API is on, to take snapshots of that."""
    return _serving(
        "Prometheus",
        folder,
        str(locate("prometheus")),
        f"--config.file={write_yaml(folder / 'prometheus.yml', config)}",
        f"--storage.tsdb.path={folder / 'data'}",
        "--web.enable-admin-api",
    )


def alertmanager(folder: Path, config: Mapping[str, Any]) -> AbstractContextManager[Server]:
    return _serving(
        "Alertmanager",
        folder,
        str(locate("alertmanager")),
        f"--config.file={write_yaml(folder / 'alertmanager.yml', config)}",
        f"--storage.path={folder / 'data'}",
        "--cluster.listen-address=",
    )


def _serving(name: str, folder: Path, *command: str) -> AbstractContextManager[Server]:
    return running(
        name,
        lambda at: [*command, f"--web.listen-address={at}", f"--web.external-url=http://{at}"],
        folder,
        ready="/-/ready",
    )
