"""Reads and writes of the learned models, within the caller's transaction."""

import sqlalchemy as sa

from rootward.service.store._schema import models
from rootward.service.store._upsert import upsert

# The name under which the KPI clusters are stored.
KPI_CLUSTERS = "kpi_clusters"


def packed_model(connection: sa.Connection, name: str) -> bytes | None:
    packed = connection.scalar(sa.select(models.c.packed).where(models.c.name == name))
    return None if packed is None else bytes(packed)


def save_model(connection: sa.Connection, name: str, packed: bytes, now: float) -> None:
    upsert(connection, models, name=name, packed=packed, fitted_at=now)
