import time

import pytest
import sqlalchemy as sa

from rootward.model import Truth
from rootward.service.incidents.periodic import HousekeepingJob
from rootward.service.store.incidents import revise
from rootward.service.store.records import save_truth
from rootward.service.store.schema import deliveries, episodes, groups, incidents, snapshots
from tests.support.webhooks import STARTED, alert, stamp, webhook

HOUR, DAY = 3600, 86_400


@pytest.fixture
def later(bench, monkeypatch):
    """Moves the clock on, and tidies."""
    housekeeping = HousekeepingJob(
        bench.database, bench.publisher, lambda: None, 5 * HOUR, 30 * DAY
    )
    clock = [STARTED + 60]
    monkeypatch.setattr(time, "time", lambda: clock[0])

    def move(seconds):
        bench.run()
        clock[0] += seconds
        housekeeping.clean_up()
        bench.run()

    return move


def test_an_incident_expires_with_the_last_alert_that_is_heard_of(bench, later):
    [incident_id] = bench.send(webhook(alert("silenced"), alert("repeated")))
    later(4 * HOUR)
    bench.send(webhook(alert("repeated")))
    later(4 * HOUR)
    assert bench.incident(incident_id)["unheard_since"] is None
    later(2 * HOUR)
    incident = bench.chat.published[-1][0]
    assert (incident.status, incident.resolved_at) == ("firing", None)
    assert [(each.status, each.ends_at) for each in incident.alerts] == [("firing", None)] * 2
    assert bench.incident(incident_id)["unheard_since"] == stamp(STARTED + 60 + 4 * HOUR)


@pytest.mark.parametrize("start", [STARTED, STARTED + 90.123], ids=["past", "ahead"])
def test_the_end_of_one_alert_does_not_resolve_a_silenced_one(bench, later, start):
    [incident_id] = bench.send(webhook(alert("silenced", start=start), alert("b", start=start)))
    bench.send(webhook(alert("b", start=start, end=start + 60)))
    later(6 * HOUR)
    assert bench.incident(incident_id)["unheard_since"]
    for status, count in (("firing", 1), ("resolved", 0)):
        assert len(bench.http.get(f"/api/v1/incidents?status={status}").json["incidents"]) == count
    assert 'status="unheard"' in bench.http.get("/metrics").text
    later(31 * DAY)
    assert not bench.http.get("/api/v1/incidents").json["incidents"]


def test_an_expired_alert_may_fire_on_or_get_its_true_end(bench, later):
    [incident_id] = bench.send(webhook())
    later(6 * HOUR)
    assert bench.send(webhook()) == [incident_id]
    later(6 * HOUR)
    bench.send(webhook(alert(end=STARTED + 9 * HOUR)))
    bench.send(webhook())
    bench.run()
    statuses = ["unheard" if i.unheard_since else i.status for i, *_ in bench.chat.published]
    assert statuses == ["firing", "unheard", "firing", "unheard", "resolved"]
    assert bench.incident(incident_id)["resolved_at"] == stamp(STARTED + 9 * HOUR)


def test_old_incidents_go_with_all_they_own_unless_they_have_feedback(bench, later):
    ids = [bench.send(webhook(alert(f"s{n}", end=STARTED), group=str(n)))[0] for n in range(14)]
    bench.run()
    with bench.database.writing() as connection:
        revise(connection, ids[1], merged_into=ids[0])
        revise(connection, ids[3], merged_into=ids[2])
        save_truth(connection, ids[1], Truth(service="db"))
    later(29 * DAY)
    assert len(bench.http.get("/api/v1/incidents").json["incidents"]) == 12
    later(2 * DAY)
    with bench.database.reading() as connection:
        assert set(connection.scalars(sa.select(incidents.c.id))) == set(ids[:2])
        for table in (episodes, groups, snapshots, deliveries):
            assert set(connection.scalars(sa.select(table.c.incident_id))) == set(ids[:2])
