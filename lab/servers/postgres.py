"""PostgreSQL, and postgres_exporter with its default settings."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg

from lab.errors import UnavailableError
from lab.servers.process import Process, exporter
from lab.servers.store import APP_USER, DATABASE, STOCK_VIEW, RunningStore
from rootward.demo.binaries import find_packaged
from rootward.demo.postgres import PostgresCluster
from rootward.demo.servers import free_port

_SUPERUSER = PostgresCluster.SUPERUSER
_SCHEMA = f"""
CREATE TABLE items (id integer PRIMARY KEY, stock integer NOT NULL);
INSERT INTO items SELECT id, 1000 FROM generate_series(1, 1000) AS id;
{STOCK_VIEW};
GRANT ALL ON items, stock_levels TO {APP_USER};
"""


@contextmanager
def server() -> Iterator[Process]:
    """An empty PostgreSQL."""
    if not (initdb := find_packaged("initdb")):
        raise UnavailableError("initdb is not installed. Debian has it in the package postgresql.")
    port = free_port()
    with tempfile.TemporaryDirectory(prefix="lab-postgres-") as folder:
        cluster = PostgresCluster.create(initdb, Path(folder))
        with Process(
            "postgres",
            cluster.command(port),
            port,
            cluster.folder,
            user=cluster.user,
            is_ready=lambda: cluster.is_ready(port),
            stop_signal=cluster.STOP_SIGNAL,
        ) as process:
            yield process


def url(process: Process, database: str = "postgres", user: str = _SUPERUSER) -> str:
    return f"postgresql://{user}@{process.address}/{database}"


@contextmanager
def store(folder: Path) -> Iterator[RunningStore]:
    """PostgreSQL with the apps' table, and its exporter."""
    with server() as process:
        with psycopg.connect(url(process), autocommit=True) as session:
            session.execute(f"CREATE USER {APP_USER}")
            session.execute(f"CREATE DATABASE {DATABASE}")
        with psycopg.connect(url(process, DATABASE)) as session:
            session.execute(_SCHEMA)
        source = {"DATA_SOURCE_NAME": f"{url(process)}?sslmode=disable"}
        with exporter("prometheus-postgres-exporter", folder, env=source) as metrics:
            urls = url(process, DATABASE, APP_USER), url(process, DATABASE)
            yield RunningStore(process, *urls, metrics.address, exporter=metrics)
