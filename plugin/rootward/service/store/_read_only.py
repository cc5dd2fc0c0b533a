"""Read-only access to the store, for commands. It creates, migrates and locks nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import sqlalchemy as sa

from rootward.config import Settings
from rootward.model import InputError
from rootward.service.store._database import POSTGRES_OPTIONS, cannot_open, database_address
from rootward.service.store._incidents import IncidentRecord, with_feedback
from rootward.service.store._migrations import VERSION, stored_version
from rootward.service.store._schema import deliveries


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
    url = settings.database_url.get_secret_value() if settings.database_url else None
    address = database_address(url, settings.data_dir)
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
        raise cannot_open(address, error) from None
    finally:
        engine.dispose()


def _exists(file: Path) -> bool:
    try:
        return file.exists()
    except OSError as error:
        raise InputError(
            f"Cannot read {file}: {error.strerror}. Run this as the user of the service."
        ) from None
