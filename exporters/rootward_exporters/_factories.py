"""The entry points. Each imports its exporter late, so that reading settings stays quick."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from rootward.model import Exporter, InputError
from rootward_exporters._settings import ExporterContext, GrafanaSettings, SlackSettings

_Settings = TypeVar("_Settings", bound=BaseModel)


def grafana_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of annotations, or None when Grafana is not configured."""
    grafana = _read("grafana", GrafanaSettings, settings)
    if not (grafana.url or grafana.token):
        return None
    if not (grafana.url and grafana.token):
        raise _half_configured("grafana", missing="token" if grafana.url else "url")

    from rootward_exporters._grafana import GrafanaExporter
    from rootward_exporters._grafana_api import GrafanaApi

    return GrafanaExporter(GrafanaApi(grafana.url, grafana.token), context)


def slack_exporter(settings: Mapping[str, Any], context: ExporterContext) -> Exporter | None:
    """The exporter of messages, or None when Slack is not configured."""
    slack = _read("slack", SlackSettings, settings)
    if not (slack.token or slack.channel):
        return None
    if not (slack.token and slack.channel):
        raise _half_configured("slack", missing="channel" if slack.token else "token")

    from rootward_exporters._slack import SlackExporter
    from rootward_exporters._slack_api import SlackApi

    return SlackExporter(SlackApi(slack.api_url, slack.token), slack.channel, context)


def _read(section: str, model: type[_Settings], settings: Mapping[str, Any]) -> _Settings:
    try:
        return model.model_validate(dict(settings))
    except ValidationError as error:
        problems = (
            f"{section}.{problem['loc'][0]}: {problem['msg'].removeprefix('Value error, ')}"
            for problem in error.errors()
        )
        raise InputError("; ".join(problems)) from None


def _half_configured(section: str, *, missing: str) -> InputError:
    variable = f"ROOTWARD_{section}__{missing}".upper()
    return InputError(
        f"{section.title()} is only half configured. Set {section}.{missing} ({variable}),"
        f" or remove the other {section} settings."
    )
