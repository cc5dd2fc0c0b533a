"""Starts the worker process, sends it diagnoses, and replaces it when it hangs or dies.

In another process, diagnoses cannot hold the GIL against a webhook, and can be killed. They share
one process, and with it the compiled code and the collector's cache.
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
from rootward.service.worker._messages import DiagnosisRequest, DiagnosisResult, crashed

_log = logging.getLogger(__name__)

# Long enough to compile the numeric code on a slow machine.
_START_SECONDS = 600


class WorkerSupervisor:
    def __init__(self, settings: Settings, seconds: float) -> None:
        """A diagnosis that takes longer than `seconds` counts as hung."""
        self._settings, self._seconds = settings, seconds
        self._lock, self._isolation = threading.Lock(), threading.Lock()
        self._closed = False
        self._worker = _WorkerProcess(settings)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._worker.close()

    def wait_until_ready(self) -> None:
        self._shared_worker().ready.wait(_START_SECONDS)

    def diagnose(self, request: DiagnosisRequest) -> DiagnosisResult:
        try:
            try:
                return self._shared_worker().ask(request, self._seconds)
            except EOFError:
                self._shared_worker()
            # Any concurrent diagnosis may have killed the worker, so retry each in its own process.
            with self._isolation, closing(_WorkerProcess(self._settings)) as worker:
                return worker.ask(request, self._seconds)
        except TimeoutError:
            self._shared_worker()
            how = f"gave up after {self._seconds:.0f} seconds"
        except EOFError:
            how = "lost its diagnosing process twice, perhaps for lack of memory"
        _log.error("Incident %s: Rootward %s.", request.incident_id, how)
        return crashed(how)

    def _shared_worker(self) -> "_WorkerProcess":
        with self._lock:
            if self._worker.has_ended and not self._closed:
                self._worker.close()
                self._worker = _WorkerProcess(self._settings)
            worker, closed = self._worker, self._closed
        if closed:
            threading.Event().wait()  # The process is ending; the next start repeats the job.
        return worker


class _WorkerProcess:
    def __init__(self, settings: Settings) -> None:
        self.ready, self.has_ended = threading.Event(), False
        self._pending: dict[int, Future[DiagnosisResult]] = {}
        self._request_ids = itertools.count()
        self._sending = threading.Lock()
        self._pipe, worker_end = Pipe()
        with worker_end:
            # Without -P, a module in the working directory could stand in for one of ours.
            module = [sys.executable, "-P", "-m", "rootward.service.worker._main"]
            self._process = subprocess.Popen(
                [*module, str(worker_end.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[worker_end.fileno()],
            )
        self._pipe.send(settings)
        threading.Thread(target=self._read_results, daemon=True).start()

    def ask(self, request: DiagnosisRequest, seconds: float) -> DiagnosisResult:
        """Raise `EOFError` if the process dies. After `seconds`, kill it and raise a timeout."""
        self.ready.wait(_START_SECONDS)
        request_id, future = next(self._request_ids), Future[DiagnosisResult]()
        self._pending[request_id] = future
        if self.has_ended:
            raise EOFError
        # Sent from a thread: a stuck process reads nothing, and the timeout must still run.
        threading.Thread(target=self._send, args=[(request_id, request)], daemon=True).start()
        try:
            return future.result(seconds)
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

    def _read_results(self) -> None:
        try:
            with suppress(EOFError, OSError):
                self._pipe.recv()
                self.ready.set()
                while True:
                    request_id, result = self._pipe.recv()
                    self._pending.pop(request_id).set_result(result)
        finally:
            self.has_ended = True
            self.ready.set()
            self.close()
            while self._pending:
                self._pending.popitem()[1].set_exception(EOFError())
