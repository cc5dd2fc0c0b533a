import time

from rootward.service.jobs.scheduler import enqueue_once_a_period

DAY = 86_400


def test_a_periodic_job_is_enqueued_once_a_period_whoever_asks(bench, monkeypatch):
    jobs = []
    for now in (DAY + 5, DAY + 6, 2 * DAY - 1, 2 * DAY + 1, 2 * DAY - 1, 2 * DAY + 2):
        monkeypatch.setattr(time, "time", lambda now=now: now)
        enqueue_once_a_period(bench.database, lambda *_: jobs.append(time.time()), "daily", DAY)
    assert jobs == [DAY + 5, 2 * DAY + 1]
