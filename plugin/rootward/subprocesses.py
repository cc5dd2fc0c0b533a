"""Calls functions in child processes, which can be killed, and whose end frees their memory."""

from __future__ import annotations

import ctypes
import faulthandler
import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import closing, suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, TypeVar

_R = TypeVar("_R")

_M_ARENA_MAX = -8
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class SubprocessError(Exception):
    """A call gave no result: its process ended, or it raised and printed its traceback."""


class Subprocess:
    """A child process, which ends with this one at the latest.

    One in the `background` uses one core, and yields it to everything else.
    """

    def __init__(self, *, background: bool = False) -> None:
        self._calls: dict[int, Future[Any]] = {}
        self._call_ids = itertools.count()
        self._lock, self._sending = threading.Lock(), threading.Lock()
        self._ending: str | None = None
        self._pipe, child_end = Pipe()
        role, limits = ("background", _ONE_THREAD) if background else ("worker", {})
        with child_end:
            self._process = subprocess.Popen(
                # Without -P, a module beside this file could stand in for a library's.
                [sys.executable, "-P", __file__, role, str(child_end.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[child_end.fileno()],
                env={**os.environ, **limits, "PYTHONPATH": os.pathsep.join(sys.path)},
                process_group=0,  # Ctrl-C must leave a job unfinished, for the next start.
            )
        threading.Thread(target=self._read_results, daemon=True).start()

    @property
    def has_ended(self) -> bool:
        return self._ending is not None or self._process.returncode is not None

    def submit(self, work: Callable[..., _R], *args: object) -> Future[_R]:
        """Start a call of a module-level function. Its future can raise `SubprocessError`."""
        call, future = pickle.dumps(partial(work, *args)), Future[_R]()
        with self._lock:
            if self._ending:
                future.set_exception(SubprocessError(self._ending))
                return future
            self._calls[call_id := next(self._call_ids)] = future
        # From a thread, because a process that is stuck reads nothing.
        message = (self._pipe, self._sending, (call_id, call))
        threading.Thread(target=_send, args=message, daemon=True).start()
        return future

    def log_stacks(self) -> None:
        """Have the process print where each of its threads is."""
        self._process.send_signal(signal.SIGUSR1)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()

    def _read_results(self) -> None:
        try:
            with suppress(EOFError, OSError):
                while True:
                    self._finish_call(*self._pipe.recv())
        finally:
            self._fail_open_calls()

    def _finish_call(self, call_id: int, result: object, error: str | None) -> None:
        if error:
            self._calls.pop(call_id).set_exception(SubprocessError(error))
        else:
            self._calls.pop(call_id).set_result(result)

    def _fail_open_calls(self) -> None:
        self.close()
        status = self._process.returncode
        hint = " It may have run out of memory." if status == -signal.SIGKILL else ""
        with self._lock:
            self._ending = f"The process ended with status {status}.{hint}"
        for future in self._calls.values():
            future.set_exception(SubprocessError(self._ending))


class OnDemand:
    """Runs calls in a process that starts for them, and ends `linger` seconds after the last."""

    def __init__(self, linger: float) -> None:
        self._linger, self._lock = linger, threading.Lock()
        self._process: Subprocess | None = None
        self._users = 0

    def call(self, work: Callable[..., _R], *args: object, seconds: float) -> _R:
        with self._lock:
            if self._process is None or self._process.has_ended:
                self._process = Subprocess()
            process = self._process
            self._users += 1
        try:
            return process.submit(work, *args).result(seconds)
        except TimeoutError:
            process.close()
            raise
        finally:
            timer = threading.Timer(self._linger, self._leave)
            timer.daemon = True
            timer.start()

    def _leave(self) -> None:
        with self._lock:
            self._users -= 1
            if self._process and not self._users:
                self._process.close()


def run_in_subprocess(work: Callable[..., _R], *args: object) -> _R:
    """Call a function in a background process of its own, which then returns all its memory."""
    with closing(Subprocess(background=True)) as process:
        return process.submit(work, *args).result()


def share_one_heap() -> None:
    """glibc would give each new thread an arena, whose freed memory the others cannot use."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)


def _send(pipe: Connection, lock: threading.Lock, message: object) -> None:
    with lock, suppress(OSError):  # The reader notices that the other side has ended.
        pipe.send(message)


def _serve(role: str, descriptor: str) -> None:
    # systemd signals every process of the unit, while the service wants to finish its jobs.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    share_one_heap()
    faulthandler.enable()
    faulthandler.register(signal.SIGUSR1)
    with suppress(OSError):  # Linux's OOM killer should choose this process before the service.
        Path("/proc/self/oom_score_adj").write_text("1000")
    if role == "background":
        os.nice(19)
    pipe, sending = Connection(int(descriptor)), threading.Lock()
    with suppress(EOFError, OSError):
        while True:
            threading.Thread(target=_answer, args=(pipe, sending, *pipe.recv())).start()
    os._exit(0)


def _answer(pipe: Connection, lock: threading.Lock, call_id: int, call: bytes) -> None:
    try:
        _send(pipe, lock, (call_id, pickle.loads(call)(), None))
    except BaseException as error:
        traceback.print_exc()
        _send(pipe, lock, (call_id, None, f"It raised {type(error).__name__}."))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
