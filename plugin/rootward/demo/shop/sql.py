"""The shop's one table in PostgreSQL, and the client with which a service reads it."""

import psycopg

SCHEMA = """
CREATE TABLE orders (id integer PRIMARY KEY, cents integer NOT NULL);
INSERT INTO orders SELECT id, 100 * id FROM generate_series(1, 1000) AS id;
"""
LOCK_TABLE = "LOCK TABLE orders IN ACCESS EXCLUSIVE MODE"


class OrdersClient:
    """Opens a connection whenever all of its others are busy, and keeps it."""

    def __init__(self, caller: str, conninfo: str, timeout: float) -> None:
        self._caller = caller
        self._conninfo = conninfo
        self._options = f"-c statement_timeout={timeout * 1000:.0f}"
        self._idle: list[psycopg.AsyncConnection] = []

    async def succeeds(self) -> bool:
        connection = None
        try:
            connection = self._idle.pop() if self._idle else await self._connect()
            await connection.execute("SELECT sum(cents) FROM orders")
        except psycopg.Error:
            return False
        finally:
            if connection and not connection.closed:
                self._idle.append(connection)
        return True

    async def _connect(self) -> psycopg.AsyncConnection:
        return await psycopg.AsyncConnection.connect(
            self._conninfo, autocommit=True, application_name=self._caller, options=self._options
        )
