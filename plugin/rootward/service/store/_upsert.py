"""An insert-or-update that works on SQLite and PostgreSQL alike."""

from functools import cache
from typing import Any

import sqlalchemy as sa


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
