"""Starts the worker process, sends it diagnoses, and replaces it when it hangs or dies.

In another process, diagnoses cannot hold the GIL against a webhook, and can be killed. They share
one process, and with it the compiled code and the collector's cache.
"""

import logging
import threading
import time
from collections.abc import Callable
from concurrent import futures
from typing import TypeVar

from rootward.config.settings import Settings
from rootward.model import InputError, Report, Snapshot
from rootward.model.codec import snapshot_from_bytes
from rootward.question import Question
from rootward.service.worker import (
    Ask,
    BusyError,
    DiagnosisRequest,
    DiagnosisResult,
    ask,
    crashed,
    diagnose,
    load,
)
from rootward.subprocesses import Subprocess, SubprocessError

_log = logging.getLogger(__name__)

# Diagnoses wait this long for a new process to load, which includes compiling after an install.
_WAIT_FOR_LOAD_SECONDS = 120
# One that is still loading after this long is replaced. What it has compiled is kept.
_STUCK_SECONDS = 300
_STACK_DUMP_SECONDS = 1
# Each holds one of the eight threads that also take webhooks.
_MOST_QUESTIONS = 3

_T = TypeVar("_T")
_R = TypeVar("_R")


class WorkerSupervisor:
    def __init__(self, settings: Settings, seconds: float) -> None:
        """A diagnosis that takes longer than `seconds` counts as hung."""
        self._settings, self._seconds = settings, seconds
        self._lock = threading.Lock()
        self._closed = False
        self._worker = _Worker(settings)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._worker.process.close()

    def is_ready(self) -> bool:
        return self._current().has_loaded

    def wait_until_ready(self) -> None:
        self._current().wait_for_load()

    def shed_compiler(self) -> None:
        """Replace a process that had to compile, since it never frees the 90 MB which that took."""
        worker = self._current()
        if not (worker.has_loaded and worker.loading.result()):
            return
        spare = _Worker(self._settings)
        spare.wait_for_load()
        with self._lock:
            if spare.has_loaded and self._worker is worker and not self._closed:
                self._worker, spare = spare, worker
        spare.retire(log_stacks=False)

    def diagnose(self, request: DiagnosisRequest) -> DiagnosisResult:
        worker = self._current()
        worker.wait_for_load()
        if not worker.loading.done():
            return _failed(request, "has not finished loading its diagnosing process")
        try:
            return worker.call(diagnose, request, self._seconds)
        except TimeoutError:
            return _failed(request, f"gave up after {self._seconds:.0f} seconds")
        finally:
            self._current()  # If this one is lost, the next starts loading now.

    def ask(self, question: Question) -> tuple[Snapshot, Report]:
        worker = self._current()
        if not worker.has_loaded:
            raise BusyError("Rootward is warming up. Ask again in a minute.")
        try:
            result = worker.call(ask, question, self._seconds)
        except (TimeoutError, SubprocessError) as error:
            _log.error("A question got no answer: %r", error)
            return Snapshot(), crashed("could not finish the diagnosis").report
        finally:
            self._current()
        if isinstance(result, InputError):
            raise result
        return snapshot_from_bytes(result.snapshot), result.report

    def _current(self) -> "_Worker":
        with self._lock:
            if self._worker.is_lost and not self._closed:
                threading.Thread(target=self._worker.retire, daemon=True).start()
                self._worker = _Worker(self._settings)
            worker, closed = self._worker, self._closed
        if closed:
            threading.Event().wait()  # The service is ending; the next start repeats the job.
        return worker


class QuestionQueue:
    """Lets one question run at a time and a few wait, so that alerts keep the rest."""

    def __init__(self, ask: Ask) -> None:
        self._ask, self._running = ask, threading.Lock()
        self._places = threading.Semaphore(_MOST_QUESTIONS)

    def ask(self, question: Question) -> tuple[Snapshot, Report]:
        if not self._places.acquire(blocking=False):
            raise BusyError("Rootward is answering other questions. Ask again in a moment.")
        try:
            with self._running:
                return self._ask(question)
        finally:
            self._places.release()


class _Worker:
    def __init__(self, settings: Settings) -> None:
        self.process = Subprocess()
        self.loading = self.process.submit(load, settings)
        self._started = time.monotonic()
        self._has_hung = False
        self._running = 0
        self._finished = threading.Condition()

    @property
    def has_loaded(self) -> bool:
        return self.loading.done() and not self.loading.exception()

    @property
    def is_lost(self) -> bool:
        if not self.loading.done():
            return time.monotonic() > self._started + _STUCK_SECONDS
        return self._has_hung or self.process.has_ended or not self.has_loaded

    def wait_for_load(self) -> None:
        futures.wait([self.loading], self._started + _WAIT_FOR_LOAD_SECONDS - time.monotonic())

    def call(self, work: Callable[[_T], _R], request: _T, seconds: float) -> _R:
        self.loading.result()
        with self._finished:
            self._running += 1
        try:
            return self.process.submit(work, request).result(seconds)
        except TimeoutError:
            self._has_hung = True
            raise
        finally:
            with self._finished:
                self._running -= 1
                self._finished.notify()

    def retire(self, *, log_stacks: bool = True) -> None:
        """Kill the process, once each diagnosis in it has ended or used up its own time."""
        with self._finished:
            self._finished.wait_for(lambda: not self._running)
        if log_stacks:
            self.process.log_stacks()
            time.sleep(_STACK_DUMP_SECONDS)
        self.process.close()


def _failed(request: DiagnosisRequest, how: str) -> DiagnosisResult:
    _log.error("Incident %s: Rootward %s.", request.incident_id, how)
    return crashed(how)
