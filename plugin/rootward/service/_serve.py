"""Wires the parts together, and runs them until told to stop."""

import logging
import signal
import socket
import threading

from waitress.server import create_server

from rootward.config import Address, Settings
from rootward.diagnosis import diagnose
from rootward.intake import MAX_BODY_BYTES
from rootward.model import InputError
from rootward.prometheus import Collector
from rootward.service._clustering import Clusterer
from rootward.service._database import open_database
from rootward.service._diagnosing import Diagnostician
from rootward.service._exporters import load_exporters
from rootward.service._http import Routes
from rootward.service._jobs import Jobs
from rootward.service._metrics import Metrics
from rootward.service._publishing import Publisher
from rootward.service._reception import Reception
from rootward.service._warm_up import warm_up

_log = logging.getLogger(__name__)


def serve(settings: Settings) -> None:
    """Run until SIGTERM or Ctrl-C. Raise `InputError` if the settings do not allow a start."""
    exporters = load_exporters(settings)
    collector = Collector(settings.prometheus)
    metrics = Metrics(exporters)
    url = settings.database_url.get_secret_value() if settings.database_url else None
    token = settings.token.get_secret_value() if settings.token else None

    with _bind(settings.listen) as listener, open_database(url, settings.data_dir) as database:
        jobs = Jobs(database)
        publisher = Publisher(database, jobs.enqueue, exporters, metrics)
        clusterer = Clusterer(database, jobs.enqueue, metrics, collector.fleet_history)
        diagnostician = Diagnostician(
            database,
            jobs.enqueue,
            publisher,
            metrics,
            collect=collector.collect,
            diagnose=diagnose,
            cluster_tags=clusterer.tags,
            rediagnose_after=settings.rediagnose_after,
        )
        reception = Reception(database, diagnostician, publisher)
        routes = Routes(database, reception.receive, metrics, threading.Event(), token)
        workers = diagnostician.workers() | publisher.workers() | clusterer.workers()

        with jobs.running(workers), clusterer.scheduled():
            _log.info("Send Alertmanager's webhooks to http://%s/webhook.", settings.listen)
            _log.info("Reports go to: %s.", ", ".join([*exporters, "/api/v1/incidents"]))
            threading.Thread(target=warm_up, args=[routes.warm], daemon=True).start()
            _answer_requests(routes, listener)
            _log.info("Stopping. Unfinished work goes on at the next start.")


def _bind(address: Address) -> socket.socket:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        return socket.create_server(address, family=family)
    except (OSError, TypeError) as error:
        raise InputError(
            f"Cannot listen on {address}: {error}. Set another ROOTWARD_LISTEN."
        ) from None


def _answer_requests(routes: Routes, listener: socket.socket) -> None:
    server = create_server(
        routes.app(),
        sockets=[listener],
        threads=8,
        ident="Rootward",
        # A body a little over the limit gets as far as the route, which explains the fix.
        max_request_body_size=2 * MAX_BODY_BYTES,
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        server.run()  # Returns on KeyboardInterrupt.
    finally:
        server.close()
