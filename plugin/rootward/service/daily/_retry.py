"""What the daily jobs share."""

from rootward.service.jobs import Enqueue, Job
from rootward.service.store import Database

DAY = 86_400
# Rootward often starts together with Prometheus, which has no history yet, and a day is long.
_RETRY_AFTER = (60, 600, 3600)


def try_again(database: Database, enqueue: Enqueue, queue: str, subject: str, retry: int) -> None:
    """Plan another run of a job that found no data, unless it has had its retries."""
    if retry < len(_RETRY_AFTER):
        with database.writing() as connection:
            enqueue(connection, Job(queue, subject, {"retry": retry + 1}, _RETRY_AFTER[retry]))
