"""Faults of PostgreSQL and MariaDB."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from sqlalchemy import Connection, text
from sqlalchemy.exc import OperationalError

from lab.apps.clients.database import engine
from lab.apps.settings import Behaviour
from lab.faults.background import repeating
from lab.servers.store import STOCK_VIEW
from lab.stack import Stack

_SLOW_CONDITION = {"postgres": "(SELECT pg_sleep(0.8)) IS NOT NULL", "mariadb": "SLEEP(0.8) = 0"}


@contextmanager
def table_locked(stack: Stack, name: str) -> Iterator[None]:
    """A transaction locks PostgreSQL's table and stays open. Queries time out after 2 s."""
    with _session(stack, name) as session:
        session.execute(text("LOCK TABLE items IN ACCESS EXCLUSIVE MODE"))
        yield


@contextmanager
def table_locked_without_timeouts(stack: Stack, name: str) -> Iterator[None]:
    """The same lock, but queries wait for as long as it is held."""
    with ExitStack() as exits:
        for replicas in stack.apps.values():
            for replica in replicas:
                exits.enter_context(replica.behaving(Behaviour(lock_timeout=None)))
        exits.enter_context(table_locked(stack, name))
        yield


@contextmanager
def rows_locked(stack: Stack, name: str) -> Iterator[None]:
    """A transaction updates every row and stays open. Writes time out, and reads go on."""
    with _session(stack, name) as session:
        session.execute(text("UPDATE items SET stock = stock + 1"))
        yield


@contextmanager
def slow_queries(stack: Stack, name: str) -> Iterator[None]:
    """Each read takes 0.8 s in the server. It sleeps there, where a bad plan would use the CPU."""

    def define(view: str) -> None:
        with _session(stack, name) as session, session.begin():
            session.execute(text(view))

    define(f"{STOCK_VIEW} WHERE {_SLOW_CONDITION[stack.wiring.kind_of(name)]}")
    try:
        yield
    finally:
        define(STOCK_VIEW)


@contextmanager
def connections_exhausted(stack: Stack, name: str) -> Iterator[None]:
    """A script holds every connection that an app may have, and takes those that come free."""
    store = stack.stores[name]
    # The apps' account cannot take the slots kept for administrators, which the exporter needs.
    script = engine(store.url, "report")
    with ExitStack() as held:

        def take_all() -> None:
            with suppress(OperationalError):
                while True:
                    held.enter_context(script.connect())

        take_all()
        # A pool reconnects at once, and would always win back the slot that it has just freed.
        if stack.wiring.kind_of(name) == "postgres":
            for _ in range(2):
                held.enter_context(_session(stack, name))
        with repeating(take_all, 0.5):
            yield


def _session(stack: Stack, name: str) -> Connection:
    return engine(stack.stores[name].admin_url, "migration").connect()
