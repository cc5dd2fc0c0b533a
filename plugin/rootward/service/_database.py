"""Transactions that behave the same on SQLite and PostgreSQL."""

import fcntl
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import sqlalchemy as sa

from rootward.model import InputError
from rootward.service._schema import migrate

_WAIT_SECONDS = 10
_WRITE_LOCK = int.from_bytes(b"rootward")

# What a database that is down, full or too busy raises.
UNAVAILABLE = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.TimeoutError)


class Database:
    def __init__(self, url: sa.URL) -> None:
        self._is_sqlite = url.get_backend_name() == "sqlite"
        self._turn = threading.Lock()
        self.engine = sa.create_engine(
            url,
            connect_args={"timeout" if self._is_sqlite else "connect_timeout": _WAIT_SECONDS},
            hide_parameters=True,
            max_overflow=20,
            pool_pre_ping=not self._is_sqlite,
            pool_timeout=_WAIT_SECONDS,
        )
        if self._is_sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A transaction whose queries all see the same moment."""
        with self.engine.connect() as connection:
            if self._is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """A transaction that runs alone, so it may read, decide and then write. Keep it short."""
        # Threads line up here, because SQLite's own waiting sleeps and is not fair.
        if not self._turn.acquire(timeout=_WAIT_SECONDS):
            raise sa.exc.TimeoutError("too many writes are waiting")
        try:
            with self.engine.begin() as connection:
                if self._is_sqlite:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_WRITE_LOCK)))
                yield connection
        finally:
            self._turn.release()


@contextmanager
def open_database(url: str | None, data_dir: Path) -> Iterator[Database]:
    """Open and migrate the database at `url`, or else the SQLite file in `data_dir`."""
    address = _parse(url) if url else sa.URL.create("sqlite", database=f"{data_dir}/rootward.db")
    with ExitStack() as stack:
        if address.drivername == "sqlite":
            stack.enter_context(_sole_use_of(Path(address.database or "")))
        database = Database(address)
        stack.callback(database.engine.dispose)
        try:
            with database.writing() as connection:
                migrate(connection)
        except sa.exc.DBAPIError as error:
            name = address.database
            raise InputError(f"Cannot open the database {name}: {error.orig}") from None
        yield database


def _parse(url: str) -> sa.URL:
    try:
        address = sa.make_url(url)
    except (sa.exc.ArgumentError, ValueError):
        address = sa.URL.create("unreadable")
    if address.get_backend_name() in ("postgres", "postgresql"):
        return address.set(drivername="postgresql+psycopg")
    if address.drivername == "sqlite" and address.database not in (None, "", ":memory:"):
        return address
    raise InputError(
        "database_url (ROOTWARD_DATABASE_URL) must look like postgresql://USER:PASSWORD@HOST/NAME"
        " or sqlite:///FILE. Leave it out to use SQLite in data_dir."
    )


@contextmanager
def _sole_use_of(file: Path) -> Iterator[None]:
    # A second process would take the first one's running jobs for crashed ones, and repeat them.
    try:
        file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = file.with_name(f"{file.name}.lock").open("w")
    except OSError as error:
        raise InputError(
            f"Cannot write to {file.parent}: {error.strerror}. Set ROOTWARD_DATA_DIR to a folder"
            " that this user may write to."
        ) from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"Another Rootward is using {file}. Stop it, or set another ROOTWARD_DATA_DIR."
            ) from None
        yield


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None  # Transactions are begun by hand, above.
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
        connection.execute(f"PRAGMA {pragma}")
