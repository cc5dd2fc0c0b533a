"""Posts each state of an incident, numbered so that a receiver can drop repeats."""

import json
from collections.abc import Iterator
from typing import Literal

from pydantic import BaseModel, Field, SecretStr

from rootward.http import Endpoint
from rootward.integration import ServerSettings, SetupCheck, half_configured, unchecked_url
from rootward.model import ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.delivery import Pacer, digest
from rootward_exporters.view import page_url, sort_alerts
from rootward_exporters.webhook.settings import WebhookSettings

_RECEIVER = "The webhook's receiver"


def build(settings: WebhookSettings, context: ExporterContext) -> "WebhookExporter":
    if not settings.url:
        raise half_configured("webhook", missing="url")
    return WebhookExporter(settings.url, settings.token, context)


def check(settings: WebhookSettings) -> Iterator[SetupCheck]:
    build(settings, ExporterContext())
    yield unchecked_url("webhook", "The webhook")


class WebhookPayload(BaseModel, frozen=True, title="Rootward webhook"):
    """The state of one incident. Within a version, fields are only ever added."""

    version: Literal[1] = 1
    idempotency_key: str = Field(description="The same when this payload is sent again.")
    sequence: int = Field(ge=1, description="Counts the incident's payloads, and never falls.")
    url: str | None = Field(description="The report page, if `public_url` is set.")
    incident: Incident
    report: Report


class WebhookExporter:
    def __init__(self, url: SecretStr, token: SecretStr | None, context: ExporterContext) -> None:
        self._url = url
        self._access = ServerSettings(token=token)
        self._context = context
        self._pacer = Pacer(_RECEIVER)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        incident = incident.model_copy(update={"alerts": tuple(sort_alerts(incident.alerts))})
        current = digest([incident.model_dump(mode="json"), report.model_dump(mode="json")])
        sequence = 1
        match previous:
            case {"sequence": int(last), "digest": sent}:
                sequence = last + 1
                if sent == current:
                    return {"sequence": last, "digest": current}
        payload = WebhookPayload(
            # With the sequence, a return to an earlier state is not taken for a repeat.
            idempotency_key=f"{digest(incident.id)}-{sequence}-{current}",
            sequence=sequence,
            url=page_url(incident.id, self._context) or None,
            incident=incident,
            report=report,
        )
        with self._pacer.turn():
            self._send(payload)
        return {"sequence": sequence, "digest": current}

    def _send(self, payload: WebhookPayload) -> None:
        headers = {"Content-Type": "application/json", "Idempotency-Key": payload.idempotency_key}
        # Its refusals are not quoted, since they may echo the URL.
        receiver = Endpoint(_RECEIVER, self._url.get_secret_value(), self._access, reason=None)
        receiver.request("POST", data=payload.model_dump_json().encode(), headers=headers)


def json_schema() -> str:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return (
        json.dumps(dialect | WebhookPayload.model_json_schema(mode="serialization"), indent=2)
        + "\n"
    )
