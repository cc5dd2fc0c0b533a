"""Private: the database, with its tables, transactions, reads and writes."""

from rootward.service.store._database import (
    DAMAGED,
    POSTGRES_OPTIONS,
    UNAVAILABLE,
    Database,
    database_address,
    open_database,
    retry_while_unavailable,
)
from rootward.service.store._deliveries import (
    Delivery,
    deliveries_of,
    failed_deliveries,
    save_delivery,
)
from rootward.service.store._feedback import (
    feedback_of,
    refresh_truth,
    save_truth,
    withdraw_feedback,
)
from rootward.service.store._incidents import (
    IncidentRecord,
    find,
    own_alerts,
    packed_snapshot,
    revise,
    save_report,
    shown_report,
    update_statuses,
)
from rootward.service.store._listings import list_alerts, words_of
from rootward.service.store._migrations import VERSION
from rootward.service.store._models import KPI_CLUSTERS, packed_model, save_model
from rootward.service.store._read_only import open_read_only
from rootward.service.store._recurrences import with_seen_before
from rootward.service.store._schema import (
    IS_RESOLVED,
    LAST_HEARD,
    ROOT,
    deliveries,
    episodes,
    groups,
    incidents,
    models,
    periods,
    replicas,
    schema,
    snapshots,
)
from rootward.service.store._scratch import scratch_database
from rootward.service.store._search import is_cursor, newest, overview
from rootward.service.store._upsert import upsert

__all__ = [
    "DAMAGED",
    "IS_RESOLVED",
    "KPI_CLUSTERS",
    "LAST_HEARD",
    "POSTGRES_OPTIONS",
    "ROOT",
    "UNAVAILABLE",
    "VERSION",
    "Database",
    "Delivery",
    "IncidentRecord",
    "database_address",
    "deliveries",
    "deliveries_of",
    "episodes",
    "failed_deliveries",
    "feedback_of",
    "find",
    "groups",
    "incidents",
    "is_cursor",
    "list_alerts",
    "models",
    "newest",
    "open_database",
    "open_read_only",
    "overview",
    "own_alerts",
    "packed_model",
    "packed_snapshot",
    "periods",
    "refresh_truth",
    "replicas",
    "retry_while_unavailable",
    "revise",
    "save_delivery",
    "save_model",
    "save_report",
    "save_truth",
    "schema",
    "scratch_database",
    "shown_report",
    "snapshots",
    "update_statuses",
    "upsert",
    "with_seen_before",
    "withdraw_feedback",
    "words_of",
]
