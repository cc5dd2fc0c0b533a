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
from pathlib import Path

from rootward import pipeline
from rootward.config import Settings
from rootward.diagnosis import diagnose
from rootward.model import snapshot_to_bytes
from rootward.prometheus import Collector
from rootward.service import _memory as memory
from rootward.service._clustering import StoredClusters
from rootward.service._database import Database, locate
from rootward.service._examiner import Finding, Question, crashed
from rootward.service._learning import StoredModel
from rootward.service._logs import set_up_logging
from rootward.service._warm_up import warm_up

_log = logging.getLogger("rootward.service")


class Examination:
    def __init__(self, settings: Settings) -> None:
        url = settings.database_url.get_secret_value() if settings.database_url else None
        database = Database(locate(url, settings.data_dir))
        self._collector = Collector(settings.prometheus)
        self.fits = (StoredClusters(database).apply, StoredModel(database).apply)

    def examine(self, question: Question) -> Finding:
        packed = None
        try:
            snapshot = pipeline.gather(self._collector, question.alerts, question.now, self.fits)
            snapshot = replace(snapshot, gaps=snapshot.gaps + question.gaps)
            packed = snapshot_to_bytes(snapshot)
            return Finding(diagnose(snapshot), packed)
        except Exception as error:
            _log.exception("The diagnosis of incident %s crashed", question.incident_id)
            # The error's text may hold a secret, so only the log has it.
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
    memory.share_one_heap()
    # Ctrl-C and systemd signal the whole group, while the service wants to finish its diagnoses.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    faulthandler.enable()
    faulthandler.register(signal.SIGUSR1, chain=True)
    with suppress(OSError):  # When memory runs out, Linux should take this process first.
        Path("/proc/self/oom_score_adj").write_text("1000")
    with suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
    os._exit(0)


if __name__ == "__main__":
    _main()
