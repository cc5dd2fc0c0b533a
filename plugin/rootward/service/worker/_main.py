"""The process that reads Prometheus and diagnoses. It lasts as long as its pipe to the service."""

import faulthandler
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from rootward.service.process import be_killed_first, keep_the_heap_small, set_up_logging, settle
from rootward.service.worker._diagnoser import Examination
from rootward.service.worker._messages import Question
from rootward.service.worker._warm_up import fill_kernel_cache, warm_up

_AFRESH = "afresh"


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
        settle()

    threading.Thread(target=send_result_of, args=[get_ready]).start()
    while True:
        threading.Thread(target=answer, args=pipe.recv()).start()


def _main() -> None:
    keep_the_heap_small()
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
