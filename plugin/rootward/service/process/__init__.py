"""Private: logging, memory tuning and subprocess calls, for the service and its worker process."""

from rootward.service.process._logs import set_up_logging
from rootward.service.process._memory import keep_the_heap_small, settle
from rootward.service.process._subprocess import ApartError, be_killed_first, run_apart

__all__ = [
    "ApartError",
    "be_killed_first",
    "keep_the_heap_small",
    "run_apart",
    "set_up_logging",
    "settle",
]
