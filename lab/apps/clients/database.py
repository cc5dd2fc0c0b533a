"""PostgreSQL through a pool, and MariaDB through a new connection for each request."""

from typing import Any

from sqlalchemy import Connection, Engine, NullPool, create_engine, text

from lab.apps.settings import Behaviour

_READ = text("SELECT stock FROM stock_levels WHERE id = :item")
_WRITE = text("UPDATE items SET stock = stock - 1 WHERE id = :item")
_LOCK_TIMEOUT = {
    "postgresql": "SET LOCAL lock_timeout = '{}s'",
    "mysql": "SET innodb_lock_wait_timeout = {}",
}


def engine(url: str, client: str, *, pooled: bool = False) -> Engine:
    """`client` is the name that PostgreSQL shows for the connections."""
    if url.startswith("mysql:"):
        url = url.replace("mysql:", "mysql+pymysql:", 1)
        options: dict[str, Any] = {"read_timeout": 3, "ssl_disabled": True}
    else:
        url = url.replace("postgresql:", "postgresql+psycopg:", 1)
        options = {"application_name": client}
    options["connect_timeout"] = 2
    if not pooled:
        return create_engine(url, connect_args=options, poolclass=NullPool)
    return create_engine(
        url, connect_args=options, pool_size=5, max_overflow=20, pool_timeout=2, pool_recycle=5
    )


class Database:
    def __init__(self, url: str, app: str) -> None:
        self._engine = engine(url, app, pooled=url.startswith("postgresql:"))
        self._leaked: list[Connection] = []

    def query(self, item: int, behaviour: Behaviour, *, write: bool) -> None:
        if not behaviour.leaks_connections:
            leaked, self._leaked = self._leaked, []
            for connection in leaked:
                connection.close()
        connection = self._engine.connect()
        try:
            with connection.begin():
                if behaviour.lock_timeout:
                    setting = _LOCK_TIMEOUT[self._engine.dialect.name]
                    connection.execute(text(setting.format(behaviour.lock_timeout)))
                connection.execute(_WRITE if write else _READ, {"item": item})
        finally:
            if behaviour.leaks_connections:
                self._leaked.append(connection)
            else:
                connection.close()
