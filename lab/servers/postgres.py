"""PostgreSQL, and postgres_exporter with its default settings."""

import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg

from lab.servers.process import HOST, Process, program, unprivileged_owner
from lab.servers.store import APP_USER, DATABASE, RunningStore
from rootward.demo import free_port

_SUPERUSER = "postgres"
_SCHEMA = f"""
CREATE TABLE items (id integer PRIMARY KEY, stock integer NOT NULL);
INSERT INTO items SELECT id, 1000 FROM generate_series(1, 1000) AS id;
GRANT ALL ON items TO {APP_USER};
"""


@contextmanager
def server() -> Iterator[Process]:
    """An empty PostgreSQL. It has a temporary folder of its own, which its user can reach."""
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    programs = program("initdb", "postgresql", *installed).resolve().parent
    port = free_port()
    with tempfile.TemporaryDirectory(prefix="lab-postgres-") as name:
        folder = Path(name)
        user = unprivileged_owner(folder)
        subprocess.run(
            [programs / "initdb", "data", "-U", _SUPERUSER, "-A", "trust", "-E", "UTF8", "-N"],
            cwd=folder,
            user=user,
            stdout=subprocess.DEVNULL,
            check=True,
        )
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
    exporter = program("prometheus-postgres-exporter", "prometheus-postgres-exporter")
    with server() as process:
        with psycopg.connect(url(process), autocommit=True) as session:
            session.execute(f"CREATE USER {APP_USER}")
            session.execute(f"CREATE DATABASE {DATABASE}")
        with psycopg.connect(url(process, DATABASE)) as session:
            session.execute(_SCHEMA)
        port = free_port()
        with Process(
            "exporter",
            [exporter, f"--web.listen-address={HOST}:{port}"],
            port,
            folder,
            env={"DATA_SOURCE_NAME": f"{url(process)}?sslmode=disable"},
        ) as metrics:
            yield RunningStore(
                process, url(process, DATABASE, APP_USER), url(process, DATABASE), metrics.address
            )
