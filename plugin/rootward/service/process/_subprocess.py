"""Calls a function in a low-priority subprocess.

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


class SubprocessError(Exception):
    """The process gave no result. If the work raised, its traceback is on standard error."""


def run_in_subprocess(work: Callable[_P, _R], *args: _P.args, **kwargs: _P.kwargs) -> _R:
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
        # Its stdin stays open, because the child takes EOF to mean that this process has died.
        with suppress(BrokenPipeError):
            child.stdin.write(request)
            child.stdin.flush()
        answer, status = child.stdout.read(), child.wait()
        with suppress(BrokenPipeError):
            child.stdin.close()
    if status:
        hint = " It may have run out of memory." if status == -signal.SIGKILL else ""
        raise SubprocessError(f"The process ended with status {status}.{hint}")
    result: _R = pickle.loads(answer)
    return result


def raise_oom_score() -> None:
    """Make the Linux OOM killer choose this process before the service."""
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _serve_one_call() -> None:
    os.nice(19)
    raise_oom_score()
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
