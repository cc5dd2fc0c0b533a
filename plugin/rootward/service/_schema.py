"""The tables, on SQLite and PostgreSQL alike. Times are epoch seconds unless they say otherwise."""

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
    sa.Column("grew_at", sa.Double, nullable=False),
    sa.Column("resolved_at", sa.Double, index=True),
    sa.Column("merged_into", sa.ForeignKey("rootward_incidents.id", ondelete="SET NULL")),
    sa.Column("truncated", sa.Integer, nullable=False, default=0),
    # Goes up with every change that the outside should see.
    sa.Column("revision", sa.Integer, nullable=False, default=0),
    # How many alerts the incident had when it was last diagnosed.
    sa.Column("alerts_diagnosed", sa.Integer, nullable=False, default=0),
    sa.Column("report", sa.Text),
    # What a responder said was the cause.
    sa.Column("truth", sa.Text),
    sqlite_autoincrement=True,
)

# The latest incident of each of the sender's groups. Several groups may share one.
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
    sa.Column("ends_at", sa.Double),
    sa.Column("alert", sa.Text, nullable=False),
)

# What the incident's report was made from.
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
    sa.Column("error", sa.JSON),
)

models = sa.Table(
    "rootward_models",
    _metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("fitted_at", sa.Double, nullable=False),
    sa.Column("packed", sa.LargeBinary, nullable=False),
)


def migrate(connection: sa.Connection) -> None:
    """Bring the database to this release's version. One from a newer release is left untouched."""
    if not sa.inspect(connection).has_table(schema.name):
        _metadata.create_all(connection)
        connection.execute(schema.insert().values(version=VERSION))
        return
    found = connection.execute(sa.select(schema.c.version)).scalar_one()
    if found > VERSION:
        raise InputError(
            f"The database was written by a newer Rootward (schema {found}; this release knows"
            f" {VERSION}). Upgrade Rootward, or give it another database."
        )
    for version, step in enumerate(_MIGRATIONS[found - 1 :], start=found + 1):
        step(connection)
        connection.execute(schema.update().values(version=version))
