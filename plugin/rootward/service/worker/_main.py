"""The worker process's entry point. It answers requests until its pipe to the service closes."""

import faulthandler
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from rootward.service.process import (
    limit_malloc_arenas,
    raise_oom_score,
    set_up_logging,
    start_releasing_memory,
)
from rootward.service.worker._diagnoser import LocalDiagnoser
from rootward.service.worker._messages import DiagnosisRequest
from rootward.service.worker._warm_up import fill_kernel_cache, warm_up

_RESTARTED = "restarted"


def _serve(pipe: Connection) -> None:
    settings = pipe.recv()
    set_up_logging(settings)
    diagnoser, sending = LocalDiagnoser(settings), threading.Lock()

    def send_result_of(work: Callable[[], object]) -> None:
        result = work()
        with sending, suppress(OSError):
            pipe.send(result)

    def answer(request_id: int, request: DiagnosisRequest) -> None:
        send_result_of(lambda: (request_id, diagnoser.diagnose(request)))

    def get_ready() -> None:
        warm_up(diagnoser.fits)
        start_releasing_memory()

    threading.Thread(target=send_result_of, args=[get_ready]).start()
    while True:
        threading.Thread(target=answer, args=pipe.recv()).start()


def _main() -> None:
    limit_malloc_arenas()
    # Ctrl-C and systemd signal the whole group, while the service wants to finish its diagnoses.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    faulthandler.enable()
    faulthandler.register(signal.SIGUSR1, chain=True)
    raise_oom_score()
    if _RESTARTED not in sys.argv and fill_kernel_cache():
        # Restart, or the compiler's 100 MB would stay allocated.
        os.execv(sys.executable, [*sys.orig_argv, _RESTARTED])
    with suppress(EOFError, ConnectionError):
        _serve(Connection(int(sys.argv[1])))
    os._exit(0)


if __name__ == "__main__":
    _main()
