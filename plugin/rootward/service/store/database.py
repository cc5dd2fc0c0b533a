"""Connections and transactions: for the service, for commands that only read, and in memory."""

import fcntl
import logging
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import sqlalchemy as sa
from pydantic import SecretStr

from rootward.config.settings import Settings
from rootward.model import InputError
from rootward.service.store.incidents import IncidentRecord, with_feedback
from rootward.service.store.migrations import VERSION, migrate, stored_version
from rootward.service.store.schema import deliveries

_log = logging.getLogger(__name__)

_WAIT_SECONDS = 5
_WAIT_FOR_MIGRATION_SECONDS = 600
# With these, a connection to a machine that has vanished fails within seconds, not hours.
POSTGRES_OPTIONS = {
    "connect_timeout": _WAIT_SECONDS,
    "keepalives_idle": _WAIT_SECONDS,
    "keepalives_interval": 1,
    "tcp_user_timeout": 2000 * _WAIT_SECONDS,
}
# The second setting takes the lock from a replica that froze while it held it.
_TAKE_WRITE_LOCK = sa.text(
    "SELECT set_config('lock_timeout', :wait, true),"
    " set_config('idle_in_transaction_session_timeout', '15s', true),"
    f" pg_advisory_xact_lock({int.from_bytes(b'rootward')})"
)

# The errors of a database that is down, full, too busy or read-only after a failover.
UNAVAILABLE = (
    sa.exc.OperationalError,
    sa.exc.InterfaceError,
    sa.exc.InternalError,
    sa.exc.TimeoutError,
)

DAMAGED = "The SQLite file is damaged. Stop Rootward, and restore a backup or move the file away."


