"""Wires the parts together, and runs them until told to stop."""

import logging
import os
import signal
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing, suppress
from functools import partial

from rootward.config.redaction import redactor
from rootward.config.settings import Settings
from rootward.model import Exporter
from rootward.model.alert import Notification
from rootward.pages.evidence import QueryLinks
from rootward.service.daily import CallGraphJob, ClusteringJob, find_history, find_scopes, last_week
from rootward.service.http.alert_links import alert_link_route
from rootward.service.http.api import HttpApi
from rootward.service.http.ask import ask_route
from rootward.service.http.mcp import mcp_route
from rootward.service.http.server import Listener
from rootward.service.incidents.diagnosing import DiagnosisJob
from rootward.service.incidents.ingest import Ingester
from rootward.service.incidents.periodic import HousekeepingJob, RecoveryJob
from rootward.service.jobs import Enqueue, JobHandler
from rootward.service.jobs.queues import JobThrottle, Queues
from rootward.service.jobs.scheduler import running_jobs
from rootward.service.metrics import BacklogMetrics, ServiceMetrics
from rootward.service.process import set_up_logging, settle_garbage_collector
from rootward.service.publishing import Publisher, load_exporters
from rootward.service.store.database import Database, open_database
from rootward.service.worker.supervisor import QuestionQueue, WorkerSupervisor
from rootward.sources.prometheus.presets.loading import read_presets
from rootward.subprocesses import share_one_heap

_log = logging.getLogger(__name__)

# The time that a diagnosis may take beyond the timeout of its queries.
_COMPUTE_SECONDS = 60


def serve(settings: Settings, listener: Listener) -> None:
    """Run until SIGTERM or SIGINT.

    A job that hangs leaves a thread behind, so end the process with `os._exit` afterwards.
    """
    set_up_logging(settings)
    share_one_heap()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    exporters = load_exporters(settings)
    read_presets(settings.prometheus.presets)  # A broken one is reported now, not at an alert.
    timeout = 2 * settings.prometheus.timeout.total_seconds() + _COMPUTE_SECONDS
    with (
        suppress(KeyboardInterrupt),
        open_database(settings.database_url, settings.data_dir) as database,
        closing(WorkerSupervisor(settings, timeout)) as supervisor,
    ):
        _run_with(settings, exporters, listener, database, supervisor)


def _run_with(
    settings: Settings,
    exporters: Mapping[str, Exporter],
    listener: Listener,
    database: Database,
    supervisor: WorkerSupervisor,
) -> None:
    metrics, warm = ServiceMetrics(exporters), threading.Event()
    throttle = JobThrottle(listener.waiting)
    queues = Queues(database, throttle)
    metrics.registry.register(BacklogMetrics(database, exporters))
    publisher = Publisher(
        database, queues.enqueue, exporters, metrics, redactor(settings), settings.rediagnose_after
    )
    diagnosis_job = DiagnosisJob(
        database, queues.enqueue, publisher, metrics, supervisor, settings.rediagnose_after
    )
    housekeeping = HousekeepingJob(
        database,
        publisher,
        queues.prune,
        expire_after=settings.expire_after.total_seconds(),
        retention=settings.retention.total_seconds(),
    )
    ingester = Ingester(
        database, diagnosis_job, publisher, settings.shadow, settings.prometheus.scope_labels
    )

    def receive(notification: Notification) -> list[str]:
        throttle.note_webhook()
        return ingester.receive(notification)

    ask = QuestionQueue(supervisor.ask).ask
    links = QueryLinks(
        settings.grafana.browser_url,
        settings.prometheus.datasource,
        None if settings.prometheus.is_through_grafana else settings.prometheus.url,
    )
    api = HttpApi(
        database,
        receive,
        metrics,
        warm,
        settings.token,
        settings.public_url,
        listener.is_overloaded,
        check_host=not (settings.token or settings.allow_unauthenticated),
        can_diagnose=supervisor.is_ready,
        next_due=partial(queues.next_due, list(diagnosis_job.handlers())),
        routes=(
            alert_link_route(database),
            ask_route(ask, links),
            mcp_route(database.reading, ask, settings.public_url),
        ),
        links=links,
    )
    # In shadow mode even the edits of earlier, public incidents wait.
    in_use = {} if settings.shadow else exporters
    handlers = {
        **diagnosis_job.handlers(),
        **(publisher.handlers() if in_use else {}),
        **RecoveryJob(database, publisher, supervisor, diagnosis_job).handlers(),
        **housekeeping.handlers(),
        **_daily_handlers(settings, database, queues.enqueue, metrics),
    }
    with ExitStack() as jobs:
        jobs.enter_context(running_jobs(database, queues, handlers, metrics))
        jobs.callback(_log.info, "Stopping. Unfinished work goes on at the next start.")
        _log.info("Send Alertmanager's webhooks to http://%s/webhook.", settings.listen)
        _log.info("Reports go to: %s.", ", ".join([*in_use, "/api/v1/incidents"]))
        if settings.shadow:
            _log.info("Shadow mode is on: nothing is posted.")
        if in_use:
            publisher.note_start()
        warming = partial(_warm_up, supervisor, in_use.values(), warm)
        threading.Thread(target=warming, daemon=True).start()
        _before_terminating(jobs.close)  # Webhooks are stored while the running jobs finish.
        listener.serve(api.app())


def _before_terminating(finish: Callable[[], None]) -> None:
    """Have SIGTERM call `finish` in a thread, and interrupt the main thread only after that."""

    def terminate() -> None:
        try:
            finish()
        finally:
            os.kill(os.getpid(), signal.SIGTERM)

    def handle(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        threading.Thread(target=terminate, daemon=True).start()

    signal.signal(signal.SIGTERM, handle)


def _daily_handlers(
    settings: Settings, database: Database, enqueue: Enqueue, metrics: ServiceMetrics
) -> dict[str, JobHandler]:
    scopes = partial(find_scopes, settings.prometheus)
    clustering = ClusteringJob(
        database, enqueue, metrics, partial(last_week, settings.prometheus), scopes=scopes
    )
    call_graph = CallGraphJob(
        database, enqueue, metrics, partial(find_history, settings.prometheus), scopes=scopes
    )
    return clustering.handlers() | call_graph.handlers()


def _warm_up(
    supervisor: WorkerSupervisor, exporters: Iterable[Exporter], done: threading.Event
) -> None:
    for exporter in exporters:
        try:
            getattr(exporter, "warm_up", lambda: None)()
        except Exception:
            _log.exception("An exporter crashed while warming up")
    settle_garbage_collector()
    done.set()
    supervisor.wait_until_ready()
    if supervisor.is_ready():
        _log.info("Ready.")
        supervisor.shed_compiler()
    else:
        _log.error("The diagnosing process has not loaded.")
