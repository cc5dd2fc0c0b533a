"""MariaDB, and mysqld_exporter with its default settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pymysql

from lab.servers.process import HOST, Process, exporter, program, run, unprivileged_folder
from lab.servers.store import APP_USER, DATABASE, STOCK_VIEW, RunningStore
from rootward.demo.servers import free_port

_SCHEMA = (
    f"CREATE DATABASE {DATABASE}",
    f"USE {DATABASE}",
    "CREATE TABLE items (id integer PRIMARY KEY, stock integer NOT NULL)",
    "INSERT INTO items SELECT seq, 1000 FROM seq_1_to_1000",
    STOCK_VIEW,
    f"CREATE USER {APP_USER}",
    f"GRANT ALL ON {DATABASE}.* TO {APP_USER}",
)


@contextmanager
def store(folder: Path) -> Iterator[RunningStore]:
    """MariaDB with the apps' table, and its exporter."""
    install, daemon = (program(n, "mariadb-server") for n in ("mariadb-install-db", "mariadbd"))
    port = free_port()
    with unprivileged_folder("mariadb") as (home, user):
        options = [
            "--no-defaults",
            f"--datadir={home / 'data'}",
            "--skip-name-resolve",
            "--innodb-log-file-size=8M",
            "--innodb-flush-log-at-trx-commit=0",
        ]
        accounts = ["--auth-root-authentication-method=normal", "--skip-test-db"]
        run(install, *options, *accounts, folder=home, user=user)
        options += [f"--bind-address={HOST}", f"--port={port}", f"--socket={home / 'socket'}"]
        with Process(
            "mariadb", [daemon, *options, "--long-query-time=0.5"], port, home, user=user
        ) as process:
            with pymysql.connect(host=HOST, port=port, user="root", autocommit=True) as session:
                for statement in _SCHEMA:
                    session.cursor().execute(statement)
            source = {"DATA_SOURCE_NAME": f"root@({process.address})/"}
            with exporter("prometheus-mysqld-exporter", folder, env=source) as metrics:
                url, admin_url = (
                    f"mysql://{name}@{process.address}/{DATABASE}" for name in (APP_USER, "root")
                )
                yield RunningStore(process, url, admin_url, metrics.address, exporter=metrics)
