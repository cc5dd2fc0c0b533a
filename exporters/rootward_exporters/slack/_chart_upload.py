"""Adds the chart to messages that are already posted. A failure here never fails the delivery."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from functools import cache

from rootward.model import DeliveryError
from rootward_exporters.chart import MessageChart
from rootward_exporters.delivery import SlackError
from rootward_exporters.slack._bot import MessageDraft, SlackBot
from rootward_exporters.slack._post import SlackPost

_log = logging.getLogger(__name__)

# Fewer than the service has threads for Slack, so that one is always free for a new message.
_MAX_CONCURRENT_UPLOADS = 3
# Slack refuses to show a file until it has processed it. Polling it would need another scope.
_RETRY_DELAYS = (0.5, 1.0, 2.0, 4.0)


class ChartUploader:
    def __init__(self, bot: SlackBot) -> None:
        self._bot = bot
        self._slots = threading.Semaphore(_MAX_CONCURRENT_UPLOADS)

    def add(
        self, chart: MessageChart, draft: MessageDraft, posts: Mapping[str, SlackPost]
    ) -> dict[str, SlackPost]:
        """Return the posts that changed. A skipped chart is tried again at the next change."""
        due = {key: post for key, post in posts.items() if post.chart_digest != chart.digest}
        if not (due and self._slots.acquire(blocking=False)):
            return {}
        try:
            upload = cache(lambda: self._bot.api.upload("chart.png", _render(chart)))
            return {key: self._try_attach(post, chart, draft, upload) for key, post in due.items()}
        finally:
            self._slots.release()

    def _try_attach(
        self, post: SlackPost, chart: MessageChart, draft: MessageDraft, upload: Callable[[], str]
    ) -> SlackPost:
        tried = post.with_changes(chart_subject=chart.alt_text, chart_digest=chart.digest)
        try:
            return self._attach(tried.with_changes(chart_file=upload()), draft)
        except DeliveryError as error:
            lacks_scope = isinstance(error, SlackError) and error.code == "missing_scope"
            reason = "Give the app the files:write scope." if lacks_scope else error
            _log.warning("Incident %s has no new chart. %s", draft.incident.id, reason)
            return post if error.retryable else tried
        except Exception:
            _log.exception("The chart of incident %s could not be drawn", draft.incident.id)
            return tried

    def _attach(self, post: SlackPost, draft: MessageDraft) -> SlackPost:
        for delay in (0, *_RETRY_DELAYS):
            time.sleep(delay)
            try:
                self._bot.edit(post, draft)
            except SlackError as error:
                if error.code != "invalid_blocks":
                    raise
            else:
                return post
        raise DeliveryError("Slack took too long to process it.", retryable=True)


def warm_up() -> None:
    """Load matplotlib, which looks through all of the machine's fonts the first time."""
    try:
        from rootward_exporters.chart import draw_png  # noqa: F401
    except Exception:
        _log.exception("Messages will have no chart")


def _render(chart: MessageChart) -> bytes:
    from rootward_exporters.chart import draw_png

    return draw_png(chart)
