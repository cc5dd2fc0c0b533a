"""Heartbeats, by which the replicas that share a database detect each other's death.

Each counts its heartbeats in the database, and watches the others' counts. No clocks are compared.
Missed beats count only while the watcher itself reaches the database, so a database outage marks no
replica as dead.
"""

import logging
import socket
from dataclasses import dataclass

import sqlalchemy as sa

from rootward.service import store
from rootward.service.store import UNAVAILABLE, Database, replicas

_log = logging.getLogger(__name__)

BEAT_SECONDS = 1
DEAD_AFTER_BEATS = 30
# A replica on this host that has not beaten since this one started is its predecessor.
PREDECESSOR_DEAD_AFTER_BEATS = 5


@dataclass
class _PeerState:
    beats: int
    dead_after: int
    missed: int = 0


class ReplicaHeartbeat:
    def __init__(self, database: Database, name: str) -> None:
        self._database, self._name, self._host = database, name, socket.gethostname()
        self._beats = 0
        self._peers: dict[str, _PeerState] = {}

    def living(self) -> set[str]:
        with self._database.reading() as connection:
            return set(connection.scalars(sa.select(replicas.c.id)))

    def beat(self) -> list[str]:
        """Write this replica's heartbeat. Delete the dead replicas, and return their ids."""
        try:
            with self._database.writing() as connection:
                row = {"id": self._name, "host": self._host, "beats": self._beats}
                store.upsert(connection, replicas, **row)
                dead = self._find_dead(connection)
                if dead:
                    connection.execute(replicas.delete().where(replicas.c.id.in_(dead)))
        except UNAVAILABLE:
            self._peers.clear()
            raise
        finally:
            self._beats += 1
        for name in dead:
            _log.warning("Replica %s is silent. Its work is taken over.", name)
        return dead

    def leave(self) -> None:
        with self._database.writing() as connection:
            connection.execute(replicas.delete().where(replicas.c.id == self._name))

    def _find_dead(self, connection: sa.Connection) -> list[str]:
        before, self._peers = self._peers, {}
        for name, host, beats in connection.execute(replicas.select()):
            peer = before.get(name)
            if peer and peer.beats == beats:
                peer.missed += 1
            elif self._beats == 0 and host == self._host:
                peer = _PeerState(beats, PREDECESSOR_DEAD_AFTER_BEATS)
            else:
                peer = _PeerState(beats, DEAD_AFTER_BEATS)
            self._peers[name] = peer
        return [name for name, peer in self._peers.items() if peer.missed >= peer.dead_after]
