"""Runs the pipeline for one request, and turns an exception into a result."""

import logging
from contextlib import suppress
from dataclasses import replace

from rootward import pipeline
from rootward.config import Settings, alert_collector
from rootward.deploys import DeployAnnotations
from rootward.loki import LogCollector
from rootward.model import Snapshot, snapshot_to_bytes
from rootward.service.daily import StoredCallGraph, StoredClusters
from rootward.service.store import Database, database_address
from rootward.service.worker._following import Follower
from rootward.service.worker._messages import DiagnosisRequest, DiagnosisResult, crashed
from rootward_exporters import GrafanaSettings

_log = logging.getLogger(__name__)


class LocalDiagnoser:
    def __init__(self, settings: Settings) -> None:
        url = settings.database_url.get_secret_value() if settings.database_url else None
        database = Database(database_address(url, settings.data_dir))
        self._collector = alert_collector(settings)
        self._patience = max(settings.rediagnose_after, default=0)
        self._logs = LogCollector(settings.loki, settings.grafana)
        self.fits = (StoredClusters(database).apply, StoredCallGraph(database).apply)
        self._deploys = DeployAnnotations(
            GrafanaSettings() if settings.shadow else settings.grafana
        )

    def diagnose(self, request: DiagnosisRequest) -> DiagnosisResult:
        def add_gaps(snapshot: Snapshot) -> Snapshot:
            return replace(snapshot, gaps=snapshot.gaps + request.gaps)

        fits = (*self.fits, self._deploys.step(), add_gaps)
        logs = replace(self._logs, in_a_hurry=request.is_first)
        follower = Follower(
            self._collector, request.alerts, request.now, fits, logs, self._patience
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


def _crashed_with(error: BaseException) -> DiagnosisResult:
    """The result for an exception. It names only the type, since the text may hold a secret."""
    packed = None
    if isinstance(error, pipeline.DiagnosisError) and error.__cause__:
        with suppress(Exception):  # What the diagnosis could not read may not encode either.
            packed = snapshot_to_bytes(error.snapshot)
        error = error.__cause__
    return crashed(f"crashed with {type(error).__name__}", packed)
