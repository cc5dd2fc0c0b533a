"""Heavy work in a process of its own.

There it holds no lock that a diagnosis needs, yields the processor to everything else, and
returns all its memory when it ends. The child runs this file as a script, so it loads only what
the work itself imports. Pickles pass through the two processes' pipes, and are never stored.
"""

import os
import pickle
import signal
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


def run_apart(work: Callable[_P, _R], *args: _P.args, **kwargs: _P.kwargs) -> _R:
    """Call a module-level function in a new process, which ends with this one at the latest."""
    request = pickle.dumps((work, args, kwargs))
    with subprocess.Popen(
        [sys.executable, "-P", __file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
        process_group=0,  # Ctrl-C must leave the job unfinished, for the next start, not failed.
    ) as child:
        assert child.stdin
        assert child.stdout
        # Its input stays open: the child takes the end of it for the death of this process.
        with suppress(BrokenPipeError):
            child.stdin.write(request)
            child.stdin.flush()
        answer, status = child.stdout.read(), child.wait()
        with suppress(BrokenPipeError):
            child.stdin.close()
    if status:
        hint = " It may have run out of memory." if status == -signal.SIGKILL else ""
        raise ApartError(f"The process ended with status {status}.{hint}")
    result: _R = pickle.loads(answer)
    return result


def be_killed_first() -> None:
    """Where memory runs out, Linux is to take this process and not the service."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _serve_one_call() -> None:
    os.nice(19)
    be_killed_first()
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
