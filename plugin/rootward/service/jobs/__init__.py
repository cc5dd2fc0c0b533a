"""Private: durable job queues, periodic scheduling, and takeover of the jobs of dead replicas."""

from typing import TYPE_CHECKING

from rootward._late import late_names
from rootward.service.jobs._job import Enqueue, Job, JobHandler
from rootward.service.jobs._throttle import JobThrottle

if TYPE_CHECKING:
    from rootward.service.jobs._queues import Queues
    from rootward.service.jobs._scheduler import running_jobs
else:
    # The worker process and `doctor` import this package, and need no DBOS or APScheduler.
    __getattr__ = late_names(__name__, Queues="_queues", running_jobs="_scheduler")

__all__ = ["Enqueue", "Job", "JobHandler", "JobThrottle", "Queues", "running_jobs"]
