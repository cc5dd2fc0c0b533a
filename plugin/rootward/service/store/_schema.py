"""The tables, on SQLite and PostgreSQL alike. Times are epoch seconds unless they say otherwise."""

import time
from collections.abc import Callable

import sqlalchemy as sa

from rootward.model import InputError

# Step n takes a database from version n + 1 to n + 2. A new one gets the tables as they stand.
_MIGRATIONS: tuple[Callable[[sa.Connection], None], ...] = ()
VERSION = len(_MIGRATIONS) + 1

_metadata = sa.MetaData()


def _incident_id(*, primary_key: bool) -> sa.Column[str]:
    owner = sa.ForeignKey("rootward_incidents.id", ondelete="CASCADE")
    return sa.Column(
        "incident_id", owner, primary_key=primary_key, index=not primary_key, nullable=False
    )


schema = sa.Table("rootward_schema", _metadata, sa.Column("version", sa.Integer, nullable=False))

incidents = sa.Table(
    "rootward_incidents",
    _metadata,
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("opened_at", sa.Double, nullable=False),
    sa.Column("grew_at", sa.Double, nullable=False, index=True),
    sa.Column("resolved_at", sa.Double, index=True),
    # Never an incident that is itself merged.
    sa.Column(
        "merged_into", sa.ForeignKey("rootward_incidents.id", ondelete="CASCADE"), index=True
    ),
    # Why the incident is never published: `shadow`, or `merged` before it had a message.
    sa.Column("muted", sa.Text),
    sa.Column("truncated", sa.Integer, nullable=False, default=0),
    # Incremented, at `changed_at`, by every change that exporters should publish.
    sa.Column("revision", sa.Integer, nullable=False, default=0),
    sa.Column("changed_at", sa.Double, nullable=False, default=time.time),
    # The number of the current diagnosis job, and how often that job has started.
    sa.Column("turn", sa.Integer, nullable=False, default=0),
    sa.Column("attempts", sa.Integer, nullable=False, default=0),
    # Set while the incident has alerts that no diagnosis has begun on.
    sa.Column("waiting_since", sa.Double, index=True),
    # What is shown. That of a root may be a copy of the report of an incident merged into it.
    sa.Column("report", sa.Text),
    # The part of the incident's own diagnosis that merging compares. If null, `report` serves.
    sa.Column("cause", sa.Text),
    # What a responder said was the cause.
    sa.Column("truth", sa.Text),
    sqlite_autoincrement=True,
)

# The latest incident of each of the sender's groups. It may be merged into another.
groups = sa.Table(
    "rootward_groups",
    _metadata,
    sa.Column("key", sa.Text, primary_key=True),
    _incident_id(primary_key=False),
    sa.Column("receiver", sa.JSON, nullable=False),
    sa.Column("labels", sa.JSON, nullable=False),
)

episodes = sa.Table(
    "rootward_episodes",
    _metadata,
    sa.Column("fingerprint", sa.Text, primary_key=True),
    sa.Column("starts_at_ms", sa.BigInteger, primary_key=True, autoincrement=False),
    _incident_id(primary_key=False),
    sa.Column("heard_at", sa.Double, nullable=False),
    sa.Column("ends_at", sa.Double, index=True),
    # Whether the end is a guess: from another episode, or as no webhook mentions the alert.
    sa.Column("expired", sa.Boolean, nullable=False, default=False),
    # The alert as first received. `ends_at` overrides its status and end.
    sa.Column("alert", sa.Text, nullable=False),
)

# The snapshot from which the incident's report was made.
snapshots = sa.Table(
    "rootward_snapshots",
    _metadata,
    _incident_id(primary_key=True),
    sa.Column("packed", sa.LargeBinary, nullable=False),
)

deliveries = sa.Table(
    "rootward_deliveries",
    _metadata,
    _incident_id(primary_key=True),
    sa.Column("exporter", sa.Text, primary_key=True),
    sa.Column("revision", sa.Integer, nullable=False),
    sa.Column("receipt", sa.JSON),
    sa.Column("retry", sa.Integer, nullable=False),
    sa.Column("error", sa.JSON(none_as_null=True)),
    sa.Column("tried_at", sa.Double, nullable=False),
)

models = sa.Table(
    "rootward_models",
    _metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("fitted_at", sa.Double, nullable=False),
    sa.Column("packed", sa.LargeBinary, nullable=False),
)

replicas = sa.Table(
    "rootward_replicas",
    _metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("host", sa.Text, nullable=False),
    sa.Column("beats", sa.BigInteger, nullable=False),
)

# The start of the last period for which each periodic job was enqueued.
periods = sa.Table(
    "rootward_periods",
    _metadata,
    sa.Column("queue", sa.Text, primary_key=True),
    sa.Column("began_at", sa.Double, nullable=False),
)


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
        _metadata.create_all(connection)
        connection.execute(schema.insert().values(version=VERSION))
        return
    for version, step in enumerate(_MIGRATIONS[found - 1 :], start=found + 1):
        step(connection)
        connection.execute(schema.update().values(version=version))
