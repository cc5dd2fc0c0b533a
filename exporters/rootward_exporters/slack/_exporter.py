"""One message for each incident, in each channel that its alerts are routed to."""

from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.chart import plan_chart
from rootward_exporters.delivery import combine_failures
from rootward_exporters.settings import SlackSettings
from rootward_exporters.slack._api import SlackApi, post_to_webhook
from rootward_exporters.slack._bot import MessageDraft, SlackBot
from rootward_exporters.slack._chart_upload import ChartUploader, warm_up
from rootward_exporters.slack._message import compose
from rootward_exporters.slack._post import SlackPost, parse_post
from rootward_exporters.slack._routing import Destination, SlackRouter
from rootward_exporters.templates import MRKDWN, SLACK_TEMPLATES, TemplateRenderer
from rootward_exporters.view import build_view


class SlackExporter:
    """Posts and edits messages. The receipt has a `SlackPost` for each destination."""

    def __init__(self, settings: SlackSettings, context: ExporterContext) -> None:
        self._context = context
        self._router = SlackRouter(settings)
        self._templates = TemplateRenderer(SLACK_TEMPLATES, MRKDWN, context.templates)
        self._bot = self._uploader = None
        if settings.token:
            api = SlackApi(settings.api_url, settings.token)
            self._bot = SlackBot(api, self._templates, reply_broadcast=settings.reply_broadcast)
            self._uploader = ChartUploader(self._bot)

    def warm_up(self) -> None:
        if self._uploader:
            warm_up()

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        view = build_view(incident, report, self._context)
        chart = None if incident.merged_into else plan_chart(snapshot, report, view.fired_at)
        draft = MessageDraft(
            incident, view, compose(self._templates, view), chart.alt_text if chart else ""
        )
        posts = {
            key: post for key, stored in (previous or {}).items() if (post := parse_post(stored))
        }
        # A message stays up to date even when its route has been changed since.
        earlier = [Destination(key) for key, post in posts.items() if post.ts]
        failures: dict[str, DeliveryError] = {}
        for destination in dict.fromkeys([*earlier, *self._router.destinations_for(incident)]):
            try:
                self._deliver(destination, draft, posts)
            except DeliveryError as error:
                failures[destination.key] = error
        if chart and self._uploader:
            edited = {key: post for key, post in posts.items() if post.ts and key not in failures}
            posts |= self._uploader.add(chart, draft, edited)
        receipt: Receipt = {key: post.model_dump() for key, post in posts.items()}
        if failures:
            raise combine_failures(list(failures.values()), receipt)
        return receipt

    def _deliver(
        self, destination: Destination, draft: MessageDraft, posts: dict[str, SlackPost]
    ) -> None:
        """Each step is entered in `posts` as it succeeds, so that a retry does not repeat it."""
        key = destination.key
        if destination.webhook_url:
            if key not in posts and not draft.incident.merged_into:
                post_to_webhook(destination.webhook_url, draft.message)
                posts[key] = SlackPost()
        elif self._bot and (post := self._bot.write(key, draft, posts.get(key))):
            posts[key] = post
            posts[key] = self._bot.announce(post, draft)
