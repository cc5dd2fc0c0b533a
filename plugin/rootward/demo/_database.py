"""The shop's database: its table, and the transaction that locks it."""

import secrets
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import psycopg
from psycopg.conninfo import make_conninfo

from rootward.demo._postgres import PostgresCluster, postgres, postgres_exporter
from rootward.demo._servers import Server
from rootward.demo.shop import LOCK_TABLE, SCHEMA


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
    with postgres(folder, password) as server:
        url = f"postgresql://{PostgresCluster.SUPERUSER}:{password}@{server.address}/postgres"
        # Spelled out, since libpq would take them from the user's PG variables.
        admin = make_conninfo(url, hostaddr="127.0.0.1", sslmode="disable", options="")
        # Not the exporter's database, where some of its queries would wait for the lock too.
        shop = make_conninfo(admin, dbname="shop")
        with _session(server, admin) as session:
            session.execute("CREATE DATABASE shop")
        with _session(server, shop) as session:
            session.execute(SCHEMA)
        with postgres_exporter(folder, url) as exporter:
            yield ShopDatabase(server, exporter, shop)


@contextmanager
def _session(server: Server, conninfo: str) -> Iterator[psycopg.Connection]:
    try:
        # Closed without a commit, which would fail once Ctrl-C has stopped the server.
        with closing(psycopg.connect(conninfo, autocommit=True)) as session:
            yield session
    except psycopg.Error as error:
        raise server.failure(f"could not be used: {error}") from error
