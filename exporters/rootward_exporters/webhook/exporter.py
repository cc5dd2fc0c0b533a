"""Checks the webhook's settings for `rootward doctor`, without sending anything."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import BaseModel, Field, SecretStr

from rootward.integration import SetupCheck, unchecked_url
from rootward.model import ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.delivery import HttpError, Pacer, digest, send
from rootward_exporters.settings import webhook_section
from rootward_exporters.view import page_url, sort_alerts

_RECEIVER = "The webhook's receiver"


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
        self._token = token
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
        url, body = self._url.get_secret_value(), payload.model_dump_json().encode()
        response = send(_RECEIVER, "POST", url, self._token, data=body, headers=headers)
        if not response.ok:
            raise HttpError(_RECEIVER, response.status, response.headers)


def json_schema() -> str:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return (
        json.dumps(dialect | WebhookPayload.model_json_schema(mode="serialization"), indent=2)
        + "\n"
    )


def check_webhook(settings: Mapping[str, Any]) -> Iterator[SetupCheck]:
    if webhook_section(settings):
        yield unchecked_url("webhook", "The webhook")
