"""Private: durable job queues, periodic scheduling, and takeover of the jobs of dead replicas."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.service.jobs._heartbeat import (
    DEAD_AFTER_BEATS,
    PREDECESSOR_DEAD_AFTER_BEATS,
    ReplicaHeartbeat,
)
from rootward.service.jobs._job import Enqueue, Job, JobHandler
from rootward.service.jobs._throttle import FLOOD_PER_SECOND, GAP_SECONDS, JobThrottle

if TYPE_CHECKING:
    from rootward.service.jobs._queues import Queues
    from rootward.service.jobs._scheduler import enqueue_once_a_period, running_jobs
else:
    # The worker process and `doctor` import this package, and need no DBOS or APScheduler.
    __getattr__ = late_names(
        __name__, enqueue_once_a_period="_scheduler", Queues="_queues", running_jobs="_scheduler"
    )

__all__ = [
    "DEAD_AFTER_BEATS",
    "FLOOD_PER_SECOND",
    "GAP_SECONDS",
    "PREDECESSOR_DEAD_AFTER_BEATS",
    "Enqueue",
    "Job",
    "JobHandler",
    "JobThrottle",
    "Queues",
    "ReplicaHeartbeat",
    "enqueue_once_a_period",
    "running_jobs",
]
