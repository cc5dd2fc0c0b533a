"""How each mechanism is put into words, and what to look at first."""

from collections.abc import Iterable
from typing import NamedTuple


class Mechanism(NamedTuple):
    """`condition` follows the component's name, and `exhausted` does once a limit is reached.

    Without them, the anomaly's own wording is used. `change` is what came before the trouble.
    """

    advice: str | None = None
    condition: str | None = None
    exhausted: str | None = None
    change: str | None = None


# Causes come before their effects: of several that a suspect shows, the first is its mechanism.
MECHANISMS = {
    "unmeasured": Mechanism("Check it directly, and why it has no metrics.", "is not measured"),
    "oom": Mechanism("Compare its memory limit with what it used before the kill."),
    "bad_release": Mechanism(
        "Compare the new release with the last one, or roll it back.", change="a release"
    ),
    "config_change": Mechanism(
        "Compare the new configuration with the last one, or revert it.",
        change="a configuration change",
    ),
    "crash_loop": Mechanism("Read the log of its previous run.", "is crash-looping"),
    "certificate": Mechanism("Renew the certificate.", "has an expired certificate"),
    "dns": Mechanism("Check the DNS servers, and the name's records."),
    "down": Mechanism("Check whether it runs, and read the end of its log.", "is down"),
    "bad_replica": Mechanism("Take that replica out of service, and read its log."),
    "disk_full": Mechanism("Find what has been filling it, and free some space.", None, "is full"),
    "lock": Mechanism("Find the session that holds the lock.", "is blocked by a lock"),
    "connections": Mechanism(
        "Find what holds the connections.", None, "has run out of connections"
    ),
    "evictions": Mechanism("Find what fills it, or raise its memory limit.", "is evicting keys"),
    "slow_queries": Mechanism("Look at the queries that have run longest.", "has slow queries"),
    "replication_lag": Mechanism("Check the replica's disk and network.", "has a lagging replica"),
    "cpu": Mechanism("Find what uses the CPU.", None, "is short of CPU"),
    "memory": Mechanism("Find what holds the memory.", None, "has run out of memory"),
    "network": Mechanism("Look at the network between it and its callers, and at its host."),
    "surge": Mechanism("Find where the requests come from, and add capacity or shed load."),
    "backlog": Mechanism("Check that its consumers run, and what they wait on.", "is backing up"),
    "errors": Mechanism("Read its log for the errors."),
    "latency": Mechanism("Look at what its slow requests spend their time on."),
    "logged_errors": Mechanism("Read that error in its log.", "logs an unusual error"),
    "missing_logs": Mechanism(
        "Find out why its code no longer gets to that line.", "leaves out a routine log line"
    ),
}
# A client that runs out of connections has other reasons than a server that does.
POOL_SIGNALS = ("pool_in_use", "pool_waiting")
POOL_ADVICE = "Check whether its queries became slower, or it holds connections without using them."


def deepest(mechanisms: Iterable[str]) -> str | None:
    """One that only a preset knows is specific, so it comes before all others."""
    order = {name: place for place, name in enumerate(MECHANISMS)}
    return min(mechanisms, key=lambda name: order.get(name, -1), default=None)
