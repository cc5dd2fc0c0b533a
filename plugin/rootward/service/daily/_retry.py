"""The period of the daily jobs, and their retries when there is no history."""

from rootward.service.jobs import Enqueue, Job
from rootward.service.store import Database

DAY = 86_400
# Rootward often starts together with an empty Prometheus, and should not wait a day to retry.
_RETRY_AFTER = (60, 600, 3600)


def schedule_retry(
    database: Database, enqueue: Enqueue, queue: str, subject: str, retry: int
) -> None:
    """Enqueue another run of a job that found no data, unless its retries are used up."""
    if retry < len(_RETRY_AFTER):
        with database.writing() as connection:
            enqueue(connection, Job(queue, subject, {"retry": retry + 1}, _RETRY_AFTER[retry]))
