"""An app's use of its SQL database."""

from sqlalchemy import create_engine, text

from lab.apps.settings import Behaviour

_READ = text("SELECT stock FROM items WHERE id = :item")
_WRITE = text("UPDATE items SET stock = stock - 1 WHERE id = :item")


class Database:
    def __init__(self, url: str, app: str) -> None:
        self._engine = create_engine(
            url.replace("postgresql:", "postgresql+psycopg:"),
            connect_args={"application_name": app, "connect_timeout": 2},
            pool_size=5,
            max_overflow=20,
            pool_recycle=5,
        )

    def query(self, item: int, behaviour: Behaviour, *, write: bool) -> None:
        with self._engine.begin() as connection:
            if behaviour.lock_timeout:
                connection.execute(text(f"SET LOCAL lock_timeout = '{behaviour.lock_timeout}s'"))
            connection.execute(_WRITE if write else _READ, {"item": item})
