"""The process that reads Prometheus and diagnoses. It lasts as long as its pipe to the service."""

import faulthandler
import logging
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection

from rootward import pipeline
from rootward.config import Settings
from rootward.model import Snapshot, snapshot_to_bytes
from rootward.prometheus import Collector
from rootward.service import _memory as memory
from rootward.service._apart import be_killed_first
from rootward.service._clustering import StoredClusters
from rootward.service._database import Database, locate
from rootward.service._examiner import Finding, Question, crashed
from rootward.service._learning import StoredModel
from rootward.service._logs import set_up_logging
from rootward.service._warm_up import fill_kernel_cache, warm_up

_log = logging.getLogger("rootward.service")

_AFRESH = "afresh"


class Examination:
    def __init__(self, settings: Settings) -> None:
        url = settings.database_url.get_secret_value() if settings.database_url else None
        database = Database(locate(url, settings.data_dir))
        self._collector = Collector(settings.prometheus)
        self.fits = (StoredClusters(database).apply, StoredModel(database).apply)

    def examine(self, question: Question) -> Finding:
        def add_gaps(snapshot: Snapshot) -> Snapshot:
            return replace(snapshot, gaps=snapshot.gaps + question.gaps)

        try:
            snapshot, report = pipeline.investigate(
                self._collector, question.alerts, question.now, (*self.fits, add_gaps)
            )
            return Finding(report, snapshot_to_bytes(snapshot))
        except Exception as error:
            _log.exception("The diagnosis of incident %s crashed", question.incident_id)
            return _crashed_with(error)


def _crashed_with(error: BaseException) -> Finding:
    """The error's text may hold a secret, so only the log has it."""
    packed = None
    if isinstance(error, pipeline.DiagnosisError) and error.__cause__:
        with suppress(Exception):  # What the diagnosis could not read may not encode either.
            packed = snapshot_to_bytes(error.snapshot)
        error = error.__cause__
    return crashed(f"crashed with {type(error).__name__}", packed)


def _serve(pipe: Connection) -> None:
    settings = pipe.recv()
    set_up_logging(settings)
    examination, sending = Examination(settings), threading.Lock()

    def send_result_of(work: Callable[[], object]) -> None:
        result = work()
        with sending, suppress(OSError):
            pipe.send(result)

    def answer(number: int, question: Question) -> None:
        send_result_of(lambda: (number, examination.examine(question)))

    def get_ready() -> None:
        warm_up(examination.fits)
        memory.settle()

    threading.Thread(target=send_result_of, args=[get_ready]).start()
    while True:
        threading.Thread(target=answer, args=pipe.recv()).start()


def _main() -> None:
    memory.keep_the_heap_small()
    # Ctrl-C and systemd signal the whole group, while the service wants to finish its diagnoses.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    faulthandler.enable()
    faulthandler.register(signal.SIGUSR1, chain=True)
    be_killed_first()
    if _AFRESH not in sys.argv and fill_kernel_cache():
        # The compiler would keep 100 MB for good.
        os.execv(sys.executable, [*sys.orig_argv, _AFRESH])
    with suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
    os._exit(0)


if __name__ == "__main__":
    _main()
