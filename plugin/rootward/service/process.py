"""The logging and the garbage collector of the service's process, and of its worker."""

import gc
import logging

from rootward.config.redaction import redactor
from rootward.config.settings import Settings

# A large fleet's snapshot has hundreds of thousands of objects, and nearly all are in no cycle.
_ALLOCATIONS_BETWEEN_SEARCHES = 10_000

# These warn of each retry, poll and request that has to wait: noise in an outage.
_NOISY_LOGGERS = ("apscheduler", "dbos", "urllib3.connectionpool", "waitress.queue")


def set_up_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_RedactingFormatter(settings))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("rootward").setLevel(logging.INFO)
    for name in _NOISY_LOGGERS:
        logging.getLogger(name).setLevel(logging.ERROR)
    logging.getLogger("slack_sdk").setLevel(logging.CRITICAL)  # The publisher logs each failure.
    # Finding no handler, DBOS would add one of its own and bypass ours.
    logging.getLogger("dbos").addHandler(logging.NullHandler())


class _RedactingFormatter(logging.Formatter):
    def __init__(self, settings: Settings) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")
        self._redact = redactor(settings)

    def format(self, record: logging.LogRecord) -> str:
        return self._redact(super().format(record))


def settle_garbage_collector() -> None:
    """Call it once all is loaded. What exists by then is never searched again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_SEARCHES)
