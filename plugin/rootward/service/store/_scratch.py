"""A database in memory, with which commands run the service's code and store nothing."""

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from rootward.service.store._migrations import migrate


@contextmanager
def scratch_database() -> Iterator[sa.Connection]:
    engine = sa.create_engine("sqlite://")
    try:
        with engine.begin() as connection:
            migrate(connection)
            yield connection
    finally:
        engine.dispose()
