"""Has diagnoses made in a child process, which runs `_examination`.

There they cannot hold the interpreter's lock against a webhook, and can be killed. They share one
child, and with it the compiled code and the collector's cache.
"""

import itertools
import logging
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future
from contextlib import closing, suppress
from multiprocessing import Pipe

from rootward.config import Settings
from rootward.service.worker._messages import Finding, Question, crashed

_log = logging.getLogger(__name__)

# Room to compile the numeric code on a slow machine.
_START_SECONDS = 600


class Examiner:
    def __init__(self, settings: Settings, seconds: float) -> None:
        """A diagnosis that takes longer than `seconds` counts as hung."""
        self._settings, self._seconds = settings, seconds
        self._lock, self._solitude = threading.Lock(), threading.Lock()
        self._closed = False
        self._child = _Child(settings)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._child.close()

    def wait_until_ready(self) -> None:
        self._shared().ready.wait(_START_SECONDS)

    def examine(self, question: Question) -> Finding:
        try:
            try:
                return self._shared().ask(question, self._seconds)
            except EOFError:
                self._shared()
            # Any diagnosis in the child may have killed it. Alone, only the guilty one dies again.
            with self._solitude, closing(_Child(self._settings)) as child:
                return child.ask(question, self._seconds)
        except TimeoutError:
            self._shared()
            how = f"gave up after {self._seconds:.0f} seconds"
        except EOFError:
            how = "lost its diagnosing process twice, perhaps for lack of memory"
        _log.error("Incident %s: Rootward %s.", question.incident_id, how)
        return crashed(how)

    def _shared(self) -> "_Child":
        with self._lock:
            if self._child.has_ended and not self._closed:
                self._child.close()
                self._child = _Child(self._settings)
            child, closed = self._child, self._closed
        if closed:
            threading.Event().wait()  # The process is ending; the next start repeats the job.
        return child


class _Child:
    def __init__(self, settings: Settings) -> None:
        self.ready, self.has_ended = threading.Event(), False
        self._awaited: dict[int, Future[Finding]] = {}
        self._numbers = itertools.count()
        self._sending = threading.Lock()
        self._pipe, theirs = Pipe()
        with theirs:
            # Without -P, a module in the working directory could stand in for one of ours.
            module = [sys.executable, "-P", "-m", "rootward.service.worker._main"]
            self._process = subprocess.Popen(
                [*module, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
            )
        self._pipe.send(settings)
        threading.Thread(target=self._listen, daemon=True).start()

    def ask(self, question: Question, seconds: float) -> Finding:
        """Raise `EOFError` if the child ends first. After `seconds`, end it and time out."""
        self.ready.wait(_START_SECONDS)
        number, answer = next(self._numbers), Future[Finding]()
        self._awaited[number] = answer
        if self.has_ended:
            raise EOFError
        # A child that is stuck reads nothing, and the clock must run all the same.
        threading.Thread(target=self._send, args=[(number, question)], daemon=True).start()
        try:
            return answer.result(seconds)
        except TimeoutError:
            self.has_ended = True
            self._process.send_signal(signal.SIGUSR1)  # It logs where its threads are, and exits.
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(2)
            self.close()
            raise

    def close(self) -> None:
        self._process.kill()
        self._process.wait()

    def _send(self, message: object) -> None:
        with self._sending, suppress(OSError):
            self._pipe.send(message)

    def _listen(self) -> None:
        try:
            with suppress(EOFError, OSError):
                self._pipe.recv()
                self.ready.set()
                while True:
                    number, finding = self._pipe.recv()
                    self._awaited.pop(number).set_result(finding)
        finally:
            self.has_ended = True
            self.ready.set()
            self.close()
            while self._awaited:
                self._awaited.popitem()[1].set_exception(EOFError())
