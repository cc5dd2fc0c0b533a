"""Validates a webhook's body and signature, and parses it into alerts."""

import hashlib
import hmac
import json
import re
from codecs import BOM_UTF8
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, Field, JsonValue, ValidationError, field_validator
from pydantic.alias_generators import to_camel

from rootward.model import Alert, InputError
from rootward.model.alert import Notification

MAX_BODY_BYTES = 16 * 2**20
_MAX_ALERTS = 20_000
_MAX_LABELS = 1_000
# A parsed `[]` takes a hundred times its bytes, so the size of a body does not bound its cost.
_MAX_CONTAINERS = 10 * _MAX_ALERTS
_MAX_VALUES = 50 * _MAX_ALERTS

_FEWER_ALERTS = "set max_alerts on the receiver"

_CHUNK = 2**16

_EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
_LATEST = datetime(3000, 1, 1, tzinfo=UTC)

_Labels = Annotated[dict[str, str], Field(max_length=_MAX_LABELS, fail_fast=True)]

_SIGNATURE_HEADER = "x-grafana-alerting-signature"
# Grafana has no default name for this header.
_TIMESTAMP_HEADER = re.compile(r"x-grafana-[a-z-]*timestamp")
_MOST_SKEW_SECONDS = 300

_DASHBOARD = re.compile(r"/d/([\w-]{1,40})(?=[/?#]|$)", re.ASCII)
_PANEL = re.compile(r"[?&]viewPanel=(?:panel-)?([0-9]{1,9})(?=[&#]|$)")

_FAILED_QUERIES = {"DatasourceNoData": "found no data", "DatasourceError": "failed"}
_LONGEST_VALUE_STRING = 20_000
NO_VALUE = "[no value]"  # What Grafana puts in a label whose query returned nothing.
_TEST_LABELS = {"alertname": "TestAlert", "instance": "Grafana"}


class _WireAlert(BaseModel, alias_generator=to_camel, coerce_numbers_to_str=True):
    status: Literal["firing", "resolved"]
    labels: _Labels
    annotations: _Labels | None = None  # Go writes an empty map as null.
    starts_at: AwareDatetime
    ends_at: AwareDatetime | None = None
    generator_url: str | None = Field(default=None, alias="generatorURL")
    dashboard_url: str | None = Field(default=None, alias="dashboardURL")
    panel_url: str | None = Field(default=None, alias="panelURL")
    value_string: JsonValue = None
    fingerprint: str | None = Field(default=None, pattern=r"^[ -~]{0,128}$")

    @field_validator("starts_at")
    @classmethod
    def _check_start(cls, value: datetime) -> datetime:
        if not _EARLIEST <= value < _LATEST:
            raise ValueError("should be the time at which the alert began to fire")
        return value.astimezone(UTC)

    def to_alert(self) -> Alert:
        # A firing alert's `endsAt` is year 1 or a deadline, never an end.
        status, end = self.status, self.ends_at if self.status == "resolved" else None
        # No end will ever come for the alert that a contact point's Test button sends.
        if _TEST_LABELS.items() <= self.labels.items():
            status, end = "resolved", self.starts_at
        annotations = self.annotations or {}
        return Alert(
            fingerprint=self.fingerprint or _digest(self.labels),
            status=status,
            labels={name: value for name, value in self.labels.items() if value != NO_VALUE},
            annotations=_panel_annotations(self.dashboard_url or "", self.panel_url or "")
            | _value_annotation(self.value_string)
            | annotations
            | _failed_query_summary(self.labels, annotations),
            starts_at=self.starts_at,
            ends_at=end.astimezone(UTC) if end and self.starts_at <= end < _LATEST else None,
            generator_url=self.generator_url or "",
        )


class _WireWebhook(BaseModel, alias_generator=to_camel, coerce_numbers_to_str=True):
    alerts: list[_WireAlert] = Field(min_length=1, max_length=_MAX_ALERTS, fail_fast=True)
    group_key: str | None = None
    receiver: str | None = None
    group_labels: _Labels | None = None
    truncated_alerts: int | None = Field(default=None, ge=0, lt=2**31)


def read_webhook(body: bytes) -> Notification:
    """Parse a webhook's body, or raise an `InputError` that says why it is invalid."""
    _check_size(body)
    try:
        webhook = _WireWebhook.model_validate_json(body.removeprefix(BOM_UTF8))
    except ValidationError as error:
        raise InputError(f"This is not an Alertmanager webhook: {_describe(error)}.") from None
    alerts = tuple(alert.to_alert() for alert in webhook.alerts)
    return Notification(
        group_key=webhook.group_key or _digest(webhook.group_labels or alerts[0].labels),
        receiver=webhook.receiver or "",
        group_labels=webhook.group_labels or {},
        alerts=alerts,
        truncated=webhook.truncated_alerts or 0,
    )


