"""The schema's version, and the steps that bring an older database to it."""

from collections.abc import Callable

import sqlalchemy as sa

from rootward.model import InputError
from rootward.service.store.listings import list_stored_incidents
from rootward.service.store.records import refresh_truth
from rootward.service.store.schema import (
    ROOT,
    feedback,
    incidents,
    list_index,
    listings,
    metadata,
    schema,
)


def _add_feedback_and_listings(connection: sa.Connection) -> None:
    # A later step that changes one of these must first copy its present definition here.
    for addition in (feedback, listings, list_index):
        addition.create(connection)
    list_stored_incidents(connection)
    answered = incidents.c.truth.is_not(None)
    # A root's own answer comes last, so that it stays the one that counts.
    answers = sa.select(incidents.c.id, incidents.c.truth).where(answered)
    answers = answers.order_by(incidents.c.merged_into.is_(None), incidents.c.number)
    if rows := [{"incident_id": id_, "truth": truth} for id_, truth in connection.execute(answers)]:
        connection.execute(feedback.insert(), rows)
    refresh_truth(connection, connection.scalars(sa.select(ROOT).where(answered)).all())


# Step n takes a database from version n to n + 1. A new one gets the tables as they stand.
_MIGRATIONS: tuple[Callable[[sa.Connection], None], ...] = (_add_feedback_and_listings,)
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
        return
    for version, step in enumerate(_MIGRATIONS[found - 1 :], start=found + 1):
        step(connection)
        connection.execute(schema.update().values(version=version))
