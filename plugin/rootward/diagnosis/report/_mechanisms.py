"""How each mechanism is put into words, and what to look at first."""

from collections.abc import Iterable
from typing import NamedTuple


class Mechanism(NamedTuple):
    """`condition` follows the component's name. Without one, the anomaly's own wording is used."""

    condition: str | None = None
    advice: str | None = None


# Causes come before their effects: of several that a suspect shows, the first is its mechanism.
MECHANISMS = {
    "unmeasured": Mechanism("is not measured", "Check its exporter."),
    "oom": Mechanism(None, "Compare its memory limit with what it used before the kill."),
    "bad_release": Mechanism(None, "Compare the new release with the last one, or roll it back."),
    "down": Mechanism("is down", "Check whether its process runs, and read the end of its log."),
    "lock": Mechanism("is blocked by a lock", "Find the session that holds the lock."),
    "connections": Mechanism(None, "Find the client that holds the most connections."),
    "slow_queries": Mechanism("has slow queries", "Look at the queries that have run longest."),
    "disk_full": Mechanism(None, "Find what has been filling the disk."),
    "cpu": Mechanism(None, "Find what uses the CPU, and compare that with its limit."),
    "memory": Mechanism(None, "Find what holds the memory, and compare that with its limit."),
    "network": Mechanism(None, "Look at the network between it and its callers, and at its host."),
    "surge": Mechanism(None, "Find where the requests come from, and add capacity or shed load."),
    "backlog": Mechanism(),
    "errors": Mechanism(),
    "latency": Mechanism(),
}


def deepest(mechanisms: Iterable[str]) -> str | None:
    """One that only a preset knows is specific, so it comes before all others."""
    order = {name: place for place, name in enumerate(MECHANISMS)}
    return min(mechanisms, key=lambda name: order.get(name, -1), default=None)
