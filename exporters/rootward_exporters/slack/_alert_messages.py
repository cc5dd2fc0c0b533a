"""Recognizes Alertmanager's own message about an incident's alerts."""

import html
import re
from collections.abc import Iterable
from functools import cached_property

from rootward.model import Incident
from rootward_exporters.slack._message import Message

# What deploy/slack/rootward.tmpl writes, and what Alertmanager and Grafana write by default.
_MARKER = re.compile(r"rootward((?: [0-9a-f]+@[0-9]+)*)( more)?")
_TITLE = re.compile(r"\[FIRING:[0-9]+(?:, RESOLVED:[0-9]+)?\](.*?)(?: \| .*)?", re.DOTALL)
_CLOCK_SKEW_SECONDS = 5


class AlertMessageFinder:
    def __init__(self, incident: Incident) -> None:
        self._incident = incident

    def find(self, messages: Iterable[Message]) -> list[Message]:
        """The messages about this incident: marked ones first, then the nearest in time."""
        opened = self._incident.opened_at.timestamp()
        return sorted(
            filter(self._is_about_incident, messages),
            key=lambda message: (not is_marked(message), abs(float(message["ts"]) - opened)),
        )

    def _is_about_incident(self, message: Message) -> bool:
        if marker := _marker(message):
            if not self._episodes.isdisjoint(marker[1].split()):
                return True
            if not marker[2]:  # It lists all of its alerts.
                return False
        # The title has the values of the labels that its alerts share. An earlier episode had the
        # same title, so the message must not be older than the alert.
        words, latest = _title_words(message), float(message["ts"]) + _CLOCK_SKEW_SECONDS
        return bool(words) and any(
            start <= latest and words <= values for start, values in self._label_words
        )

    @cached_property
    def _episodes(self) -> set[str]:
        return {f"{a.fingerprint}@{int(a.starts_at.timestamp())}" for a in self._incident.alerts}

    @cached_property
    def _label_words(self) -> list[tuple[float, set[str]]]:
        return [
            (alert.starts_at.timestamp(), _words(" ".join(alert.labels.values())))
            for alert in self._incident.alerts
        ]


def is_marked(message: Message) -> bool:
    return _marker(message) is not None


def is_alert(message: Message) -> bool:
    return is_marked(message) or bool(_title_words(message))


def _marker(message: Message) -> re.Match[str] | None:
    return _MARKER.fullmatch(_attachment_field(message, "callback_id"))


def _title_words(message: Message) -> set[str]:
    # People who word their own title mostly leave the fallback as it was.
    for field in ("fallback", "title"):
        # Slack makes a link of what looks like an address.
        text = re.sub(r"<(?:[^<>|]*\|)?([^<>]*)>", r"\1", _attachment_field(message, field))
        if title := _TITLE.fullmatch(html.unescape(text)):
            return _words(title[1])
    return set()


def _attachment_field(message: Message, field: str) -> str:
    match message:
        case {"attachments": [dict(first), *_]}:
            return str(first.get(field, ""))
    return ""


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\s()]+", text))
