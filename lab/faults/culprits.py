"""The right answers to a fault, under each name that the metrics have for its target."""

from collections.abc import Callable
from urllib.parse import urlsplit

from lab.stack import Stack
from lab.truth import Component, Culprit
from lab.wiring import StoreKind

Culprits = Callable[[Stack, str], tuple[Culprit, ...]]
_COMPONENTS: dict[StoreKind, Component] = {
    "postgres": "database",
    "mariadb": "database",
    "redis": "cache",
    "rabbitmq": "queue",
}


def store(*mechanisms: str, kinds: tuple[str, ...] = ("service",)) -> Culprits:
    def culprits(stack: Stack, name: str) -> tuple[Culprit, ...]:
        running, kind = stack.stores[name], stack.wiring.kind_of(name)
        names = {name, name.removesuffix("-exporter")}
        names |= {running.metrics_address, running.server.address}
        if kind == "rabbitmq" and stack.wiring.worker:
            names.add(stack.wiring.worker.queue)
        return (_culprit(names, _COMPONENTS[kind], mechanisms, kinds),)

    return culprits


def app(*mechanisms: str) -> Culprits:
    return lambda stack, name: (_culprit(_app_names(stack, name), "service", mechanisms),)


def outside(*mechanisms: str) -> Culprits:
    def culprits(_stack: Stack, url: str) -> tuple[Culprit, ...]:
        return (_culprit({url, urlsplit(url).netloc}, "external", mechanisms),)

    return culprits


def consumer(stack: Stack, name: str) -> tuple[Culprit, ...]:
    """No label ties the worker to its queue, so the queue's backlog is a right answer too."""
    [broker] = stack.wiring.stores_of("rabbitmq")
    return app("backlog", "latency")(stack, name) + store("backlog")(stack, broker)


def disk(_stack: Stack, mountpoint: str) -> tuple[Culprit, ...]:
    """The node's name would not do, since every part runs on that one node."""
    return (_culprit({mountpoint}, "disk", ("disk_full",), ("node",)),)


def traffic(stack: Stack, _app: str) -> tuple[Culprit, ...]:
    """A surge reaches the proxy and every app, so it may be reported at any of them."""
    names = {name for each in stack.wiring.apps for name in _app_names(stack, each.name)}
    if stack.wiring.proxy:
        names.add(stack.wiring.proxy.name)
    return (_culprit(names, "service", ("surge",), ("traffic",)),)


def nobody(_stack: Stack, _target: str) -> tuple[Culprit, ...]:
    return ()


def _app_names(stack: Stack, name: str) -> set[str]:
    proxy = stack.wiring.proxy
    return {name, proxy.backend_prefix + name} if proxy else {name}


def _culprit(
    names: set[str],
    component: Component,
    mechanisms: tuple[str, ...],
    kinds: tuple[str, ...] = ("service",),
) -> Culprit:
    return Culprit(
        names=tuple(sorted(names)), component=component, mechanisms=mechanisms, kinds=kinds
    )
