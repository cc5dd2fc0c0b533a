"""Heavy work in a process of its own.

There it holds no lock that a diagnosis needs, yields the processor to everything else, and
returns all its memory when it ends. The child runs this file as a script, so it loads only what
the work itself imports. Pickles pass through the two processes' pipes, and are never stored.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

_P = ParamSpec("_P")
_R = TypeVar("_R")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class ApartError(Exception):
    """The process gave no result. If the work raised, its traceback is on standard error."""


class Apart:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._children: set[subprocess.Popen[bytes]] = set()
        self.stopped = False

    def run(self, work: Callable[_P, _R], *args: _P.args, **kwargs: _P.kwargs) -> _R:
        """Call a module-level function in a new process, and wait for its result."""
        request = pickle.dumps((work, args, kwargs))
        with self._start() as child:
            assert child.stdin
            assert child.stdout
            # Its input stays open: the child takes the end of it for the death of this process.
            with suppress(BrokenPipeError):
                child.stdin.write(request)
                child.stdin.flush()
            answer, status = child.stdout.read(), child.wait()
            with suppress(BrokenPipeError):
                child.stdin.close()
        with self._lock:
            self._children.remove(child)
        if status:
            hint = " It may have run out of memory." if status == -9 and not self.stopped else ""
            raise ApartError(f"The process ended with status {status}.{hint}")
        result: _R = pickle.loads(answer)
        return result

    def stop(self) -> None:
        """End the work under way, and refuse more, so that the service can exit at once."""
        with self._lock:
            self.stopped = True
            for child in self._children:
                child.kill()

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self.stopped:
                raise ApartError("The service is stopping.")
            child = subprocess.Popen(
                [sys.executable, "-P", __file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
                process_group=0,  # Ctrl-C is for the service, which then calls `stop`.
            )
            self._children.add(child)
            return child


def _serve_one_call() -> None:
    os.nice(19)
    # Where memory runs out, Linux is to kill this process and not the service.
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What the work prints must not mix with its result.
    work, args, kwargs = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_with_the_parent, daemon=True).start()
    with answer:
        pickle.dump(work(*args, **kwargs), answer)


def _exit_with_the_parent() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    _serve_one_call()
