"""Parses Alertmanager's webhook format, which Grafana Alerting also sends."""

import hashlib
import json
from codecs import BOM_UTF8
from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, Field, JsonValue, ValidationError, field_validator
from pydantic.alias_generators import to_camel

from rootward.intake import _grafana as grafana
from rootward.intake._limits import FEWER_ALERTS, MAX_ALERTS, MAX_LABELS, check_size
from rootward.model import Alert, InputError, Notification

_EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
_LATEST = datetime(3000, 1, 1, tzinfo=UTC)

_Labels = Annotated[dict[str, str], Field(max_length=MAX_LABELS, fail_fast=True)]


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
        if grafana.is_test(self.labels):
            status, end = "resolved", self.starts_at
        annotations = self.annotations or {}
        return Alert(
            fingerprint=self.fingerprint or _digest(self.labels),
            status=status,
            labels=grafana.without_no_value(self.labels),
            annotations=grafana.panel_annotations(self.dashboard_url or "", self.panel_url or "")
            | grafana.value_annotation(self.value_string)
            | annotations
            | grafana.failed_query_summary(self.labels, annotations),
            starts_at=self.starts_at,
            ends_at=end.astimezone(UTC) if end and self.starts_at <= end < _LATEST else None,
            generator_url=self.generator_url or "",
        )


class _WireWebhook(BaseModel, alias_generator=to_camel, coerce_numbers_to_str=True):
    alerts: list[_WireAlert] = Field(min_length=1, max_length=MAX_ALERTS, fail_fast=True)
    group_key: str | None = None
    receiver: str | None = None
    group_labels: _Labels | None = None
    truncated_alerts: int | None = Field(default=None, ge=0, lt=2**31)


def read_webhook(body: bytes) -> Notification:
    """Parse a webhook's body, or raise an `InputError` that says why it is invalid."""
    check_size(body)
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


def _digest(labels: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(labels, sort_keys=True).encode()).hexdigest()[:16]


def _describe(error: ValidationError) -> str:
    faults = []
    for fault in error.errors(include_input=False)[:3]:
        path = "".join(f"[{p}]" if isinstance(p, int) else f".{p[:60]}" for p in fault["loc"])
        most = f"{MAX_ALERTS:,}; {FEWER_ALERTS}" if path == ".alerts" else f"{MAX_LABELS:,}"
        problem = {
            "missing": "is missing",
            "too_short": "is empty",
            "too_long": f"are more than {most}",
            "json_invalid": f"is {fault['msg'].replace('Invalid', 'invalid', 1)}",
            "string_pattern_mismatch": "should be at most 128 ASCII characters",
        }.get(fault["type"], fault["msg"].removeprefix("Value error, ").removeprefix("Input "))
        faults.append(f"{path.removeprefix('.') or 'the body'} {problem}")
    return "; ".join(faults)
