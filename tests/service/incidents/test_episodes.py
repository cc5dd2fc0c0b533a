"""An HA pair's replicas give one alert two starts, and their webhooks come in any order."""

import random

import pytest

from rootward.service.store.schema import incidents
from tests.support.reports import messages, shown
from tests.support.webhooks import STARTED, alert, stamp, webhook

ENDED = STARTED + 600


def test_a_second_start_that_comes_after_the_end_does_not_fire(bench):
    [incident_id] = bench.send(webhook(alert()))
    bench.send(webhook(alert(end=ENDED)))
    assert bench.send(webhook(alert(start=STARTED + 7))) == [incident_id]
    incident = bench.incident(incident_id)
    assert (incident["status"], incident["resolved_at"]) == ("resolved", stamp(ENDED))


def test_an_alert_that_starts_anew_has_ended_before_though_no_webhook_said_so(bench, causes):
    [incident_id] = bench.send(webhook(alert()))
    bench.run(until=10)
    bench.send(webhook(alert(start=STARTED + 300)))
    bench.run(until=20)
    ends = [each["ends_at"] for each in bench.incident(incident_id)["alerts"]]
    assert ends == [stamp(STARTED + 300), None]
    assert {each.status for each, *_ in bench.chat.published} == {"firing"}


def deliveries(chance):
    """Two alerts that flap, as each replica reports them, and whether the last one still fires."""
    sent, is_over = [], chance.random() < 0.7
    for name in ("a", "b"):
        firings = chance.randint(1, 3)
        for number in range(firings):
            starts = [STARTED + 500 * number + lag for lag in (0, chance.randint(1, 40))]
            sent += [alert(name, start=start) for start in starts]
            if is_over or number < firings - 1:
                for start in chance.choices(starts, k=chance.randint(1, 2)):
                    sent.append(alert(name, start=start, end=start + chance.randint(100, 300)))
    return sent + chance.sample(sent, 2), is_over


@pytest.mark.parametrize("database_url", [None])
@pytest.mark.parametrize("seed", range(8))
def test_no_order_of_deliveries_changes_the_outcome(bench, causes, seed):
    chance = random.Random(seed)
    sent, is_over = deliveries(chance)
    outcomes = []
    for _ in range(4):
        for each in sent:
            bench.send(webhook(each, group=each["fingerprint"]))
            if chance.random() < 0.3:
                bench.run(until=bench.clock + 5)
        bench.run(until=bench.clock + 5)
        [root] = (each for each in shown(bench).values() if not each.merged_into)
        outcomes.append((messages(bench), root.alerts, root.resolved_at))
        assert root.status == ("resolved" if is_over else "firing")

        with bench.database.writing() as connection:
            connection.execute(incidents.delete())
        bench.waiting.clear()
        bench.chat.published.clear()
        chance.shuffle(sent)
    assert all(outcome == outcomes[0] for outcome in outcomes)
