"""Tries the templates and each configured exporter, and writes nothing."""

import re
import time
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from rootward.model import InputError
from rootward_exporters import _grafana, _slack_message
from rootward_exporters._failures import ExportError, HttpError, SlackError
from rootward_exporters._finding import Finding
from rootward_exporters._grafana_api import GrafanaApi
from rootward_exporters._markup import HTML, MRKDWN
from rootward_exporters._panels import OWN_DASHBOARD
from rootward_exporters._sections import grafana_section, slack_section, webhook_section
from rootward_exporters._settings import ExporterContext
from rootward_exporters._slack_api import SlackApi
from rootward_exporters._slack_parent import is_alert, is_marked
from rootward_exporters._slack_routes import Routes
from rootward_exporters._templates import Templates

_WEEK = 7 * 86_400
_UNREAD = "so messages do not join the alert's thread, and a crash could double one"


def check_exporters(
    section: Callable[[str], Mapping[str, Any]], context: ExporterContext
) -> Iterator[Finding]:
    """`section(name)` gives the settings of the exporter with that name."""
    if context.templates:
        yield from _check_templates(context.templates)
    checks = {"grafana": _check_grafana, "slack": _check_slack, "webhook": _check_webhook}
    for name, check_one in checks.items():
        try:
            yield from check_one(section(name))
        except InputError as error:
            yield _refused(name, error)
        except ExportError as error:
            yield Finding(name, "problem", error.cause, error.fix or f"Check the {name} settings.")


def _refused(subject: str, error: InputError) -> Finding:
    cause, stop, fix = str(error).rpartition(". ")
    if not stop:
        return Finding(subject, "problem", str(error), "Correct the setting.")
    return Finding(subject, "problem", f"{cause}.", fix)


def _check_templates(folder: Path) -> list[Finding]:
    warnings: list[str] = []
    findings = []
    for names, markup in ((_slack_message.TEMPLATES, MRKDWN), (_grafana.TEMPLATES, HTML)):
        for name in names:
            try:
                Templates([name], markup, folder, warnings.append)
            except InputError as error:
                findings.append(_refused("templates", error))
    fix = "Correct it, and try it with `rootward templates preview`."
    findings += [Finding("templates", "warning", warning, fix) for warning in warnings]
    return list(dict.fromkeys(findings)) or [
        Finding("templates", "ok", f"The templates in {folder} work on sample incidents.")
    ]


def _check_grafana(settings: Mapping[str, Any]) -> Iterator[Finding]:
    if not (grafana := grafana_section(settings)):
        return
    api, fix = GrafanaApi(*grafana), "Give the service account the Editor role."
    api.find(["rootward"])
    try:
        lacking = {"annotations:create", "annotations:write"} - api.permissions()
    except HttpError:
        text = "Grafana accepts the token, but does not say whether it may write annotations."
        yield Finding("grafana", "unchecked", text, fix)
    else:
        if lacking:
            text = f"The token lacks {' and '.join(sorted(lacking))}."
            yield Finding("grafana", "problem", text, fix)
        else:
            yield Finding("grafana", "ok", "The token may read and write annotations.")
    try:
        api.dashboard(OWN_DASHBOARD)
    except HttpError as error:
        if error.status == 404:
            text = "Grafana lacks the Incidents dashboard, to which messages link."
            yield Finding("grafana", "warning", text, "Run `rootward dashboards push`.")


def _check_slack(settings: Mapping[str, Any]) -> Iterator[Finding]:
    if not (slack := slack_section(settings)):
        return
    destinations = Routes(slack).destinations
    if any(destination.webhook_url for destination in destinations):
        yield _untried("slack", "An incoming webhook")
    if not (slack.token and (channels := [d.key for d in destinations if not d.webhook_url])):
        return
    api = SlackApi(slack.api_url, slack.token)
    scopes = api.scopes()
    if scopes is not None and "chat:write" not in scopes:
        yield Finding("slack", "problem", "The app may not post.", _add_scope("chat:write"))
    if scopes is not None and "files:write" not in scopes:
        text = "The app may not upload, so messages have no chart."
        yield Finding("slack", "warning", text, _add_scope("files:write"))
    for channel in channels:
        yield _check_channel(api, channel)


def _check_channel(api: SlackApi, channel: str) -> Finding:
    try:
        history = islice(api.history(channel, time.time() - _WEEK), 200)
        latest = next(filter(is_alert, history), None)
    except SlackError as error:
        if error.code == "missing_scope":
            fix = _add_scope("channels:history (for a private channel, groups:history)")
            return Finding("slack", "warning", f"The app may not read {channel}, {_UNREAD}.", fix)
        if error.code == "channel_not_found" and not re.fullmatch(r"[CDG][A-Z0-9]+", channel):
            text = f"{channel} cannot be read by its name, {_UNREAD}."
            return Finding("slack", "warning", text, "Give the ID from the channel's details.")
        return Finding("slack", "problem", f"{channel}: {error.cause}", error.fix or "Check it.")
    if latest and not is_marked(latest):
        text = f"Alerts in {channel} can be matched only by their title."
        fix = "Add deploy/slack/rootward.tmpl to Alertmanager's templates."
        return Finding("slack", "warning", text, fix)
    found = "finds Alertmanager's marks there" if latest else "sees no recent alert there"
    return Finding("slack", "ok", f"The app reads {channel}, and {found}.")


def _check_webhook(settings: Mapping[str, Any]) -> Iterator[Finding]:
    if webhook_section(settings):
        yield _untried("webhook", "The webhook")


def _untried(subject: str, what: str) -> Finding:
    text = f"{what} has a well-formed URL, but cannot be tried without sending to it."
    return Finding(subject, "unchecked", text, "Send a test alert.")


def _add_scope(scope: str) -> str:
    return f"Add the scope {scope}, and install the app again."
