"""Which of the replicas on one database are alive.

Each counts its heartbeats in the database, and watches the others' counts. No clocks are compared,
and silence counts only while the watcher itself reaches the database, so an outage kills nobody.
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
# For one on this host that has been silent since this one started: that is a restart.
PREDECESSOR_DEAD_AFTER_BEATS = 5


@dataclass
class _Watch:
    beats: int
    patience: int
    missed: int = 0


class Replica:
    def __init__(self, database: Database, name: str) -> None:
        self._database, self._name, self._host = database, name, socket.gethostname()
        self._beats = 0
        self._watched: dict[str, _Watch] = {}

    def living(self) -> set[str]:
        with self._database.reading() as connection:
            return set(connection.scalars(sa.select(replicas.c.id)))

    def beat(self) -> list[str]:
        """Show that this replica lives. Strike off those that do not, and return them."""
        try:
            with self._database.writing() as connection:
                row = {"id": self._name, "host": self._host, "beats": self._beats}
                store.put(connection, replicas, **row)
                dead = self._watch(connection)
                if dead:
                    connection.execute(replicas.delete().where(replicas.c.id.in_(dead)))
        except UNAVAILABLE:
            self._watched.clear()
            raise
        finally:
            self._beats += 1
        for name in dead:
            _log.warning("Replica %s is silent. Its work is taken over.", name)
        return dead

    def leave(self) -> None:
        with self._database.writing() as connection:
            connection.execute(replicas.delete().where(replicas.c.id == self._name))

    def _watch(self, connection: sa.Connection) -> list[str]:
        before, self._watched = self._watched, {}
        for name, host, beats in connection.execute(replicas.select()):
            watch = before.get(name)
            if watch and watch.beats == beats:
                watch.missed += 1
            elif self._beats == 0 and host == self._host:
                watch = _Watch(beats, PREDECESSOR_DEAD_AFTER_BEATS)
            else:
                watch = _Watch(beats, DEAD_AFTER_BEATS)
            self._watched[name] = watch
        return [name for name, watch in self._watched.items() if watch.missed >= watch.patience]