def is_signed(body: bytes, headers: Mapping[str, str], *, token: str, now: float) -> bool:
    """Whether Grafana signed `body` with `token`. A signed timestamp must be recent."""
    named = {name.lower(): value.strip() for name, value in headers.items()}
    offered = named.get(_SIGNATURE_HEADER, "").lower()
    if not (token and re.fullmatch("[0-9a-f]{64}", offered)):
        return False
    stamp = next((named[name] for name in named if _TIMESTAMP_HEADER.fullmatch(name)), None)
    if stamp is not None:
        if not re.fullmatch("[0-9]{1,12}", stamp) or abs(now - int(stamp)) > _MOST_SKEW_SECONDS:
            return False
        body = f"{stamp}:".encode() + body
    return hmac.compare_digest(offered, hmac.digest(token.encode(), body, "sha256").hex())


def _check_size(body: bytes) -> None:
    """Raise `InputError` for a body that would be too costly to parse."""
    if len(body) > MAX_BODY_BYTES:
        raise InputError(f"The body is over {MAX_BODY_BYTES >> 20} MiB; {_FEWER_ALERTS}.")
    # Brackets and commas inside strings cost nothing, but leaving them out is the slow part.
    if _excess(body) and (excess := _excess(_without_strings(body))):
        raise InputError(f"The body holds more than {excess}; {_FEWER_ALERTS}.")


def _excess(text: bytes) -> str | None:
    if text.count(b"[") + text.count(b"{") > _MAX_CONTAINERS:
        return f"{_MAX_CONTAINERS:,} lists and objects"
    return f"{_MAX_VALUES:,} values" if text.count(b",") > _MAX_VALUES else None


def _without_strings(body: bytes) -> bytes:
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    kept, in_string = [], 0
    for start in range(0, len(unescaped), _CHUNK):
        pieces = unescaped[start : start + _CHUNK].split(b'"')
        kept.append(b"".join(pieces[in_string::2]))
        in_string = (in_string + len(pieces) - 1) % 2
    return b"".join(kept)


def _describe(error: ValidationError) -> str:
    faults = []
    for fault in error.errors(include_input=False)[:3]:
        path = "".join(f"[{p}]" if isinstance(p, int) else f".{p[:60]}" for p in fault["loc"])
        most = f"{_MAX_ALERTS:,}; {_FEWER_ALERTS}" if path == ".alerts" else f"{_MAX_LABELS:,}"
        problem = {
            "missing": "is missing",
            "too_short": "is empty",
            "too_long": f"are more than {most}",
            "json_invalid": f"is {fault['msg'].replace('Invalid', 'invalid', 1)}",
            "string_pattern_mismatch": "should be at most 128 ASCII characters",
        }.get(fault["type"], fault["msg"].removeprefix("Value error, ").removeprefix("Input "))
        faults.append(f"{path.removeprefix('.') or 'the body'} {problem}")
    return "; ".join(faults)


def _digest(labels: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(labels, sort_keys=True).encode()).hexdigest()[:16]


def _panel_annotations(dashboard_url: str, panel_url: str) -> dict[str, str]:
    """The annotations that name the rule's panel, which Grafana sends only as links."""
    dashboard = _DASHBOARD.search(panel_url) or _DASHBOARD.search(dashboard_url)
    if not dashboard:
        return {}
    panel = _PANEL.search(panel_url)
    return {"__dashboardUid__": dashboard[1]} | ({"__panelId__": panel[1]} if panel else {})


def _value_annotation(value_string: object) -> dict[str, str]:
    """Keeps `valueString` under Grafana's own name for it, if it has the labels of a series."""
    if not (isinstance(value_string, str) and re.search(r"\{[^}]", value_string)):
        return {}
    return {"__value_string__": value_string[:_LONGEST_VALUE_STRING]}


def _failed_query_summary(
    labels: Mapping[str, str], annotations: Mapping[str, str]
) -> dict[str, str]:
    """A summary for an alert whose query failed, since the rule's own would be misleading."""
    outcome, rule = _FAILED_QUERIES.get(labels.get("alertname", "")), labels.get("rulename")
    if not (outcome and rule):
        return {}
    own = {"rule_summary": annotations["summary"]} if "summary" in annotations else {}
    return own | {"summary": f"The query of the rule {rule} {outcome}."}
