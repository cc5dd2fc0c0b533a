"""The service without its threads: real routes and database, and a queue that tests run by hand."""

import threading

import numpy as np
import pytest
from pydantic import SecretStr

from rootward.model import Kpi, Report, Service, Snapshot
from rootward.model.codec import snapshot_to_bytes
from rootward.service.http.api import HttpApi
from rootward.service.incidents.diagnosing import DiagnosisJob
from rootward.service.incidents.ingest import Ingester
from rootward.service.metrics import BacklogMetrics, ServiceMetrics
from rootward.service.publishing import Publisher
from rootward.service.store.database import open_database
from rootward.service.worker import DiagnosisResult, crashed
from tests.support.postgres import postgres


class Recorder:
    """An exporter that keeps what it is given, after raising each of `errors` once."""

    def __init__(self):
        self.errors, self.published = [], []

    def publish(self, incident, snapshot, report, previous):
        if self.errors:
            raise self.errors.pop(0)
        self.published.append((incident, snapshot, report, previous))
        return {"edit": len(self.published)}


class Bench:
    kpi = Kpi(Service("payments"), "cpu")

    def __init__(self, database):
        self.database, self.clock, self.waiting = database, 0.0, []
        self.collected = []
        self.answer = Report(verdict="cause", summary="payments is short of CPU.")
        self.chat, self.graphs = Recorder(), Recorder()
        exporters = {"chat": self.chat, "graphs": self.graphs}
        self.metrics, self.warm = ServiceMetrics(exporters), threading.Event()
        self.metrics.registry.register(BacklogMetrics(database, exporters))
        self.publisher = Publisher(
            database, self.enqueue, exporters, self.metrics, rediagnose_after=(120, 300)
        )
        diagnosis_job = DiagnosisJob(
            database, self.enqueue, self.publisher, self.metrics, self, rediagnose_after=(120, 300)
        )
        self.handlers = self.publisher.handlers() | diagnosis_job.handlers()
        self.ingester = Ingester(database, diagnosis_job, self.publisher)
        self.http = self.client()

    def client(self, token=None):
        secret = token and SecretStr(token)
        routes = HttpApi(self.database, self.ingester.receive, self.metrics, self.warm, secret)
        return routes.app().test_client()

    def send(self, webhook):
        response = self.http.post("/webhook", json=webhook)
        assert response.status_code == 200, response.text
        return response.json["incidents"]

    def incident(self, incident_id):
        return self.http.get(f"/api/v1/incidents/{incident_id}").json

    def enqueue(self, connection, job):
        self.waiting.append((self.clock + job.delay, job))

    def run(self, until=0):
        """Run the jobs that fall due by second `until`."""
        while due := [entry for entry in self.waiting if entry[0] <= until]:
            self.clock, job = entry = min(due, key=lambda entry: entry[0])
            self.waiting.remove(entry)
            self.handlers[job.queue].handle(**job.arguments)
        self.clock = until

    def wait_until_ready(self):
        pass

    def diagnose(self, request):
        """Give `answer`: a report, a function from the question to one, or None for a crash."""
        self.collected.append((self.clock, len(request.alerts)))
        report = self.answer(request) if callable(self.answer) else self.answer
        if report is None:
            return crashed("crashed")
        series = {self.kpi: np.array([self.clock])}
        snapshot = Snapshot(np.array([request.now]), series, gaps=request.gaps)
        return DiagnosisResult(report, snapshot_to_bytes(snapshot))


@pytest.fixture(scope="session")
def postgres_url():
    with postgres() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        yield None
        return
    url = request.getfixturevalue("postgres_url")
    with open_database(url, tmp_path) as database:
        yield url
        with database.writing() as connection:
            connection.exec_driver_sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")


@pytest.fixture
def bench(database_url, tmp_path):
    with open_database(database_url, tmp_path) as database:
        yield Bench(database)
