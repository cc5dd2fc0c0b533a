"""Alerts that page while users are served as usual."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from lab.monitoring.rules import strict_group
from lab.stack import Stack


def exporter_stopped(stack: Stack, name: str) -> AbstractContextManager[None]:
    """A store's exporter stops, and the store keeps working."""
    exporter = stack.stores[name].exporter
    assert exporter
    return exporter.stopped()


@contextmanager
def strict_rule(stack: Stack, _app: str) -> Iterator[None]:
    """A latency rule is added whose threshold is below the usual latency."""
    stack.reload_rules(strict_group(stack.wiring))
    try:
        yield
    finally:
        stack.reload_rules()
