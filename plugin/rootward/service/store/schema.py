"""The tables, and an upsert that works on SQLite and PostgreSQL alike."""

import time
from functools import cache
from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData()


def _incident_id(*, primary_key: bool) -> sa.Column[str]:
    owner = sa.ForeignKey("rootward_incidents.id", ondelete="CASCADE")
    return sa.Column(
        "incident_id", owner, primary_key=primary_key, index=not primary_key, nullable=False
    )


schema = sa.Table("rootward_schema", metadata, sa.Column("version", sa.Integer, nullable=False))

incidents = sa.Table(
    "rootward_incidents",
    metadata,
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("id", sa.Text, nullable=False, unique=True),
    sa.Column("opened_at", sa.Double, nullable=False),
    sa.Column("grew_at", sa.Double, nullable=False, index=True),
    # When the last alert ended or expired. Only readers tell the two apart, by `IS_UNHEARD`.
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
    # What the entries in `feedback` come to, with those on the incidents that it is merged with.
    sa.Column("truth", sa.Text),
    sqlite_autoincrement=True,
)
# The incident under which an incident's alerts are reported.
ROOT = sa.func.coalesce(incidents.c.merged_into, incidents.c.id)
# With this, a search reads no row of the table itself, whose reports make it large.
list_index = sa.Index(
    "ix_rootward_incidents_list",
    *incidents.c["merged_into", "number", "resolved_at", "opened_at", "id"],
)

# Each report with which an incident's verdict or blame changed, or its cause recovered.
answers = sa.Table(
    "rootward_answers",
    metadata,
    sa.Column("number", sa.Integer, primary_key=True),
    _incident_id(primary_key=False),
    sa.Column("shown_at", sa.Double),
    sa.Column("report", sa.Text, nullable=False),
    sqlite_autoincrement=True,
)

# Every entry of feedback that a responder gave.
feedback = sa.Table(
    "rootward_feedback",
    metadata,
    sa.Column("number", sa.Integer, primary_key=True),
    _incident_id(primary_key=False),
    sa.Column("truth", sa.Text, nullable=False),
    sa.Column("given_at", sa.Double),
    sa.Column("withdrawn_at", sa.Double),
    sa.Column("from_stale_page", sa.Boolean, nullable=False, default=False),
    sqlite_autoincrement=True,
)

# What the list searches and counts, derived from an incident's own alerts, report and truth.
listings = sa.Table(
    "rootward_listings",
    metadata,
    sa.Column(
        "number",
        sa.Integer,
        sa.ForeignKey("rootward_incidents.number", ondelete="CASCADE"),
        primary_key=True,
        autoincrement=False,
    ),
    sa.Column("verdict", sa.Text),
    # The cause according to the feedback, or else to the report, and that name in lower case.
    sa.Column("cause", sa.Text),
    sa.Column("cause_key", sa.Text),
    # How the first answer fared against the feedback. Null without feedback.
    sa.Column("outcome", sa.Text, index=True),
    sa.Column("answer_words", sa.Text, nullable=False, default=""),
    sa.Column("alert_words", sa.Text, nullable=False, default=""),
    # Each `name=value` of the alerts' labels.
    sa.Column("label_words", sa.Text, nullable=False, default=""),
)

# The latest incident of each of the sender's groups. It may be merged into another.
groups = sa.Table(
    "rootward_groups",
    metadata,
    sa.Column("key", sa.Text, primary_key=True),
    _incident_id(primary_key=False),
    sa.Column("receiver", sa.JSON, nullable=False),
    sa.Column("labels", sa.JSON, nullable=False),
)

episodes = sa.Table(
    "rootward_episodes",
    metadata,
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
# The end that an episode gets when it expires. It is for grouping and retention, and is not shown.
_START = episodes.c.starts_at_ms / sa.literal(1000.0, sa.Double)
LAST_HEARD = sa.case((episodes.c.heard_at < _START, _START), else_=episodes.c.heard_at)
IS_UNHEARD = episodes.c.expired & (episodes.c.ends_at == LAST_HEARD)
# Whether `resolved_at` is an end that was reported, for all alerts of a root.
IS_RESOLVED = incidents.c.resolved_at.is_not(None) & incidents.c.id.not_in(
    sa.select(ROOT).select_from(episodes.join(incidents)).where(IS_UNHEARD).correlate(None)
)

# The snapshot from which the incident's report was made.
snapshots = sa.Table(
    "rootward_snapshots",
    metadata,
    _incident_id(primary_key=True),
    sa.Column("packed", sa.LargeBinary, nullable=False),
)

deliveries = sa.Table(
    "rootward_deliveries",
    metadata,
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
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("fitted_at", sa.Double, nullable=False),
    sa.Column("packed", sa.LargeBinary, nullable=False),
)

replicas = sa.Table(
    "rootward_replicas",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("host", sa.Text, nullable=False),
    sa.Column("beats", sa.BigInteger, nullable=False),
)

# The start of the last period for which each periodic job was enqueued.
periods = sa.Table(
    "rootward_periods",
    metadata,
    sa.Column("queue", sa.Text, primary_key=True),
    sa.Column("began_at", sa.Double, nullable=False),
)


def upsert(connection: sa.Connection, table: sa.Table, **row: Any) -> None:
    """Insert a row, or update the one with its key. Writes are exclusive, so this cannot race."""
    key = {f"same_{column.name}": row[column.name] for column in table.primary_key}
    overwrite, insert = _writes(table)
    if not connection.execute(overwrite, row | key).rowcount:
        connection.execute(insert, row)


@cache
def _writes(table: sa.Table) -> tuple[sa.Update, sa.Insert]:
    same_key = [column == sa.bindparam(f"same_{column.name}") for column in table.primary_key]
    return table.update().where(*same_key), table.insert()
