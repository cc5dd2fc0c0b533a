"""Something that was done to a component, or that happened to its process."""

from dataclasses import dataclass
from typing import Literal

from rootward.model._components import Service

# A `rollout` is known to replace what runs. Of a `deploy`, a tool only says that it made one.
ChangeKind = Literal["rollout", "restart", "oom_kill", "deploy", "config", "scaling"]

_VERBS = {
    "rollout": "was rolled out",
    "restart": "restarted",
    "oom_kill": "ran out of memory",
    "deploy": "was deployed",
    "scaling": "was scaled",
}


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
