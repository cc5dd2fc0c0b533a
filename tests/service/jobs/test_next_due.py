import time

import pytest
from dbos import DBOS

from rootward.service.jobs import Job, JobHandler
from rootward.service.jobs.queues import JobThrottle, Queues
from rootward.service.jobs.scheduler import running_jobs
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import open_database
from tests.support.rootward import eventually


def test_a_subject_is_due_when_its_newest_unfinished_job_is(database_url, tmp_path):
    jobs = [("work", "a", 100), ("work", "a", 300), ("work", "b", 200), ("other", "a", 50)]
    with open_database(database_url, tmp_path) as database:
        queues = Queues(database, JobThrottle(lambda: 0))
        handlers = {"work": JobHandler(lambda: None, 1)}
        with running_jobs(database, queues, handlers, ServiceMetrics()):
            now = time.time()
            for queue, subject, delay in [*jobs, ("work", "done", 0)]:
                with database.writing() as connection:
                    queues.enqueue(connection, Job(queue, subject, {}, delay))
            assert queues.next_due(["work"], {"a"}) == pytest.approx(now + 300, abs=10)
            assert queues.next_due(["work"], {"a", "b"}) == pytest.approx(now + 200, abs=10)
            eventually(lambda: queues.next_due(["work"], {"done"}) is None, "the job's end")
        DBOS.destroy(destroy_registry=True)
