"""Every kind of fault, by name."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from lab.errors import LabError
from lab.faults import (
    apps,
    changes,
    culprits,
    databases,
    environment,
    false_alarms,
    stores,
    targets,
)
from lab.stack import Stack
from lab.wiring import Wiring


class Fault(NamedTuple):
    """How to inject a fault into a target, which targets it can have, and the right answers."""

    inject: Callable[[Stack, str], AbstractContextManager[None]]
    targets: targets.Targets
    culprits: culprits.Culprits


_POSTGRES = targets.stores("postgres")
_DATABASES = targets.stores("postgres", "mariadb")
_CACHES = targets.stores("redis")
_BROKERS = targets.stores("rabbitmq")
_WITH_EXPORTER = targets.stores("postgres", "mariadb", "redis")
_LOCK, _DOWN = culprits.store("lock"), culprits.store("down")

FAULTS = {
    "table-lock": Fault(databases.table_locked, _POSTGRES, _LOCK),
    "table-lock-no-timeouts": Fault(databases.table_locked_without_timeouts, _POSTGRES, _LOCK),
    "row-lock": Fault(databases.rows_locked, targets.stores("mariadb"), _LOCK),
    "slow-queries": Fault(databases.slow_queries, _DATABASES, culprits.store("slow_queries")),
    "connections-exhausted": Fault(
        databases.connections_exhausted, _DATABASES, culprits.store("connections")
    ),
    "database-stopped": Fault(stores.stopped, _DATABASES, _DOWN),
    "cache-stopped": Fault(stores.stopped, _CACHES, _DOWN),
    "broker-stopped": Fault(stores.stopped, _BROKERS, _DOWN),
    "store-frozen": Fault(stores.frozen, _WITH_EXPORTER, _DOWN),
    "evictions": Fault(stores.evictions, _CACHES, culprits.store("evictions", "memory")),
    "message-flood": Fault(
        stores.message_flood,
        _BROKERS,
        culprits.store("backlog", "surge", kinds=("service", "traffic")),
    ),
    "slow-consumer": Fault(apps.slow_consumer, targets.worker, culprits.consumer),
    # The apps export nothing about their pools, so the effect is all that can be seen.
    "pool-exhausted": Fault(
        apps.pool_exhausted,
        targets.apps_with_a_pool,
        culprits.app("connections", "errors", "latency"),
    ),
    "app-killed": Fault(apps.killed, targets.back_apps, culprits.app("down")),
    "crash-loop": Fault(apps.crash_loop, targets.back_apps, culprits.app("crash_loop")),
    "bad-replica": Fault(apps.bad_replica, targets.replicated_apps, culprits.app("bad_replica")),
    "bad-release": Fault(changes.bad_release, targets.called_apps, culprits.app("bad_release")),
    "bad-config": Fault(
        changes.bad_config, targets.apps_with_a_database, culprits.app("config_change")
    ),
    "disk-full": Fault(environment.disk_full, targets.disk, culprits.disk),
    "outside-down": Fault(environment.outside_down, targets.outside, culprits.outside("down")),
    "certificate-expired": Fault(
        environment.certificate_expired, targets.outside, culprits.outside("certificate")
    ),
    "surge": Fault(environment.surge, targets.overloadable_entry, culprits.traffic),
    "surge-with-lock": Fault(environment.surge_with_lock, _DATABASES, _LOCK),
    "exporter-stopped": Fault(false_alarms.exporter_stopped, _WITH_EXPORTER, culprits.nobody),
    "strict-rule": Fault(false_alarms.strict_rule, targets.first_app, culprits.nobody),
    "harmless-deploys": Fault(changes.harmless_deploys, targets.first_of_several, culprits.nobody),
}


def choices(wiring: Wiring, wanted: str) -> tuple[str, list[str]]:
    """Read `FAULT` or `FAULT:TARGET` as a fault's name, and the targets that this leaves it."""
    name, _, target = wanted.partition(":")
    if name not in FAULTS:
        raise LabError(f"There is no fault {name}. The faults are {', '.join(FAULTS)}.")
    possible = FAULTS[name].targets(wiring)
    if not possible:
        raise LabError(f"The wiring {wiring.name} has no target for {name}.")
    if target and target not in possible:
        raise LabError(f"The target of {name} must be {' or '.join(possible)}.")
    return name, [target] if target else possible
