"""Runs the pipeline for one request, and turns an exception into a result."""

import logging
import threading
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rootward import pipeline
from rootward.config.settings import Settings
from rootward.diagnosis import diagnose
from rootward.model import InputError, Kpi, Service, Snapshot, Symptom
from rootward.model.codec import snapshot_to_bytes
from rootward.pipeline import FitStep
from rootward.question import Question
from rootward.service.daily import StoredCallGraph, StoredClusters
from rootward.service.store.database import Database, database_address
from rootward.service.worker import DiagnosisRequest, DiagnosisResult, crashed
from rootward.service.worker.answering import answer
from rootward.service.worker.following import Follower

_log = logging.getLogger(__name__)


def warm_up(fits: Iterable[FitStep]) -> None:
    try:
        for fit in fits:
            fit(Snapshot())
        diagnose(_small_incident())
    except Exception:
        _log.exception("The trial diagnosis crashed")


def _small_incident() -> Snapshot:
    front, middle, back = Service("front"), Service("middle"), Service("back")
    times = 1_700_000_000 + 15.0 * np.arange(240)
    fault = times >= times[-20]
    noise = np.random.default_rng(0)
    return Snapshot(
        times=times,
        series={
            Kpi(service, signal): noise.normal(1, 0.02, len(times)) + fault * (signal == "latency")
            for service in (front, middle, back)
            for signal in ("latency", "traffic", "cpu")
        },
        symptoms=(Symptom(float(times[-10]), front, "latency"),),
    ).with_calls("file", [(front, middle), (middle, back)])


class LocalDiagnoser:
    def __init__(self, settings: Settings) -> None:
        database = Database(database_address(settings.database_url, settings.data_dir))
        self._collector, self._sources = pipeline.open_sources(settings)
        # Their own, so that no alert's query waits behind a question's, or is evicted by it.
        self._for_questions = pipeline.open_sources(settings)
        self._patience = max(settings.rediagnose_after, default=0)
        self.fits = (StoredClusters(database).apply, StoredCallGraph(database).apply)

    def start_surveying(self) -> None:
        renew = self._collector.survey.renew_forever
        threading.Thread(target=renew, name="survey", daemon=True).start()

    def diagnose(self, request: DiagnosisRequest) -> DiagnosisResult:
        def add_gaps(snapshot: Snapshot) -> Snapshot:
            return replace(snapshot, gaps=snapshot.gaps + request.gaps)

        fits = (*self.fits, add_gaps)
        sources = replace(self._sources, in_a_hurry=request.is_first)
        follower = Follower(
            self._collector, request.alerts, request.now, fits, sources, self._patience
        )
        try:
            if report := request.only_check:
                snapshot = follower.check(report)
            else:
                snapshot, report = follower.diagnose(request.earlier_cause)
            return DiagnosisResult(report, snapshot_to_bytes(snapshot))
        except Exception as error:
            _log.exception("The diagnosis of incident %s crashed", request.incident_id)
            return _crashed_with(error)

    def ask(self, question: Question) -> DiagnosisResult | InputError:
        try:
            snapshot, report = answer(question, *self._for_questions, self.fits)
        except InputError as error:
            return error
        return DiagnosisResult(report, snapshot_to_bytes(snapshot))


def _crashed_with(error: BaseException) -> DiagnosisResult:
    """The result for an exception. It names only the type, since the text may hold a secret."""
    packed = None
    if isinstance(error, pipeline.DiagnosisError) and error.__cause__:
        with suppress(Exception):  # What the diagnosis could not read may not encode either.
            packed = snapshot_to_bytes(error.snapshot)
        error = error.__cause__
    return crashed(f"crashed with {type(error).__name__}", packed)
