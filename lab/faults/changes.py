"""Releases and configuration changes. The bad ones come between harmless ones of other apps."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from lab.faults.false_alarms import strict_rule
from lab.stack import Stack

_SECONDS_BETWEEN = 4.0


def bad_release(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The app's next version raises an IndexError for half of the items."""
    build = stack.apps[name][0].settings.build
    return _among_harmless(stack, name, build=build + 1, has_bug=True)


def bad_config(stack: Stack, name: str) -> AbstractContextManager[None]:
    """The app is restarted with the name of a database that does not exist."""
    stores = stack.apps[name][0].settings.stores
    wrong = {kind: f"{url}_v2" for kind, url in stores.items() if kind in ("postgres", "mariadb")}
    return _among_harmless(stack, name, stores=stores | wrong)


@contextmanager
def harmless_deploys(stack: Stack, name: str) -> Iterator[None]:
    """The last two apps are changed, and a rule that is too strict pages at the same time."""
    *_, one, another = (app.name for app in stack.wiring.apps)
    _release(stack, one)
    with strict_rule(stack, name):
        _retune(stack, another)
        yield


@contextmanager
def _among_harmless(stack: Stack, name: str, **changes: object) -> Iterator[None]:
    """The bad change is rolled back at the end, and the harmless ones stay."""
    others = [app.name for app in stack.wiring.apps if app.name != name]
    before = {key: getattr(stack.apps[name][0].settings, key) for key in changes}
    _release(stack, others[0])
    time.sleep(_SECONDS_BETWEEN)
    try:
        _redeploy(stack, name, **changes)
        _retune(stack, others[-1])
        yield
    finally:
        _redeploy(stack, name, **before)


def _release(stack: Stack, name: str) -> None:
    _redeploy(stack, name, build=stack.apps[name][0].settings.build + 1)


def _retune(stack: Stack, name: str) -> None:
    _redeploy(stack, name, work=0.99 * stack.apps[name][0].settings.work)


def _redeploy(stack: Stack, name: str, **changes: object) -> None:
    for replica in stack.apps[name]:
        replica.redeploy(**changes)
