"""Checks the Slack settings for `rootward doctor`, without posting anything."""

import re
import time
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from rootward_exporters._setup_check import SetupCheck, unchecked_url
from rootward_exporters.delivery import ExportError, SlackError, is_throttled
from rootward_exporters.settings import slack_section
from rootward_exporters.slack._alert_messages import is_alert, is_marked
from rootward_exporters.slack._api import SlackApi
from rootward_exporters.slack._routing import SlackRouter

_WEEK = 7 * 86_400
_IF_UNREADABLE = "so messages do not join the alert's thread, and a crash could double one"


def check_slack(settings: Mapping[str, Any]) -> Iterator[SetupCheck]:
    if not (slack := slack_section(settings)):
        return
    destinations = SlackRouter(slack).destinations
    if any(destination.webhook_url for destination in destinations):
        yield unchecked_url("slack", "An incoming webhook")
    if not (slack.token and (channels := [d.key for d in destinations if not d.webhook_url])):
        return
    api = SlackApi(slack.api_url, slack.token)
    scopes = api.scopes()
    if scopes is not None and "chat:write" not in scopes:
        yield SetupCheck("slack", "problem", "The app may not post.", _add_scope("chat:write"))
    if scopes is not None and "files:write" not in scopes:
        text = "The app may not upload, so messages have no chart."
        yield SetupCheck("slack", "warning", text, _add_scope("files:write"))
    for channel in channels:
        yield _check_channel(api, channel)


def _check_channel(api: SlackApi, channel: str) -> SetupCheck:
    try:
        history = islice(api.history(channel, time.time() - _WEEK), 200)
        latest = next(filter(is_alert, history), None)
    except ExportError as error:
        if is_throttled(error):
            text = f"Slack limits how often {channel} is read. While it does, messages stand alone."
            return SetupCheck("slack", "unchecked", text, "Run this again in a minute.")
        if not isinstance(error, SlackError):
            raise
        if error.code == "missing_scope":
            fix = _add_scope("channels:history (for a private channel, groups:history)")
            return SetupCheck(
                "slack", "warning", f"The app may not read {channel}, {_IF_UNREADABLE}.", fix
            )
        if error.code == "channel_not_found" and not re.fullmatch(r"[CDG][A-Z0-9]+", channel):
            text = f"{channel} cannot be read by its name, {_IF_UNREADABLE}."
            return SetupCheck("slack", "warning", text, "Give the ID from the channel's details.")
        return SetupCheck("slack", "problem", f"{channel}: {error.cause}", error.fix or "Check it.")
    if latest and not is_marked(latest):
        text = f"Alerts in {channel} can be matched only by their title."
        fix = "Add deploy/slack/rootward.tmpl to Alertmanager's templates."
        return SetupCheck("slack", "warning", text, fix)
    found = "finds Alertmanager's marks there" if latest else "sees no recent alert there"
    return SetupCheck("slack", "ok", f"The app reads {channel}, and {found}.")


def _add_scope(scope: str) -> str:
    return f"Add the scope {scope}, and install the app again."
