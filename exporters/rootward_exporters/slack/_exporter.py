"""One message for each incident, in each channel that its alerts are routed to."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.chart import plan_chart
from rootward_exporters.delivery import Pacer, SlackError, Urgency, combine_failures
from rootward_exporters.settings import SlackSettings
from rootward_exporters.slack._api import SlackApi, post_to_webhook
from rootward_exporters.slack._bot import MessageDraft, SlackBot
from rootward_exporters.slack._chart_upload import ChartUploader, warm_up
from rootward_exporters.slack._message import Message, compose, compose_digest
from rootward_exporters.slack._post import SlackPost, parse_post
from rootward_exporters.slack._routing import Destination, SlackRouter
from rootward_exporters.slack._storm import StormFolder, urgency_of
from rootward_exporters.templates import MRKDWN, SLACK_TEMPLATES, TemplateRenderer
from rootward_exporters.view import IncidentView, build_view

_POST_SECONDS = 1.0  # Slack's limit for each channel.
_CHANNEL_GONE = ("channel_not_found", "is_archived", "not_in_channel")


class SlackExporter:
    """Posts and edits messages. The receipt has a `SlackPost` for each destination."""

    def __init__(self, settings: SlackSettings, context: ExporterContext) -> None:
        self._context = context
        self._router = SlackRouter(settings)
        self._templates = TemplateRenderer(SLACK_TEMPLATES, MRKDWN, context.templates)
        self._pacers: dict[str, Pacer] = defaultdict(lambda: Pacer("Slack", _POST_SECONDS))
        self._storms: dict[str, StormFolder] = defaultdict(StormFolder)
        self._bot = self._uploader = None
        if settings.token:
            api = SlackApi(settings.api_url, settings.token)
            self._bot = SlackBot(
                api, self._templates, self._pacers, reply_broadcast=settings.reply_broadcast
            )
            self._uploader = ChartUploader(self._bot)

    def warm_up(self) -> None:
        if self._uploader:
            warm_up()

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
        receipt: Receipt = {key: post.model_dump() for key, post in posts.items()}
        if failures:
            raise combine_failures(list(failures.values()), receipt)
        return receipt

    def _deliver_all(
        self, draft: MessageDraft, posts: dict[str, SlackPost]
    ) -> dict[str, DeliveryError]:
        """Return the errors, by destination.

        A message stays where it is when the settings change: it is kept up to date, and takes the
        place of one in a new channel. Only if its channel is gone is it posted again.
        """
        failures: dict[str, DeliveryError] = {}

        def attempt(destination: Destination) -> None:
            try:
                self._deliver(destination, draft, posts)
            except DeliveryError as error:
                failures[destination.key] = error

        routed = {each.key: each for each in self._router.destinations_for(draft.incident)}
        for key in [key for key, post in posts.items() if post.ts and key not in routed]:
            attempt(Destination(key))
            if isinstance(error := failures.get(key), SlackError) and error.code in _CHANNEL_GONE:
                del posts[key], failures[key]
        left_behind = sum(key not in routed and post.folded is None for key, post in posts.items())
        replaced = [key for key in routed if key not in posts][:left_behind]
        for key, destination in routed.items():
            if key not in replaced:
                attempt(destination)
        return failures

    def _deliver(
        self, destination: Destination, draft: MessageDraft, posts: dict[str, SlackPost]
    ) -> None:
        """Each step is entered in `posts` as it succeeds, so that a retry does not repeat it."""
        key, known = destination.key, posts.get(destination.key)
        if known and known.folded is not None:
            is_news = draft.view.verdict == "cause" or draft.urgency > known.folded
            if draft.incident.merged_into or not is_news:
                return
            known = None
        is_new = not (known or draft.incident.merged_into)
        if is_new and not self._storms[key].admits(draft.view, draft.urgency):
            post_digest = partial(self._post_digest, destination)
            self._storms[key].fold(draft.view, draft.urgency, post_digest)
            posts[key] = SlackPost(folded=draft.urgency)
        elif destination.webhook_url:
            if is_new:
                self._post(destination, draft.message, draft.urgency)
                posts[key] = SlackPost()
        elif self._bot and (post := self._bot.write(key, draft, known)):
            posts[key] = post
            posts[key] = self._bot.announce(post, draft)

    def _post_digest(self, destination: Destination, views: Sequence[IncidentView]) -> None:
        self._post(destination, compose_digest(views, self._context.public_url), Urgency.OTHER)

    def _post(self, destination: Destination, message: Message, urgency: Urgency) -> None:
        """Post a message that is never edited."""
        if destination.webhook_url:
            with self._pacers[destination.key].turn(urgency):
                post_to_webhook(destination.webhook_url, message)
        elif self._bot:
            self._bot.say(destination.key, message, urgency)
