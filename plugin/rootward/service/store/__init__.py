"""Private: the database, with its tables, transactions, reads and writes."""

from rootward.service.store._database import (
    POSTGRES_OPTIONS,
    UNAVAILABLE,
    Database,
    despite_outages,
    locate,
    open_database,
)
from rootward.service.store._deliveries import Delivery, deliveries_of, save_delivery
from rootward.service.store._incidents import (
    ROOT,
    Record,
    find,
    is_cursor,
    judged,
    newest,
    packed_snapshot,
    revise,
    save_report,
    save_truth,
    update_statuses,
)
from rootward.service.store._models import packed_model, save_model
from rootward.service.store._read_only import Archive, Failure, open_archive
from rootward.service.store._schema import (
    VERSION,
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
from rootward.service.store._upsert import put

__all__ = [
    "POSTGRES_OPTIONS",
    "ROOT",
    "UNAVAILABLE",
    "VERSION",
    "Archive",
    "Database",
    "Delivery",
    "Failure",
    "Record",
    "deliveries",
    "deliveries_of",
    "despite_outages",
    "episodes",
    "find",
    "groups",
    "incidents",
    "is_cursor",
    "judged",
    "locate",
    "models",
    "newest",
    "open_archive",
    "open_database",
    "packed_model",
    "packed_snapshot",
    "periods",
    "put",
    "replicas",
    "revise",
    "save_delivery",
    "save_model",
    "save_report",
    "save_truth",
    "schema",
    "snapshots",
    "update_statuses",
]