class Database:
    def __init__(self, url: sa.URL) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        # Whether the last write failed, or timed out waiting for the write lock.
        self.is_failing = False
        # Whether SQLite has found the file corrupt. Other statements may still succeed.
        self.is_damaged = False
        self._write_lock = threading.Lock()
        self.engine = sa.create_engine(
            url,
            connect_args={"timeout": _WAIT_SECONDS} if self.is_sqlite else POSTGRES_OPTIONS,
            hide_parameters=True,
            max_overflow=20,
            pool_pre_ping=not self.is_sqlite,
            pool_timeout=_WAIT_SECONDS,
        )
        if self.is_sqlite:
            sa.event.listen(self.engine, "connect", _prepare_sqlite)
            sa.event.listen(self.engine, "handle_error", self._notice_damage)

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A read transaction whose queries all see the same state."""
        if self.is_failing and self._write_lock.locked() and not self.is_sqlite:
            raise sa.exc.TimeoutError("it does not answer")
        with self.engine.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self, wait: int = _WAIT_SECONDS) -> Iterator[sa.Connection]:
        """An exclusive transaction, which may read, decide and then write. Keep it short."""
        with self._holding_write_lock(), self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.execute(_TAKE_WRITE_LOCK, {"wait": f"{wait}s"})
            yield connection

    def write_with_retry(self, write: Callable[[sa.Connection], None]) -> None:
        """Run `write` in a transaction, retrying for as long as the database is unavailable."""

        def attempt() -> None:
            with self.writing() as connection:
                write(connection)

        retry_while_unavailable(attempt)

    def _notice_damage(self, context: sa.engine.ExceptionContext) -> None:
        """Raise a corrupt file's error as one of `UNAVAILABLE`, so that senders and jobs retry."""
        code = getattr(context.original_exception, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            self.is_damaged = True
            advised = sqlite3.DatabaseError(f"{context.original_exception}. {DAMAGED}")
            raise sa.exc.OperationalError(None, None, advised)

    @contextmanager
    def _holding_write_lock(self) -> Iterator[None]:
        # Threads queue here, because SQLite's own waiting sleeps and is not fair. While the
        # database is failing they time out at once, so that it ties up one thread and not all.
        if not self._write_lock.acquire(timeout=0.1 if self.is_failing else _WAIT_SECONDS):
            self.is_failing = True
            raise sa.exc.TimeoutError("too many writes are waiting")
        try:
            yield
            self.is_failing = False
        except UNAVAILABLE:
            self.is_failing = True
            raise
        finally:
            self._write_lock.release()


def retry_while_unavailable(work: Callable[[], None]) -> None:
    """Call `work`, retrying with backoff for as long as the database is unavailable."""
    wait = 0.25
    while True:
        try:
            return work()
        except UNAVAILABLE as error:
            if wait == 0.25:
                _log.warning("Work waits for the database: %s", getattr(error, "orig", error))
        time.sleep(wait)
        wait = min(2 * wait, _WAIT_SECONDS)


@contextmanager
def open_database(url: SecretStr | str | None, data_dir: Path) -> Iterator[Database]:
    """Open and migrate the database, for the service's own use."""
    address = database_address(url, data_dir)
    with ExitStack() as stack:
        if address.drivername == "sqlite":
            stack.enter_context(_exclusive_use_of(Path(address.database or "")))
        database = Database(address)
        stack.callback(database.engine.dispose)
        try:
            with database.writing(_WAIT_FOR_MIGRATION_SECONDS) as connection:
                migrate(connection)
        except sa.exc.DBAPIError as error:
            raise _cannot_open(address, error) from None
        yield database


@dataclass(frozen=True)
class DeliveryFailure:
    """An exporter's latest attempt, which failed. `retrying` is false once it has given up."""

    exporter: str
    error: str
    incident_id: str
    retrying: bool


@dataclass(frozen=True)
class ReadOnlyStore:
    _engine: sa.Engine
    version: int

    @property
    def backend(self) -> str:
        return "SQLite" if self._engine.name == "sqlite" else "PostgreSQL"

    @property
    def is_current(self) -> bool:
        """False until the service has migrated the database. Reads work on every version."""
        return self.version == VERSION

    def reading(self) -> sa.Connection:
        return self._engine.connect()

    def failures(self) -> list[DeliveryFailure]:
        latest = sa.select(deliveries.c.exporter, sa.func.max(deliveries.c.tried_at))
        latest = latest.group_by(deliveries.c.exporter)
        query = deliveries.select().where(
            sa.tuple_(deliveries.c.exporter, deliveries.c.tried_at).in_(latest),
            deliveries.c.error.is_not(None),
        )
        with self._engine.connect() as connection:
            rows = connection.execute(query.order_by(deliveries.c.exporter))
            return [DeliveryFailure(r.exporter, r.error, r.incident_id, r.retry > 0) for r in rows]

    def with_feedback(self) -> list[IncidentRecord]:
        """The incidents with a responder's feedback, newest first."""
        with self._engine.connect() as connection:
            return with_feedback(connection)


@contextmanager
def open_read_only(settings: Settings) -> Iterator[ReadOnlyStore | None]:
    """None when there is no database yet. Raise `InputError` when it cannot be read."""
    address = database_address(settings.database_url, settings.data_dir)
    is_sqlite = address.drivername == "sqlite"
    if is_sqlite and not _exists(Path(address.database or "")):
        yield None
        return
    engine = sa.create_engine(address, connect_args={} if is_sqlite else POSTGRES_OPTIONS)
    try:
        with engine.connect() as connection:
            version = stored_version(connection)
        yield None if version is None else ReadOnlyStore(engine, version)
    except sa.exc.DBAPIError as error:
        raise _cannot_open(address, error) from None
    finally:
        engine.dispose()


@contextmanager
def scratch_database() -> Iterator[sa.Connection]:
    """A database in memory, with which commands run the service's code and store nothing."""
    engine = sa.create_engine("sqlite://")
    try:
        with engine.begin() as connection:
            migrate(connection)
            yield connection
    finally:
        engine.dispose()


def database_address(url: SecretStr | str | None, data_dir: Path) -> sa.URL:
    """The database at `url`, or else the SQLite file in `data_dir`."""
    if not url:
        return sa.URL.create("sqlite", database=f"{data_dir}/rootward.db")
    try:
        address = sa.make_url(url if isinstance(url, str) else url.get_secret_value())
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


def _cannot_open(address: sa.URL, error: sa.exc.DBAPIError) -> InputError:
    return InputError(
        f"Cannot open the database {address.database}: {str(error.orig).strip().rstrip('.')}."
        " Check database_url (ROOTWARD_DATABASE_URL) and data_dir."
    )


@contextmanager
def _exclusive_use_of(file: Path) -> Iterator[None]:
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


def _exists(file: Path) -> bool:
    try:
        return file.exists()
    except OSError as error:
        raise InputError(
            f"Cannot read {file}: {error.strerror}. Run this as the user of the service."
        ) from None
