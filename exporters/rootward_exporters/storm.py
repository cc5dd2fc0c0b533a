"""Decides which incidents get a message of their own in a storm, and folds the rest together."""

import random
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rootward.model import Incident, Report
from rootward_exporters.delivery import ChannelReceipt, PostponedError, Urgency
from rootward_exporters.templates import Html
from rootward_exporters.view import IncidentView

# A channel gets this many messages without a cause in a window, and as many again for pages.
MOST_MESSAGES = 10
_WINDOW_SECONDS = 300
# A digest gathers incidents for this long.
_GATHER_SECONDS = 60.0
# An incident that has not come back for this long was merged, or went to another replica.
_FORGET_SECONDS = 3600
_DIGEST_NAMES = 10

PostDigest = Callable[[Sequence[IncidentView]], None]

_SEVERITY_LABELS = ("severity", "sloth_severity", "priority")
_PAGING = frozenset({"page", "critical", "crit", "emergency", "fatal", "p0", "p1", "sev0", "sev1"})


def urgency_of(incident: Incident, report: Report) -> Urgency:
    if incident.status == "resolved" or incident.unheard_since:
        return Urgency.OTHER
    if report.verdict == "cause":
        return Urgency.CAUSE
    firing = (alert for alert in incident.alerts if alert.status == "firing")
    severities = {alert.labels.get(key, "").lower() for alert in firing for key in _SEVERITY_LABELS}
    return Urgency.PAGE if severities & _PAGING else Urgency.OTHER


def digest_lines(views: Sequence[IncidentView], public_url: str | None, markup: Html) -> list[str]:
    """A digest's headline, a line for each of the first alert names, and its footer."""
    by_name = defaultdict(list)
    for view in views:
        by_name[view.alerts[0].name if view.alerts else "Alert"].append(view)
    count = "1 more incident" if len(views) == 1 else f"{len(views)} more incidents"
    lines = [
        f"{markup.link(first.incident_url, name)} ×{len(others) + 1}"
        f" · {'such as: ' if others else ''}{markup.text(first.summary)}"
        for name, (first, *others) in list(by_name.items())[:_DIGEST_NAMES]
    ]
    if left_out := len(by_name) - len(lines):
        lines.append(f"… and {left_out} more alert names.")
    footer = "An incident gets its own message as soon as its cause is found."
    if public_url:
        link = markup.link(f"{public_url.rstrip('/')}/incidents", "All incidents")
        footer = f"{footer} {link}"
    headline = f"🌩️ Alert storm: {count} without a clear cause."
    return [markup.finish(line) for line in (headline, *lines, footer)]


class _StormEntry(NamedTuple):
    at: float
    urgency: Urgency
    view: IncidentView


class StormFolder:
    """The recent incidents of one channel, by ID.

    This is only kept in memory. An incident counts as delivered once a digest has listed it, and
    until then its job keeps coming back, so a restart loses none.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._admitted: dict[str, _StormEntry] = {}
        self._waiting: dict[str, _StormEntry] = {}
        self._listed: dict[str, _StormEntry] = {}

    def fold(
        self, view: IncidentView, urgency: Urgency, known: ChannelReceipt | None, post: PostDigest
    ) -> int | None:
        """The receipt's `folded` if a digest stands for the incident, or None for a message."""
        if known:
            if known.folded is None:
                return None
            if view.merged_into or not (view.verdict == "cause" or urgency > known.folded):
                return known.folded
        if view.merged_into or self._admits(view, urgency):
            return None
        self._list(view, urgency, post)
        return urgency

    def _admits(self, view: IncidentView, urgency: Urgency) -> bool:
        """Whether the incident may have a message of its own. One with a cause always may."""
        key = view.incident_id
        with self._lock:
            self._forget()
            if view.verdict != "cause" and key not in self._admitted:
                folded = self._waiting.get(key) or self._listed.get(key)
                used = sum(each.urgency == urgency for each in self._admitted.values())
                if used >= MOST_MESSAGES or (folded and folded.urgency >= urgency):
                    return False
                self._admitted[key] = _StormEntry(time.monotonic(), urgency, view)
            self._waiting.pop(key, None)
            return True

    def _list(self, view: IncidentView, urgency: Urgency, post: PostDigest) -> None:
        """Return once `post` has been given the incident. Until then, raise `PostponedError`."""
        with self._lock:
            if self._listed.pop(view.incident_id, None):
                return
            now = time.monotonic()
            self._waiting.setdefault(view.incident_id, _StormEntry(now, urgency, view))
            if (wait := next(iter(self._waiting.values())).at + _GATHER_SECONDS - now) > 0:
                # The first comes back to post it. Hundreds at once would hold up a cause.
                is_first = next(iter(self._waiting)) == view.incident_id
                wait += 0 if is_first else random.uniform(0, _GATHER_SECONDS)
                raise PostponedError("It waits for the digest of a storm.", wait)
            pages_first = sorted(self._waiting.values(), key=lambda entry: -entry.urgency)
            post([entry.view for entry in pages_first])
            del self._waiting[view.incident_id]
            self._listed |= self._waiting
            self._waiting = {}

    def _forget(self) -> None:
        self._admitted = _younger_than(_WINDOW_SECONDS, self._admitted)
        self._waiting = _younger_than(_FORGET_SECONDS, self._waiting)
        self._listed = _younger_than(_FORGET_SECONDS, self._listed)


def _younger_than(seconds: float, entries: dict[str, _StormEntry]) -> dict[str, _StormEntry]:
    oldest = time.monotonic() - seconds
    return {key: entry for key, entry in entries.items() if entry.at > oldest}
