"""Reads each exporter's section: None when it is off, and `InputError` when it cannot work."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, SecretStr, ValidationError

from rootward.model import InputError
from rootward_exporters.settings._models import GrafanaSettings, SlackSettings, WebhookSettings

_Settings = TypeVar("_Settings", bound=BaseModel)


def grafana_section(settings: Mapping[str, Any]) -> tuple[str, SecretStr] | None:
    """The URL and the token."""
    grafana = _read("grafana", GrafanaSettings, settings)
    if grafana.url and grafana.token:
        return grafana.url, grafana.token
    if grafana.url or grafana.token:
        raise _half_configured("grafana", missing="token" if grafana.url else "url")
    return None


def slack_section(settings: Mapping[str, Any]) -> SlackSettings | None:
    slack = _read("slack", SlackSettings, settings)
    if not slack.token and (slack.channel or any(route.channel for route in slack.routes)):
        raise _half_configured("slack", missing="token")
    if slack.channel or slack.webhook_url or slack.routes:
        return slack
    if slack.token:
        raise _half_configured("slack", missing="channel")
    return None


def webhook_section(settings: Mapping[str, Any]) -> tuple[SecretStr, SecretStr | None] | None:
    """The URL and the token."""
    webhook = _read("webhook", WebhookSettings, settings)
    if webhook.url:
        return webhook.url, webhook.token
    if webhook.token:
        raise _half_configured("webhook", missing="url")
    return None


def _read(section: str, model: type[_Settings], settings: Mapping[str, Any]) -> _Settings:
    try:
        return model.model_validate(dict(settings))
    except ValidationError as error:
        problems = (
            f"{'.'.join(map(str, [section, *problem['loc']]))}:"
            f" {problem['msg'].removeprefix('Value error, ')}"
            for problem in error.errors()
        )
        raise InputError("; ".join(problems)) from None


def _half_configured(section: str, *, missing: str) -> InputError:
    variable = f"ROOTWARD_{section}__{missing}".upper()
    return InputError(
        f"{section.title()} is only half configured. Set {section}.{missing} ({variable}),"
        f" or remove the other {section} settings."
    )
