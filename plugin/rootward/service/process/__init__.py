"""Private: logging and subprocesses, for the service, its worker and its daily jobs."""

from rootward.service.process._garbage import settle_garbage_collector
from rootward.service.process._logs import set_up_logging
from rootward.service.process._subprocess import Subprocess, SubprocessError, run_in_subprocess

__all__ = [
    "Subprocess",
    "SubprocessError",
    "run_in_subprocess",
    "set_up_logging",
    "settle_garbage_collector",
]
