"""Runs a temporary PostgreSQL with the shop's table and its exporter, and locks that table."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self

import psycopg
from psycopg.conninfo import make_conninfo

from rootward.demo.binaries import locate_packaged
from rootward.demo.errors import DemoError
from rootward.demo.servers import Server, listening, running, stop
from rootward.demo.shop.sql import LOCK_TABLE, SCHEMA


@dataclass(frozen=True)
class ShopDatabase:
    server: Server
    exporter: Server
    conninfo: str

    @contextmanager
    def table_locked(self) -> Iterator[None]:
        """Lock the table in a transaction that stays open until the `with` block ends."""
        with _session(self.server, self.conninfo) as session:
            session.execute(f"BEGIN; {LOCK_TABLE}")
            yield


@contextmanager
def shop_database(folder: Path) -> Iterator[ShopDatabase]:
    """Run PostgreSQL with the shop's table, and its exporter."""
    password = secrets.token_hex(16)  # other users of this machine can reach the port
    with _postgres(folder, password) as server:
        url = f"postgresql://{PostgresCluster.SUPERUSER}:{password}@{server.address}/postgres"
        # Spelled out, since libpq would take them from the user's PG variables.
        admin = make_conninfo(url, hostaddr="127.0.0.1", sslmode="disable", options="")
        # Not the exporter's database, where some of its queries would wait for the lock too.
        shop = make_conninfo(admin, dbname="shop")
        with _session(server, admin) as session:
            session.execute("CREATE DATABASE shop")
        with _session(server, shop) as session:
            session.execute(SCHEMA)
        with _postgres_exporter(folder, url) as exporter:
            yield ShopDatabase(server, exporter, shop)


@dataclass(frozen=True)
class PostgresCluster:
    """A data directory in `folder`, and how to serve it on loopback as the system user `user`."""

    SUPERUSER: ClassVar = "postgres"
    # On SIGTERM the server would wait for its clients to leave.
    STOP_SIGNAL: ClassVar = signal.SIGINT

    programs: Path
    folder: Path
    user: str | None

    @classmethod
    def create(cls, initdb: Path, folder: Path, password: str | None = None) -> Self:
        """Fill the empty `folder`. Without a password, the server trusts every local client."""
        user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if user:
            shutil.chown(folder, user)
        cluster = cls(initdb.resolve().parent, folder, user)
        if password:
            (secret := folder / "password").write_text(password)
            if user:
                shutil.chown(secret, user)
            cluster._initdb("--auth=scram-sha-256", f"--pwfile={secret}")
        else:
            cluster._initdb("--auth=trust")
        return cluster

    def command(self, port: int) -> list[str]:
        data = str(self.folder / "data")
        return [str(self.programs / "postgres"), "-D", data, "-F", "-k", "", *_address(port)]

    def is_ready(self, port: int) -> bool:
        probe = [str(self.programs / "pg_isready"), "-q", "-U", self.SUPERUSER, *_address(port)]
        return subprocess.call(probe, env=_environment()) == 0

    def _initdb(self, *options: str) -> None:
        common = ["data", "-U", self.SUPERUSER, "-E", "UTF8", "--no-sync"]
        with tempfile.TemporaryFile("w+", errors="replace") as errors:
            process = subprocess.Popen(
                [self.programs / "initdb", *common, *options],
                cwd=self.folder,
                env=_environment(),
                user=self.user,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
            try:
                if process.wait() == 0:
                    return
            finally:
                stop(process)  # if killed, it would leave a child that writes to the folder
            errors.seek(0)
            message = f"PostgreSQL's initdb failed: {errors.read().strip()}"
        if self.user and "Permission denied" in message:
            message += (
                f"\nPostgreSQL runs as {self.user}, since it refuses to run as root."
                " Set TMPDIR to a folder that every user can enter, such as /tmp."
            )
        raise DemoError(message)


@contextmanager
def _postgres(folder: Path, password: str) -> Iterator[Server]:
    """Run an empty PostgreSQL, whose files are in `folder / "postgres"`."""
    (home := folder / "postgres").mkdir(mode=0o700)
    if os.geteuid() == 0:
        folder.chmod(0o711)  # the server's user must pass through it
    cluster = PostgresCluster.create(locate_packaged("initdb"), home, password)
    with running(
        "PostgreSQL",
        lambda address: cluster.command(int(address.rpartition(":")[2])),
        folder,
        ready=cluster.is_ready,
        env=_environment(),
        cwd=home,
        user=cluster.user,
        stop_signal=cluster.STOP_SIGNAL,
    ) as server:
        yield server


def _postgres_exporter(folder: Path, url: str) -> AbstractContextManager[Server]:
    command = listening([str(locate_packaged("postgres_exporter"))])
    env = _environment() | {"DATA_SOURCE_NAME": f"{url}?sslmode=disable"}
    return running("postgres_exporter", command, folder, ready="/metrics", env=env)


def _address(port: int) -> list[str]:
    return ["-h", "127.0.0.1", "-p", str(port)]


def _environment() -> dict[str, str]:
    """Ours, without the variables that could lead a program to the user's own database."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PG", "DATA_SOURCE_"))}
    return kept | {"LC_ALL": "C"}  # PostgreSQL refuses a locale that is not installed


@contextmanager
def _session(server: Server, conninfo: str) -> Iterator[psycopg.Connection]:
    try:
        # Closed without a commit, which would fail once Ctrl-C has stopped the server.
        with closing(psycopg.connect(conninfo, autocommit=True)) as session:
            yield session
    except psycopg.Error as error:
        raise server.failure(f"could not be used: {error}") from error
