"""The components of a system, the edges between them, and the changes that happen to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple

EdgeKind = Literal["calls", "uses", "runs_on"]

# A `rollout` is known to replace what runs. Of a `deploy`, a tool only says that it made one.
ChangeKind = Literal["rollout", "restart", "oom_kill", "deploy", "config", "scaling"]

_VERBS = {
    "rollout": "was rolled out",
    "restart": "restarted",
    "oom_kill": "ran out of memory",
    "deploy": "was deployed",
    "scaling": "was scaled",
}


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
    ZONE = "zone"
    EXTERNAL = "external"

    @property
    def edge(self) -> EdgeKind:
        """The kind of edge that leads to it from what depends on it."""
        if self in ("node", "disk", "zone"):
            return "runs_on"
        return "calls" if self in ("service", "proxy") else "uses"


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
    """`source` depends on `target`. `basis` says how that is known.

    The edges of the basis `graph` make up the call graph. A `runs_on` edge with a `pod` places one
    replica on a node, or in a zone.
    """

    source: Service
    target: Service
    kind: EdgeKind
    basis: Literal["graph", "measured", "declared", "learned", "possible"] = "measured"
    pod: str = ""


@dataclass(frozen=True)
class Change:
    """Something that happened to a service.

    `detail` is a few words: the new image or number of replicas, the replica that restarted, or
    the piece of configuration that changed. `previous` is the image or number that it replaced.
    `until` is when a new version was last seen, if it no longer is.
    """

    service: Service
    kind: ChangeKind
    at: float
    detail: str = ""
    previous: str = ""
    until: float | None = None

    @property
    def is_restart(self) -> bool:
        return self.kind in ("restart", "oom_kill")

    def clause(self, name: str) -> str:
        """Such as "cart was rolled out (cart:v2)". `name` is what to call the service."""
        if self.kind == "config":
            return f"the {self.detail or f'configuration of {name}'} changed"
        if self.kind == "scaling" and self.previous:
            return f"the replicas of {name} were scaled from {self.previous} to {self.detail}"
        return f"{name} {_VERBS[self.kind]}" + (f" ({self.detail})" if self.detail else "")
