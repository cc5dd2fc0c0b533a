"""PostgreSQL, and postgres_exporter with its default settings."""

import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg

from lab.servers.process import HOST, Process, exporter, program, run, unprivileged_folder
from lab.servers.store import APP_USER, DATABASE, STOCK_VIEW, RunningStore
from rootward.demo import free_port

_SUPERUSER = "postgres"
_SCHEMA = f"""
CREATE TABLE items (id integer PRIMARY KEY, stock integer NOT NULL);
INSERT INTO items SELECT id, 1000 FROM generate_series(1, 1000) AS id;
{STOCK_VIEW};
GRANT ALL ON items, stock_levels TO {APP_USER};
"""


@contextmanager
def server() -> Iterator[Process]:
    """An empty PostgreSQL."""
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    programs = program("initdb", "postgresql", *installed).resolve().parent
    port = free_port()
    with unprivileged_folder("postgres") as (folder, user):
        options = ["-U", _SUPERUSER, "-A", "trust", "-E", "UTF8", "--no-sync"]
        run(programs / "initdb", "data", *options, folder=folder, user=user)
        address = ["-h", HOST, "-p", str(port)]
        probe = [str(programs / "pg_isready"), "-q", "-U", _SUPERUSER, *address]
        with Process(
            "postgres",
            [programs / "postgres", "-D", "data", "-F", "-k", "", *address],
            port,
            folder,
            user=user,
            is_ready=lambda: subprocess.call(probe) == 0,
            stop_signal=signal.SIGINT,  # On SIGTERM it would wait for its clients to leave.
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
