"""Adds the chart to messages that are already out. Nothing here can fail a delivery."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from functools import cache

from rootward.model import DeliveryError
from rootward_exporters._chart import Chart
from rootward_exporters._failures import SlackError
from rootward_exporters._slack_bot import Bot, Draft
from rootward_exporters._slack_post import Post

_log = logging.getLogger(__name__)

# Fewer than the service has threads for Slack, so that one is always free for a new message.
_AT_ONCE = 3
# Slack refuses to show a file until it has processed it. Asking would take one more scope.
_PAUSES = (0.5, 1.0, 2.0, 4.0)


class Charts:
    def __init__(self, bot: Bot) -> None:
        self._bot = bot
        self._slots = threading.Semaphore(_AT_ONCE)

    def add(self, chart: Chart, draft: Draft, posts: Mapping[str, Post]) -> dict[str, Post]:
        """The posts that changed. A chart that is left out gets a try at the next change."""
        due = {key: post for key, post in posts.items() if post.chart_digest != chart.digest}
        if not (due and self._slots.acquire(blocking=False)):
            return {}
        try:
            upload = cache(lambda: self._bot.api.upload("chart.png", _drawn(chart)))
            return {key: self._try(post, chart, draft, upload) for key, post in due.items()}
        finally:
            self._slots.release()

    def _try(self, post: Post, chart: Chart, draft: Draft, upload: Callable[[], str]) -> Post:
        tried = post.but(chart_subject=chart.subject, chart_digest=chart.digest)
        try:
            return self._show(tried.but(chart_file=upload()), draft)
        except DeliveryError as error:
            lacks_scope = isinstance(error, SlackError) and error.code == "missing_scope"
            reason = "Give the app the files:write scope." if lacks_scope else error
            _log.warning("Incident %s has no new chart. %s", draft.incident.id, reason)
            return post if error.retryable else tried
        except Exception:
            _log.exception("The chart of incident %s could not be drawn", draft.incident.id)
            return tried

    def _show(self, post: Post, draft: Draft) -> Post:
        for pause in (0, *_PAUSES):
            time.sleep(pause)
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
        import rootward_exporters._drawing  # noqa: F401
    except Exception:
        _log.exception("Messages will have no chart")


def _drawn(chart: Chart) -> bytes:
    from rootward_exporters._drawing import draw

    return draw(chart)
