"""Sends each state of an incident to a URL, as JSON."""

import json
from typing import Literal

from pydantic import BaseModel, Field, SecretStr

from rootward.model import Incident, Receipt, Report, Snapshot
from rootward_exporters._failures import HttpError
from rootward_exporters._http import send
from rootward_exporters._receipts import digest
from rootward_exporters._settings import ExporterContext
from rootward_exporters._view import in_order, page_url

_RECEIVER = "The webhook's receiver"


class Payload(BaseModel, frozen=True, title="Rootward webhook"):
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

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        incident = incident.model_copy(update={"alerts": tuple(in_order(incident.alerts))})
        current = digest([incident.model_dump(mode="json"), report.model_dump(mode="json")])
        sequence = 1
        match previous:
            case {"sequence": int(last), "digest": sent}:
                sequence = last + 1
                if sent == current:
                    return {"sequence": last, "digest": current}
        payload = Payload(
            # With the sequence, a return to an earlier state is not taken for a repeat.
            idempotency_key=f"{digest(incident.id)}-{sequence}-{current}",
            sequence=sequence,
            url=page_url(incident.id, self._context) or None,
            incident=incident,
            report=report,
        )
        self._send(payload)
        return {"sequence": sequence, "digest": current}

    def _send(self, payload: Payload) -> None:
        headers = {"Content-Type": "application/json", "Idempotency-Key": payload.idempotency_key}
        url, body = self._url.get_secret_value(), payload.model_dump_json().encode()
        answer = send(_RECEIVER, "POST", url, self._token, data=body, headers=headers)
        if not answer.ok:
            raise HttpError(_RECEIVER, answer.status, answer.headers)


def json_schema() -> str:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | Payload.model_json_schema(mode="serialization"), indent=2) + "\n"
