"""Private: logging, memory tuning and subprocess calls, for the service and its worker process."""

from rootward.service.process._logs import set_up_logging
from rootward.service.process._memory import limit_malloc_arenas, start_releasing_memory
from rootward.service.process._subprocess import SubprocessError, raise_oom_score, run_in_subprocess

__all__ = [
    "SubprocessError",
    "limit_malloc_arenas",
    "raise_oom_score",
    "run_in_subprocess",
    "set_up_logging",
    "start_releasing_memory",
]
