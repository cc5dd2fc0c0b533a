"""The parts of a wiring that a fault can strike."""

from collections.abc import Callable

from lab.faults.environment import SURGE_FACTOR
from lab.wiring import StoreKind, Wiring

Targets = Callable[[Wiring], list[str]]


def stores(*kinds: StoreKind) -> Targets:
    return lambda wiring: wiring.stores_of(*kinds)


def first_app(wiring: Wiring) -> list[str]:
    return [wiring.apps[0].name]


def overloadable_entry(wiring: Wiring) -> list[str]:
    """The first app, if a surge is more than some app can serve."""
    surging = SURGE_FACTOR * wiring.rate
    return first_app(wiring) if any(surging * a.work > a.replicas for a in wiring.apps) else []


def back_apps(wiring: Wiring) -> list[str]:
    """The apps that are called by another, and have a single replica."""
    return [app.name for app in wiring.apps[1:] if app.replicas == 1]


def first_of_several(wiring: Wiring) -> list[str]:
    return first_app(wiring) if called_apps(wiring) else []


def called_apps(wiring: Wiring) -> list[str]:
    return [app.name for app in wiring.apps[1:]]


def apps_with_a_database(wiring: Wiring) -> list[str]:
    databases = set(wiring.stores_of("postgres", "mariadb"))
    return [app.name for app in wiring.apps[1:] if databases & {*app.uses}]


def replicated_apps(wiring: Wiring) -> list[str]:
    return [app.name for app in wiring.apps if app.replicas > 1]


def apps_with_a_pool(wiring: Wiring) -> list[str]:
    return [app.name for app in wiring.apps if {*app.uses} & {*wiring.stores_of("postgres")}]


def worker(wiring: Wiring) -> list[str]:
    return [wiring.worker.name] if wiring.worker else []


def disk(wiring: Wiring) -> list[str]:
    return [wiring.node.mountpoint] if wiring.node and wiring.node.mountpoint else []


def outside(wiring: Wiring) -> list[str]:
    return [wiring.outside.url] if wiring.outside else []
