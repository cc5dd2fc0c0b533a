"""The lab's PostgreSQL, as an empty database for Rootward's own tables."""

from contextlib import contextmanager

from lab.servers import postgres as lab_postgres
from tests.support.lab import or_skip


@contextmanager
def postgres():
    """Yield the URL of an empty database, or skip the test where PostgreSQL is not installed."""
    with or_skip(lab_postgres.server()) as server:
        yield lab_postgres.url(server)
