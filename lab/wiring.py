"""The description of a stack: its parts, their job names, and which part uses which."""

from dataclasses import dataclass, replace
from typing import Literal, Self

Library = Literal["flask", "fastapi", "plain"]
StoreKind = Literal["postgres", "mariadb", "redis", "rabbitmq"]


@dataclass(frozen=True)
class Store:
    """A data store. `name` is the job that has its metrics."""

    name: str
    kind: StoreKind


@dataclass(frozen=True)
class App:
    """An HTTP app. `name` is its job.

    `calls` names apps that are listed after it, and `uses` at most one store of each kind. A
    replica works on one request at a time, for about `work` seconds, which limits its throughput.
    """

    name: str
    library: Library
    calls: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    replicas: int = 1
    work: float = 0.012
    calls_outside: bool = False
    writes_to_disk: bool = False


@dataclass(frozen=True)
class Worker:
    """The consumer of `queue`, to which every app that uses RabbitMQ publishes."""

    name: str
    queue: str


@dataclass(frozen=True)
class Proxy:
    """HAProxy, before the first app and before each app that has several replicas."""

    name: str
    backend_prefix: str = ""


@dataclass(frozen=True)
class Node:
    """node_exporter. With a `mountpoint`, a small filesystem is reported under that path."""

    name: str
    hostname: str
    mountpoint: str | None = None


@dataclass(frozen=True)
class Outside:
    """An HTTPS server without metrics. The job `probe` watches it, and calls it `url`."""

    probe: str
    url: str


@dataclass(frozen=True)
class Wiring:
    """A stack. Users send `rate` requests a second to the first app."""

    name: str
    apps: tuple[App, ...]
    stores: tuple[Store, ...] = ()
    worker: Worker | None = None
    proxy: Proxy | None = None
    node: Node | None = None
    outside: Outside | None = None
    rate: float = 6.0

    def __post_init__(self) -> None:
        kinds = {store.name: store.kind for store in self.stores}
        for index, app in enumerate(self.apps):
            later = {each.name for each in self.apps[index + 1 :]}
            if unknown := {*app.calls} - later | {*app.uses} - {*kinds}:
                raise ValueError(f"{app.name} needs {min(unknown)}, which is not listed after it.")
            if len({kinds[name] for name in app.uses}) < len(app.uses):
                raise ValueError(f"{app.name} uses two stores of one kind.")
            if app.replicas > 1 and not self.proxy:
                raise ValueError(f"The replicas of {app.name} need a proxy.")
        if len(self.stores_of("rabbitmq")) != (1 if self.worker else 0):
            raise ValueError("A worker and one RabbitMQ need each other.")

    def stores_of(self, *kinds: StoreKind) -> list[str]:
        return [store.name for store in self.stores if store.kind in kinds]

    def kind_of(self, store: str) -> StoreKind:
        return next(each.kind for each in self.stores if each.name == store)

    def without_disk(self) -> Self:
        """The same stack without the filesystem, which only root can mount."""
        return replace(self, node=self.node and replace(self.node, mountpoint=None))
