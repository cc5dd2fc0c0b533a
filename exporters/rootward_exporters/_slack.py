"""One message for each incident, in each channel that its alerts are routed to."""

from rootward.model import DeliveryError, Incident, Receipt, Report, Snapshot
from rootward_exporters._chart import plan_chart
from rootward_exporters._failures import most_hopeful
from rootward_exporters._markup import MRKDWN
from rootward_exporters._settings import ExporterContext, SlackSettings
from rootward_exporters._slack_api import SlackApi, post_to_webhook
from rootward_exporters._slack_bot import Bot, Draft
from rootward_exporters._slack_charts import Charts, warm_up
from rootward_exporters._slack_message import TEMPLATES, compose
from rootward_exporters._slack_post import Post, restore
from rootward_exporters._slack_routes import Destination, Routes
from rootward_exporters._templates import Templates
from rootward_exporters._view import describe


class SlackExporter:
    """The receipt has a `Post` for each destination."""

    def __init__(self, settings: SlackSettings, context: ExporterContext) -> None:
        self._context = context
        self._routes = Routes(settings)
        self._templates = Templates(TEMPLATES, MRKDWN, context.templates)
        self._bot = self._charts = None
        if settings.token:
            api = SlackApi(settings.api_url, settings.token)
            self._bot = Bot(api, self._templates, reply_broadcast=settings.reply_broadcast)
            self._charts = Charts(self._bot)

    def warm_up(self) -> None:
        if self._charts:
            warm_up()

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        view = describe(incident, report, self._context)
        chart = None if incident.merged_into else plan_chart(snapshot, report, view.fired_at)
        draft = Draft(
            incident, view, compose(self._templates, view), chart.subject if chart else ""
        )
        posts = {key: post for key, held in (previous or {}).items() if (post := restore(held))}
        # A message stays up to date even when its route has been changed since.
        earlier = [Destination(key) for key, post in posts.items() if post.ts]
        failures: dict[str, DeliveryError] = {}
        for destination in dict.fromkeys([*earlier, *self._routes.of(incident)]):
            try:
                self._deliver(destination, draft, posts)
            except DeliveryError as error:
                failures[destination.key] = error
        if chart and self._charts:
            edited = {key: post for key, post in posts.items() if post.ts and key not in failures}
            posts |= self._charts.add(chart, draft, edited)
        receipt: Receipt = {key: post.model_dump() for key, post in posts.items()}
        if failures:
            raise most_hopeful(list(failures.values()), receipt)
        return receipt

    def _deliver(self, destination: Destination, draft: Draft, posts: dict[str, Post]) -> None:
        """Each step is entered in `posts` as it succeeds, so that a retry does not repeat it."""
        key = destination.key
        if destination.webhook_url:
            if key not in posts and not draft.incident.merged_into:
                post_to_webhook(destination.webhook_url, draft.message)
                posts[key] = Post()
        elif self._bot and (post := self._bot.write(key, draft, posts.get(key))):
            posts[key] = post
            posts[key] = self._bot.announce(post, draft)
