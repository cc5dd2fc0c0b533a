"""The real queues, on DBOS and SQLite."""

from collections import Counter

from dbos import DBOS

from rootward.service.jobs import Job, JobHandler
from rootward.service.jobs.queues import JobThrottle, Queues
from rootward.service.jobs.scheduler import running_jobs
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import open_database
from tests.support.rootward import eventually


def test_a_job_that_raises_is_retried_and_then_reported(tmp_path, monkeypatch, caplog):
    def handle(name, failures):
        tries[name] += 1
        if tries[name] <= failures:
            raise KeyError(name)
        done.append(name)

    def dropped():
        return metrics.registry.get_sample_value("rootward_job_failures_total", {"queue": "work"})

    monkeypatch.setattr("rootward.service.jobs.queues._FIRST_RETRY_SECONDS", 0.001)
    tries, done, metrics = Counter(), [], ServiceMetrics()
    with open_database(None, tmp_path) as database:
        queues = Queues(database, JobThrottle(lambda: 0))
        with running_jobs(database, queues, {"work": JobHandler(handle, 1)}, metrics):
            assert dropped() == 0
            for name, failures in {"flaky": 2, "broken": 100, "next": 0}.items():
                with database.writing() as connection:
                    queues.enqueue(
                        connection, Job("work", "one", {"name": name, "failures": failures})
                    )
            eventually(lambda: len(done) == 2 and dropped(), "the jobs")
        DBOS.destroy(destroy_registry=True)
    assert tries == {"flaky": 3, "broken": 7, "next": 1}
    assert dropped() == 1
    assert "'broken', 'failures': 100} is dropped" in caplog.text
