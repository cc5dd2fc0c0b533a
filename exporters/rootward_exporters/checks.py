"""Checks the templates and each configured exporter for `rootward doctor`, without writing."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from rootward.integration import SetupCheck
from rootward.model import ExporterContext, InputError
from rootward_exporters.delivery import ExportError
from rootward_exporters.grafana.exporter import check_grafana
from rootward_exporters.slack.exporter import check_slack
from rootward_exporters.templates import (
    GRAFANA_TEMPLATES,
    HTML,
    MRKDWN,
    SLACK_TEMPLATES,
    TemplateRenderer,
)
from rootward_exporters.webhook.exporter import check_webhook


def check_exporters(
    section: Callable[[str], Mapping[str, Any]], context: ExporterContext
) -> Iterator[SetupCheck]:
    """`section(name)` gives the settings of the exporter with that name."""
    if context.templates:
        yield from _check_templates(context.templates)
    checks = {"grafana": check_grafana, "slack": check_slack, "webhook": check_webhook}
    for name, check_one in checks.items():
        try:
            yield from check_one(section(name))
        except InputError as error:
            yield _input_problem(name, error)
        except ExportError as error:
            yield SetupCheck(
                name, "problem", error.cause, error.fix or f"Check the {name} settings."
            )


def _input_problem(subject: str, error: InputError) -> SetupCheck:
    cause, stop, fix = str(error).rpartition(". ")
    if not stop:
        return SetupCheck(subject, "problem", str(error), "Correct the setting.")
    return SetupCheck(subject, "problem", f"{cause}.", fix)


def _check_templates(folder: Path) -> list[SetupCheck]:
    warnings: list[str] = []
    results = []
    for names, markup in ((SLACK_TEMPLATES, MRKDWN), (GRAFANA_TEMPLATES, HTML)):
        for name in names:
            try:
                TemplateRenderer([name], markup, folder, warnings.append)
            except InputError as error:
                results.append(_input_problem("templates", error))
    fix = "Correct it, and try it with `rootward templates preview`."
    results += [SetupCheck("templates", "warning", warning, fix) for warning in warnings]
    return list(dict.fromkeys(results)) or [
        SetupCheck("templates", "ok", f"The templates in {folder} work on sample incidents.")
    ]
