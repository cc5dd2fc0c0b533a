"""Wires the parts together, and runs them until told to stop."""

import logging
import signal
import threading
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from functools import partial

from rootward.config import Settings, redactor
from rootward.model import Exporter, Notification
from rootward.prometheus import Collector
from rootward.service.daily import Clusterer, Learner, find_history, last_week
from rootward.service.http import Listener, Routes
from rootward.service.incidents import Diagnostician, Housekeeper, Reception
from rootward.service.jobs import Courtesy, Enqueue, Queues, Worker, working
from rootward.service.metrics import Backlog, Metrics
from rootward.service.process import keep_the_heap_small, set_up_logging, settle
from rootward.service.publishing import Publisher, load_exporters
from rootward.service.store import Database, open_database
from rootward.service.worker import Examiner

_log = logging.getLogger(__name__)

# What a diagnosis may take beyond the time that its queries are allowed.
_THINKING_SECONDS = 60


def run(settings: Settings) -> None:
    keep_the_heap_small()
    set_up_logging(settings)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    exporters = load_exporters(settings)
    Collector(settings.prometheus)  # A broken preset is reported now, not at the first alert.
    url = settings.database_url.get_secret_value() if settings.database_url else None
    patience = 2 * settings.prometheus.timeout.total_seconds() + _THINKING_SECONDS
    with (
        suppress(KeyboardInterrupt),
        closing(Listener(settings.listen)) as listener,
        open_database(url, settings.data_dir) as database,
        closing(Examiner(settings, patience)) as examiner,
    ):
        _run_with(settings, exporters, listener, database, examiner)


def _run_with(
    settings: Settings,
    exporters: Mapping[str, Exporter],
    listener: Listener,
    database: Database,
    examiner: Examiner,
) -> None:
    metrics, courtesy, warm = Metrics(exporters), Courtesy(listener.waiting), threading.Event()
    queues = Queues(database, courtesy)
    metrics.registry.register(Backlog(database, exporters))
    publisher = Publisher(database, queues.enqueue, exporters, metrics, redactor(settings))
    diagnostician = Diagnostician(
        database, queues.enqueue, publisher, metrics, examiner, settings.rediagnose_after
    )
    housekeeper = Housekeeper(
        database,
        publisher,
        queues.prune,
        expire_after=settings.expire_after.total_seconds(),
        retention=settings.retention.total_seconds(),
    )
    reception = Reception(database, diagnostician, publisher, settings.shadow)

    def receive(notification: Notification) -> list[str]:
        courtesy.note_webhook()
        return reception.receive(notification)

    routes = Routes(
        database,
        receive,
        metrics,
        warm,
        settings.token.get_secret_value() if settings.token else None,
        settings.public_url,
        listener.is_overloaded,
        check_host=not (settings.token or settings.allow_unauthenticated),
    )
    # In shadow mode even the edits of earlier, public incidents wait.
    in_use = {} if settings.shadow else exporters
    workers = {
        **diagnostician.workers(),
        **(publisher.workers() if in_use else {}),
        **housekeeper.workers(),
        **_fitting(settings, database, queues.enqueue, metrics),
    }
    with working(database, queues, workers, metrics):
        _log.info("Send Alertmanager's webhooks to http://%s/webhook.", settings.listen)
        _log.info("Reports go to: %s.", ", ".join([*in_use, "/api/v1/incidents"]))
        if settings.shadow:
            _log.info("Shadow mode is on: nothing is posted.")
        warming = partial(_warm_up, examiner, in_use.values(), warm)
        threading.Thread(target=warming, daemon=True).start()
        listener.answer(routes.app())
        _log.info("Stopping. Unfinished work goes on at the next start.")


def _fitting(
    settings: Settings, database: Database, enqueue: Enqueue, metrics: Metrics
) -> dict[str, Worker]:
    clusterer = Clusterer(database, enqueue, metrics, partial(last_week, settings.prometheus))
    learner = Learner(database, enqueue, metrics, partial(find_history, settings.prometheus))
    return clusterer.workers() | learner.workers()


def _warm_up(examiner: Examiner, exporters: Iterable[Exporter], done: threading.Event) -> None:
    for exporter in exporters:
        try:
            getattr(exporter, "warm_up", lambda: None)()
        except Exception:
            _log.exception("An exporter crashed while warming up")
    settle()
    examiner.wait_until_ready()
    done.set()
    _log.info("Ready.")
