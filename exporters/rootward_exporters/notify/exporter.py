"""Tells each routed URL the answer once it is sure or final, and again if the cause changes."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import partial

from pydantic import SecretStr

from rootward.integration import SetupCheck, unchecked_url
from rootward.model import DeliveryError, ExporterContext, Incident, Receipt, Report, Snapshot
from rootward_exporters.delivery import (
    Announcement,
    ChannelReceipt,
    NotDueError,
    Urgency,
    combine_failures,
)
from rootward_exporters.notify.channel import AppriseChannel
from rootward_exporters.notify.settings import NotifySettings, each_url
from rootward_exporters.routing import LabelRouter
from rootward_exporters.storm import digest_lines, urgency_of
from rootward_exporters.templates import Markdown, TemplateRenderer, TemplateSet
from rootward_exporters.view import IncidentView, build_view

# Together within Discord's 2,000 characters, the least of the chats.
_TITLE_LIMIT, _BODY_LIMIT = 200, 1750
_MARKDOWN = Markdown()
_TITLE, _BODY = "notify_title.j2", "notify_body.j2"
TEMPLATES = TemplateSet(_MARKDOWN, (_TITLE, _BODY), one_line=(_TITLE,))


def build(settings: NotifySettings, context: ExporterContext) -> "NotifyExporter":
    return NotifyExporter(_router(settings), context)


def check(settings: NotifySettings) -> Iterator[SetupCheck]:
    """Nothing is sent."""
    for channel in _router(settings).targets:
        yield unchecked_url("notify", channel.name)


def _router(settings: NotifySettings) -> LabelRouter[AppriseChannel]:
    known: dict[str, AppriseChannel] = {}  # A URL in two routes is still one channel.

    def channels(urls: tuple[SecretStr, ...] | SecretStr, setting: str) -> list[AppriseChannel]:
        numbered = enumerate(each_url(urls), 1)
        built = (AppriseChannel(url, f"URL {number} of {setting}") for number, url in numbered)
        return [known.setdefault(channel.key, channel) for channel in built]

    routes = [
        (route.matchers, channels(route.urls, f"notify's route {number}"))
        for number, route in enumerate(settings.routes, 1)
    ]
    return LabelRouter([*routes, ((), channels(settings.urls, "notify.urls"))])


class NotifyExporter:
    """Nothing can be edited or looked up. The receipt has a `ChannelReceipt` for each URL."""

    def __init__(self, router: LabelRouter[AppriseChannel], context: ExporterContext) -> None:
        self._router = router
        self._context = context
        self._templates = TemplateRenderer(TEMPLATES, context.templates)

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        receipt = dict(previous or {})
        channels = self._router.targets_for(alert.labels for alert in incident.alerts)
        if incident.merged_into or not channels:
            return receipt
        if not receipt and (wait := _seconds_until_settled(incident, report)) > 0:
            raise NotDueError("The answer is not yet sure or final.", wait)
        view = build_view(incident, report, self._context, snapshot)
        urgency, failures = urgency_of(incident, report), []
        for channel in channels:
            stored = receipt.get(channel.key)
            known = None if stored is None else ChannelReceipt.model_validate(stored)
            try:
                told = self._tell(channel, view, urgency, known)
                receipt[channel.key] = told.model_dump(mode="json")
            except DeliveryError as error:
                failures.append(error)
        if failures:
            raise combine_failures(failures, receipt)
        return receipt

    def _tell(
        self,
        channel: AppriseChannel,
        view: IncidentView,
        urgency: Urgency,
        known: ChannelReceipt | None,
    ) -> ChannelReceipt:
        folded = channel.storm.fold(view, urgency, known, partial(self._send_digest, channel))
        if folded is not None:
            return ChannelReceipt(folded=folded)
        answer = Announcement.of(view)
        if known and known.folded is None:
            if not answer.revises(known):
                return known
            view = known.followed_by(view)
        title, body = (self._templates.render(name, view) for name in (_TITLE, _BODY))
        _send(channel, title, body, urgency)
        return ChannelReceipt(**dict(answer))

    def _send_digest(self, channel: AppriseChannel, views: Sequence[IncidentView]) -> None:
        title, *lines, footer = digest_lines(views, self._context.public_url, _MARKDOWN)
        # The footer has the link, and so goes where it is never cut off.
        _send(channel, title, "\n\n".join([footer, *lines]), Urgency.OTHER)


def _seconds_until_settled(incident: Incident, report: Report) -> float:
    if report.verdict == "cause" or incident.status == "resolved" or not incident.final_at:
        return 0
    return (incident.final_at - datetime.now(UTC)).total_seconds()


def _send(channel: AppriseChannel, title: str, body: str, urgency: Urgency) -> None:
    channel.send(_MARKDOWN.clip(title, _TITLE_LIMIT), _MARKDOWN.clip(body, _BODY_LIMIT), urgency)
