"""The Flask app: the webhook, the JSON API, health checks and `/metrics`."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from flask import Blueprint, Flask, Response, jsonify, request
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import SecretStr
from werkzeug.exceptions import (
    BadRequest,
    HTTPException,
    NotFound,
    ServiceUnavailable,
)

from rootward.intake import MAX_BODY_BYTES, read_webhook
from rootward.model import InputError
from rootward.model.alert import Notification
from rootward.model.feedback import FeedbackEntry
from rootward.pages.evidence import QueryLinks
from rootward.pages.incident import SCRIPT_POLICY
from rootward.service.http.access import Access, is_for_a_person
from rootward.service.http.pages import NextDue, Pages, error_page, read_cursor, read_filter
from rootward.service.incident_metrics import IncidentMetrics
from rootward.service.metrics import ServiceMetrics
from rootward.service.store.database import DAMAGED, UNAVAILABLE, Database
from rootward.service.store.incidents import IncidentRecord, find_incident
from rootward.service.store.records import Delivery, deliveries_of, feedback_of
from rootward.service.store.schema import incidents
from rootward.service.store.search import newest_incidents

_log = logging.getLogger(__name__)

PAGE_SIZE = 50
_CONTENT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self';"
    f" frame-ancestors 'none'; base-uri 'none'; {SCRIPT_POLICY}"
)


@dataclass(frozen=True)
class HttpApi:
    database: Database
    receive: Callable[[Notification], list[str]]
    metrics: ServiceMetrics
    warm: threading.Event
    token: SecretStr | None
    public_url: str | None = None
    is_overloaded: Callable[[], bool] = lambda: False
    check_host: bool = False
    can_diagnose: Callable[[], bool] = lambda: True
    next_due: NextDue = lambda _incident_ids: None
    routes: Sequence[Blueprint] = ()
    links: QueryLinks | None = None

    def app(self) -> Flask:
        app = Flask(__name__, static_folder=None)
        app.config["MAX_CONTENT_LENGTH"] = MAX_BODY_BYTES
        access = Access(self.token, self.public_url, self.check_host)
        access.guard(app)
        app.after_request(self._finish)
        app.post("/webhook")(self._webhook)
        app.get("/api/v1/incidents")(self._incidents)
        app.get("/api/v1/incidents/<incident_id>")(self._incident)
        app.register_blueprint(
            Pages(self.database, self.public_url, self.next_due, self.links).blueprint()
        )
        for each in self.routes:
            app.register_blueprint(each)
        app.get("/healthz")(self._health)
        app.get("/readyz")(self._readiness)
        incident_metrics = IncidentMetrics(self.database, self.public_url)
        app.get("/metrics", endpoint="metrics")(lambda: self._metrics(access, incident_metrics))
        app.register_error_handler(HTTPException, _http_error)
        for kind in UNAVAILABLE:
            app.register_error_handler(kind, _database_error)
        return app

    def _webhook(self) -> dict[str, Any]:
        if self.is_overloaded():
            raise ServiceUnavailable("Too many requests are waiting. Try again.")
        try:
            notification = read_webhook(request.get_data())
        except InputError as error:
            _log.warning("Refused a webhook: %r", str(error))
            raise BadRequest(str(error)) from None
        return {"incidents": self.receive(notification)}

    def _incidents(self) -> dict[str, Any]:
        wanted, cursor = read_filter(request.args), read_cursor(request.args)
        with self.database.reading() as connection:
            page, following = newest_incidents(connection, wanted, PAGE_SIZE, cursor)
        return {"incidents": [_as_json(record) for record in page], "next": following}

    def _incident(self, incident_id: str) -> dict[str, Any]:
        with self.database.reading() as connection:
            if not (incident_id.isalnum() and (record := find_incident(connection, incident_id))):
                raise NotFound("There is no such incident.")
            deliveries = deliveries_of(connection, incident_id)
            feedback = feedback_of(connection, incident_id)
        return _as_json(record) | {
            "deliveries": {
                name: {"status": _delivery_status(delivery, record), "error": delivery.error}
                for name, delivery in deliveries.items()
            },
            "feedback": list(map(_entry_as_json, feedback)),
        }

    def _health(self) -> dict[str, str]:
        return {"status": "ok"}

    def _readiness(self) -> dict[str, str]:
        if not (self.warm.is_set() and self.can_diagnose()):
            raise ServiceUnavailable("Warming up. Webhooks are already accepted.")
        with self.database.reading() as connection:
            connection.execute(sa.select(incidents.c.opened_at).limit(1))
        if self.database.is_damaged:
            raise ServiceUnavailable(DAMAGED)
        return {"status": "ok"}

    def _metrics(self, access: Access, of_incidents: IncidentMetrics) -> Response:
        text = generate_latest(self.metrics.registry)
        if access.may_read():  # These name services and causes.
            text += generate_latest(of_incidents)
        return Response(text, content_type=CONTENT_TYPE_LATEST)

    def _finish(self, response: Response) -> Response:
        if request.path == "/webhook":
            code = response.status_code
            otherwise = "invalid" if code < 500 else "failed"
            outcome = {200: "stored", 401: "unauthorized"}.get(code, otherwise)
            self.metrics.webhooks.labels(outcome).inc()
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Content-Security-Policy"] = _CONTENT_POLICY
        # With `no-referrer`, browsers would hide the origin by which forms are checked.
        response.headers["Referrer-Policy"] = "same-origin"
        return response


def _as_json(record: IncidentRecord) -> dict[str, Any]:
    report = record.report.model_dump(mode="json") if record.report else None
    return record.incident.model_dump(mode="json") | {"report": report, "shadow": record.shadow}


def _entry_as_json(entry: FeedbackEntry) -> dict[str, Any]:
    return entry.truth.model_dump(include={"kind", "service", "fault"}) | {
        "number": entry.number,
        "given_at": entry.given_at and entry.given_at.strftime("%Y-%m-%dT%H:%M:%SZ"),
        "withdrawn": entry.is_withdrawn,
    }


def _delivery_status(delivery: Delivery, record: IncidentRecord) -> str:
    if delivery.error is not None:
        return "retrying" if delivery.retry else "failed"
    return "delivered" if delivery.revision == record.revision else "pending"


def _http_error(error: HTTPException) -> Response:
    if is_for_a_person():
        return Response(*error_page(error), error.get_headers())
    if error.code == 413:
        limit = MAX_BODY_BYTES >> 20
        return _error(413, f"The body is over {limit} MiB. Set max_alerts on the receiver.")
    response = _error(error.code or 500, error.description or error.name)
    response.headers.extend([pair for pair in error.get_headers() if pair[0] != "Content-Type"])
    return response


def _database_error(error: Exception) -> Response:
    _log.error("The database is unavailable: %s", getattr(error, "orig", error))
    # Alertmanager retries a 503, and never a 429.
    return _error(503, "Rootward's database is unavailable. Try again.")


def _error(status: int, message: str) -> Response:
    response = jsonify(error=message)
    response.status_code = status
    return response
