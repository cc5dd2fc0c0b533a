"""The things that can break, and how they depend on each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple

EdgeKind = Literal["calls", "uses", "runs_on"]


class Service(NamedTuple):
    """The name of a component of any kind. The same name in two namespaces is two components."""

    name: str
    namespace: str = ""


class ComponentKind(StrEnum):
    SERVICE = "service"
    PROXY = "proxy"
    DATABASE = "database"
    CACHE = "cache"
    QUEUE = "queue"
    NODE = "node"
    DISK = "disk"
    EXTERNAL = "external"

    @property
    def edge(self) -> EdgeKind:
        """The kind of edge that leads to it from what depends on it."""
        return _EDGES[self]


_EDGES: dict[ComponentKind, EdgeKind] = {
    ComponentKind.SERVICE: "calls",
    ComponentKind.PROXY: "calls",
    ComponentKind.DATABASE: "uses",
    ComponentKind.CACHE: "uses",
    ComponentKind.QUEUE: "uses",
    ComponentKind.EXTERNAL: "uses",
    ComponentKind.NODE: "runs_on",
    ComponentKind.DISK: "runs_on",
}


@dataclass(frozen=True)
class Component:
    """What a preset knows of one component.

    `advice` has, by mechanism, what to look at first. `place` has the labels that locate it, such
    as a disk's `node` and `mountpoint`.
    """

    kind: ComponentKind = ComponentKind.SERVICE
    advice: Mapping[str, str] = field(default_factory=dict)
    place: Mapping[str, str] = field(default_factory=dict)


class Edge(NamedTuple):
    """`source` depends on `target`. `basis` says how that is known."""

    source: Service
    target: Service
    kind: EdgeKind
    basis: Literal["measured", "declared", "learned", "possible"] = "measured"
