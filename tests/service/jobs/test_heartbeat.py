import socket
from unittest.mock import patch

import pytest
import sqlalchemy as sa

from rootward.service.jobs.scheduler import (
    DEAD_AFTER_BEATS,
    PREDECESSOR_DEAD_AFTER_BEATS,
    ReplicaHeartbeat,
)


def started(bench, name, host):
    with patch.object(socket, "gethostname", return_value=host):
        replica = ReplicaHeartbeat(bench.database, name)
    replica.beat()
    return replica


def beats_until_a_death(replica):
    return next(count for count in range(1, 100) if replica.beat())


@pytest.mark.parametrize(
    ("host", "beats"), [("here", PREDECESSOR_DEAD_AFTER_BEATS), ("there", DEAD_AFTER_BEATS)]
)
def test_a_silent_replica_is_struck_off_sooner_by_its_successor(bench, host, beats):
    started(bench, "old", host)
    new = started(bench, "new", "here")
    assert beats_until_a_death(new) == beats
    assert new.living() == {"new"}


def test_a_neighbour_that_has_been_seen_alive_gets_the_full_time_and_may_return(bench):
    old, new = started(bench, "old", "here"), started(bench, "new", "here")
    old.beat()
    new.beat()
    assert beats_until_a_death(new) == DEAD_AFTER_BEATS
    old.beat()
    assert new.living() == {"old", "new"}


def test_silence_before_an_outage_does_not_count(bench):
    watcher, _ = started(bench, "watcher", "here"), started(bench, "other", "there")
    for _ in range(DEAD_AFTER_BEATS - 1):
        watcher.beat()
    down = patch.object(bench.database, "writing", side_effect=sa.exc.TimeoutError)
    with down, pytest.raises(sa.exc.TimeoutError):
        watcher.beat()
    assert beats_until_a_death(watcher) > DEAD_AFTER_BEATS
