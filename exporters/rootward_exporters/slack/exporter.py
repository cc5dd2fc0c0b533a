"""Routes each incident to its channels, delivers it there, and checks the set-up."""

import re
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice

from pydantic import SecretStr

from rootward.http import HttpError
from rootward.integration import SetupCheck, half_configured, unchecked_url
from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.chart import plan_chart
from rootward_exporters.delivery import (
    Pacer,
    Urgency,
    combine_failures,
    digest,
    is_throttled,
)
from rootward_exporters.routing import LabelRouter
from rootward_exporters.slack.api import SlackApi, SlackError, post_to_webhook
from rootward_exporters.slack.bot import ChartUploader, MessageDraft, SlackBot
from rootward_exporters.slack.message import (
    TEMPLATES,
    Message,
    compose,
    compose_digest,
    compose_note,
    with_headline,
)
from rootward_exporters.slack.search import SlackPost, is_alert, is_marked, parse_post
from rootward_exporters.slack.settings import SlackRoute, SlackSettings
from rootward_exporters.storm import StormFolder, urgency_of
from rootward_exporters.templates import TemplateRenderer
from rootward_exporters.view import IncidentView, build_view, sort_alerts

_POST_SECONDS = 1.0  # Slack's limit for each channel.
_CHANNEL_GONE = ("channel_not_found", "is_archived", "not_in_channel")
_WEEK = 7 * 86_400
_IF_UNREADABLE = "so messages do not join the alert's thread, and a crash could double one"


def build(settings: SlackSettings, context: ExporterContext) -> "SlackExporter | None":
    return SlackExporter(settings, context) if _is_configured(settings) else None


def _is_configured(slack: SlackSettings) -> bool:
    if not slack.token and (slack.channel or any(route.channel for route in slack.routes)):
        raise half_configured("slack", missing="token")
    has_target = bool(slack.channel or slack.webhook_url or slack.routes)
    if slack.token and not has_target:
        raise half_configured("slack", missing="channel")
    return has_target


@dataclass(frozen=True)
class Target:
    """A channel's ID or name, or a name for an incoming webhook that does not give its URL away."""

    key: str
    webhook_url: SecretStr | None = None


def _router(slack: SlackSettings) -> LabelRouter[Target]:
    default = [_target(slack)] if slack.channel or slack.webhook_url else []
    routes = [(route.matchers, [_target(route)]) for route in slack.routes]
    return LabelRouter([*routes, ((), default)])


def _target(route: SlackRoute | SlackSettings) -> Target:
    if route.webhook_url:
        key = f"webhook:{digest(route.webhook_url.get_secret_value())}"
        return Target(key, route.webhook_url)
    return Target(str(route.channel))


class SlackExporter:
    """Posts and edits messages. The receipt has a `SlackPost` for each target."""

    def __init__(self, settings: SlackSettings, context: ExporterContext) -> None:
        self._context = context
        self._router = _router(settings)
        self._templates = TemplateRenderer(TEMPLATES, context.templates)
        self._pacers: dict[str, Pacer] = defaultdict(lambda: Pacer("Slack", _POST_SECONDS))
        self._storms: dict[str, StormFolder] = defaultdict(StormFolder)
        self._bot = self._uploader = None
        if settings.token:
            api = SlackApi(settings.api_url, settings.token)
            self._bot = SlackBot(
                api, self._templates, self._pacers, reply_broadcast=settings.reply_broadcast
            )
            self._uploader = ChartUploader(self._bot)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        view = build_view(incident, report, self._context, snapshot)
        chart = None if incident.merged_into else plan_chart(snapshot, report, view.fired_at)
        draft = MessageDraft(
            incident,
            view,
            compose(self._templates, view),
            chart.alt_text if chart else "",
            urgency_of(incident, report),
        )
        posts = {
            key: post for key, stored in (previous or {}).items() if (post := parse_post(stored))
        }
        failures = self._deliver_all(draft, posts)
        if chart and self._uploader:
            edited = {key: post for key, post in posts.items() if post.ts and key not in failures}
            posts |= self._uploader.add(chart, draft, edited)
        receipt: Receipt = {key: post.model_dump(mode="json") for key, post in posts.items()}
        if failures:
            raise combine_failures(list(failures.values()), receipt)
        return receipt

    def _deliver_all(
        self, draft: MessageDraft, posts: dict[str, SlackPost]
    ) -> dict[str, DeliveryError]:
        """Return the errors, by target.

        A message stays where it is when the settings change: it is kept up to date, and takes the
        place of one in a new channel. Only if its channel is gone is it posted again.
        """
        failures: dict[str, DeliveryError] = {}

        def attempt(target: Target) -> None:
            try:
                self._deliver(target, draft, posts)
            except DeliveryError as error:
                failures[target.key] = error

        routed = {each.key: each for each in self._targets_for(draft.incident)}
        for key in [key for key, post in posts.items() if post.ts and key not in routed]:
            attempt(Target(key))
            if isinstance(error := failures.get(key), SlackError) and error.code in _CHANNEL_GONE:
                del posts[key], failures[key]
        left_behind = sum(key not in routed and post.folded is None for key, post in posts.items())
        replaced = [key for key in routed if key not in posts][:left_behind]
        for key, target in routed.items():
            if key not in replaced:
                attempt(target)
        return failures

    def _targets_for(self, incident: Incident) -> list[Target]:
        if incident.merged_into and not incident.alerts:
            return self._router.targets
        labels = [alert.labels for alert in sort_alerts(incident.alerts)]
        return self._router.targets_for(labels or [{}])

    def _deliver(self, target: Target, draft: MessageDraft, posts: dict[str, SlackPost]) -> None:
        """Each step is entered in `posts` as it succeeds, so that a retry does not repeat it."""
        key, known = target.key, posts.get(target.key)
        post_digest = partial(self._post_digest, target)
        folded = self._storms[key].fold(draft.view, draft.urgency, known, post_digest)
        known = known if known and known.folded is None else None
        if folded is not None:
            posts[key] = SlackPost(folded=folded)
        elif target.webhook_url:
            if not draft.incident.merged_into and (not known or draft.answer.revises(known)):
                self._post(target, self._revised(draft, known), draft.urgency)
                posts[key] = SlackPost(**dict(draft.answer))
        elif self._bot and (post := self._bot.write(key, draft, known)):
            posts[key] = post
            posts[key] = self._bot.announce(post, draft)

    def _revised(self, draft: MessageDraft, earlier: SlackPost | None) -> Message:
        """A message that follows an earlier one begins with what has changed."""
        if not earlier:
            return draft.message
        return with_headline(draft.message, compose_note(self._templates, draft.view, earlier))

    def _post_digest(self, target: Target, views: Sequence[IncidentView]) -> None:
        self._post(target, compose_digest(views, self._context.public_url), Urgency.OTHER)

    def _post(self, target: Target, message: Message, urgency: Urgency) -> None:
        """Post a message that is never edited."""
        if target.webhook_url:
            with self._pacers[target.key].turn(urgency):
                post_to_webhook(target.webhook_url, message)
        elif self._bot:
            self._bot.say(target.key, message, urgency)


def check(slack: SlackSettings) -> Iterator[SetupCheck]:
    """Nothing is posted."""
    if not _is_configured(slack):
        return
    targets = _router(slack).targets
    if any(target.webhook_url for target in targets):
        yield unchecked_url("slack", "An incoming webhook")
    if not (slack.token and (channels := [d.key for d in targets if not d.webhook_url])):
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
    except HttpError as error:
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
