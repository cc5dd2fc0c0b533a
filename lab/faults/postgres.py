"""Faults of PostgreSQL."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

import psycopg

from lab.apps.settings import Behaviour
from lab.stack import Stack


@contextmanager
def table_locked(stack: Stack, name: str) -> Iterator[None]:
    """A transaction locks the apps' table and stays open. Their queries time out after 2 s."""
    url = stack.stores[name].admin_url
    with closing(psycopg.connect(url, application_name="migration")) as session:
        session.execute("LOCK TABLE items IN ACCESS EXCLUSIVE MODE")
        yield


@contextmanager
def table_locked_without_timeouts(stack: Stack, name: str) -> Iterator[None]:
    """The same lock, but the apps' queries wait for as long as it is held."""
    with ExitStack() as exits:
        for replica in stack.apps.values():
            exits.enter_context(replica.behaving(Behaviour(lock_timeout=None)))
        exits.enter_context(table_locked(stack, name))
        yield
