import weakref

import pytest

from rootward.model import DeliveryError, Snapshot
from rootward.model.codec import snapshot_to_bytes
from rootward.service.publishing import _SnapshotCache, wait_before_retry
from rootward_exporters.delivery import NotDueError, PostponedError
from tests.support.webhooks import STARTED, alert, webhook


def test_retry_after_holds_back_changes_too_and_the_retry_carries_the_latest(bench):
    bench.chat.errors = [DeliveryError("Slow down.", retryable=True, retry_after=30)]
    [incident_id] = bench.send(webhook())
    bench.run()
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run(until=29)
    assert bench.chat.published == []
    assert bench.incident(incident_id)["deliveries"] == {
        "chat": {"status": "retrying", "error": "Slow down."},
        "graphs": {"status": "delivered", "error": None},
    }
    bench.run(until=30)
    assert [incident.status for incident, *_ in bench.chat.published] == ["resolved"]
    assert bench.incident(incident_id)["deliveries"]["chat"]["status"] == "delivered"


def test_a_permanent_error_is_shown_and_waits_for_the_next_change_with_the_receipt(bench):
    [incident_id] = bench.send(webhook())
    bench.run()
    bench.chat.errors = [DeliveryError("channel_not_found", retryable=False)]
    bench.run(until=299)
    assert bench.incident(incident_id)["deliveries"]["chat"]["status"] == "failed"
    assert "channel_not_found" in bench.http.get(f"/incidents/{incident_id}").text
    metrics = bench.http.get("/metrics").text
    assert 'rootward_deliveries_total{exporter="chat",outcome="failed"} 1.0' in metrics
    assert 'rootward_incidents_undelivered{exporter="chat",status="failed"} 1.0' in metrics
    bench.run(until=300)
    assert [previous for *_, previous in bench.chat.published] == [None, {"edit": 1}]


def undelivered(bench):
    labels = {"exporter": "chat", "status": "failed"}
    return bench.metrics.registry.get_sample_value("rootward_incidents_undelivered", labels)


@pytest.mark.parametrize("restarts", [False, True])
def test_what_a_revoked_token_held_up_stays_visible_and_is_posted_once_mended(bench, restarts):
    def try_again():
        bench.publisher.note_start() if restarts else bench.handlers["redeliver"].handle()
        bench.run(until=bench.clock + 1)

    bench.chat.errors = [DeliveryError("token_revoked", retryable=False)] * 100
    [incident_id] = bench.send(webhook())
    bench.run()
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run(until=1000)
    try_again()
    assert (undelivered(bench), bench.chat.published) == (1, [])

    bench.chat.errors, others = [], len(bench.graphs.published)
    for _ in range(2):
        try_again()
    assert [(each.id, each.status) for each, *_ in bench.chat.published] == [
        (incident_id, "resolved")
    ]
    assert (undelivered(bench), len(bench.graphs.published)) == (0, others)


def test_the_slow_retries_do_not_cut_a_retry_after_short(bench):
    bench.chat.errors = [DeliveryError("Slow down.", retryable=True, retry_after=30)]
    bench.send(webhook())
    bench.run()
    bench.publisher.redeliver()
    bench.run(until=29)
    assert bench.chat.published == []


def test_a_postponed_delivery_is_no_failure_and_holds_back_no_change(bench, caplog):
    bench.chat.errors = [PostponedError("Not its turn.", 60)]
    [incident_id] = bench.send(webhook())
    bench.run()
    assert bench.incident(incident_id)["deliveries"]["chat"] == {"status": "pending", "error": None}
    assert "did not reach" not in caplog.text
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run(until=1)
    assert len(bench.chat.published) == 1
    bench.run(until=100)
    assert len(bench.chat.published) == 1


def test_a_delivery_that_keeps_losing_its_turn_does_not_wait_ever_longer(bench):
    bench.chat.errors = [PostponedError("Not its turn.", 1) for _ in range(8)]
    bench.send(webhook())
    bench.run(until=60)
    assert len(bench.chat.published) == 1


def test_the_receipt_of_a_partial_success_reaches_the_retry(bench):
    bench.chat.errors = [DeliveryError("One of two.", retryable=True, receipt={"first": 1})]
    bench.send(webhook())
    bench.run(until=2)
    assert [previous for *_, previous in bench.chat.published] == [{"first": 1}]


def test_an_exporter_with_a_bug_is_given_up_on_and_its_text_stays_private(bench):
    bench.chat.errors = [KeyError("hunter2")] * 10
    [incident_id] = bench.send(webhook())
    bench.run(until=100)
    assert len(bench.chat.errors) == 6
    assert bench.incident(incident_id)["deliveries"]["chat"] == {
        "status": "failed",
        "error": "The exporter crashed with KeyError.",
    }


def test_only_built_in_exporters_share_a_snapshot_and_only_while_one_holds_it():
    snapshots, packed = _SnapshotCache(), snapshot_to_bytes(Snapshot())
    slack, grafana, pager = (snapshots.decode(packed, n) for n in ("slack", "grafana", "pager"))
    assert slack is grafana is not pager
    held = weakref.ref(slack)
    del slack, grafana
    assert held() is None


def test_every_job_may_run_twice(bench):
    bench.chat.errors = [DeliveryError("Down.", retryable=True)]
    bench.send(webhook())
    while jobs := [job for due, job in bench.waiting if due < 100]:
        bench.waiting.clear()
        for job in jobs * 2:
            bench.handlers[job.queue].handle(**job.arguments)
    assert len(bench.collected) == len(bench.chat.published) == len(bench.graphs.published) == 1


@pytest.mark.parametrize(("retries", "least"), [(0, 1), (1, 2), (5, 32), (6, 60), (1439, 60)])
def test_waits_double_up_to_a_minute(retries, least):
    wait = wait_before_retry(DeliveryError("Down.", retryable=True), retries)
    assert least <= wait <= 1.25 * least


def test_a_destination_is_told_when_the_scheduled_diagnoses_are_over(bench):
    bench.send(webhook())
    bench.run(until=1)
    [(incident, *_)] = bench.chat.published
    assert 300 < (incident.final_at - incident.opened_at).total_seconds() < 360
    assert "final_at" not in incident.model_dump_json()


def test_a_failure_is_over_once_the_destination_only_waits_for_more_to_do(bench):
    bench.chat.errors = [DeliveryError("Down.", retryable=True), NotDueError("Later.", 200)]
    [incident_id] = bench.send(webhook())
    bench.run(until=10)
    assert bench.incident(incident_id)["deliveries"]["chat"] == {"status": "pending", "error": None}
    bench.send(webhook(alert(end=STARTED + 60)))
    bench.run(until=20)
    assert [incident.status for incident, *_ in bench.chat.published] == ["resolved"]
