"""The schema's version, and the steps that bring an older database to it."""

from collections.abc import Callable

import sqlalchemy as sa

from rootward.model import InputError
from rootward.service.store.listings import list_stored_incidents
from rootward.service.store.records import refresh_truth
from rootward.service.store.schema import (
    ROOT,
    answers,
    feedback,
    incidents,
    list_index,
    listings,
    metadata,
    schema,
)


def _add_feedback(connection: sa.Connection) -> None:
    # A later step that changes a table which is created here must first copy its definition.
    feedback.create(connection)
    list_index.create(connection)
    # A root's own answer comes last, so that it stays the one that counts.
    given = sa.select(incidents.c.id, incidents.c.truth).where(incidents.c.truth.is_not(None))
    given = given.order_by(incidents.c.merged_into.is_(None), incidents.c.number)
    if rows := [{"incident_id": id_, "truth": truth} for id_, truth in connection.execute(given)]:
        connection.execute(feedback.insert(), rows)


def _add_answers(connection: sa.Connection) -> None:
    answers.create(connection)
    shown = sa.select(incidents.c.id, incidents.c.report).where(incidents.c.report.is_not(None))
    connection.execute(answers.insert().from_select(["incident_id", "report"], shown))


def _derive_again(connection: sa.Connection) -> None:
    """Rebuild the listings and each `truth` by this release's rules, so that no step has to."""
    listings.drop(connection, checkfirst=True)
    listings.create(connection)
    list_stored_incidents(connection)
    answered = sa.select(ROOT).where(incidents.c.truth.is_not(None))
    refresh_truth(connection, connection.scalars(answered).all())


# Step n takes a database from version n to n + 1. A new one gets the tables as they stand.
_MIGRATIONS: tuple[Callable[[sa.Connection], None], ...] = (_add_feedback, _add_answers)
VERSION = len(_MIGRATIONS) + 1


def stored_version(connection: sa.Connection) -> int | None:
    """None for an empty database. Raise `InputError` for one from a newer release."""
    if not sa.inspect(connection).has_table(schema.name):
        return None
    found: int = connection.execute(sa.select(schema.c.version)).scalar_one()
    if found > VERSION:
        raise InputError(
            f"The database was written by a newer Rootward (schema {found}; this release knows"
            f" {VERSION}). Upgrade Rootward, or give it another database."
        )
    return found


def migrate(connection: sa.Connection) -> None:
    """Bring the database to this release's version, within the caller's transaction."""
    found = stored_version(connection)
    if found is None:
        metadata.create_all(connection)
        connection.execute(schema.insert().values(version=VERSION))
    elif found < VERSION:
        for step in _MIGRATIONS[found - 1 :]:
            step(connection)
        _derive_again(connection)
        connection.execute(schema.update().values(version=VERSION))
