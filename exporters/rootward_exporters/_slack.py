"""One message for each incident, edited in place."""

import logging

from rootward.model import Incident, Receipt, Report, Snapshot
from rootward_exporters._failures import SlackError
from rootward_exporters._markup import MRKDWN
from rootward_exporters._receipts import digest
from rootward_exporters._settings import ExporterContext
from rootward_exporters._slack_api import Address, Message, SlackApi
from rootward_exporters._slack_message import TEMPLATES, compose
from rootward_exporters._templates import Templates
from rootward_exporters._view import describe

_log = logging.getLogger(__name__)

_EVENT_TYPE = "rootward_incident"
_CLOCK_SKEW_SECONDS = 300


class SlackExporter:
    def __init__(self, api: SlackApi, channel: str, context: ExporterContext) -> None:
        self._api = api
        self._channel = channel
        self._public_url = context.public_url
        self._templates = Templates(TEMPLATES, MRKDWN, context.templates)
        self._warned_of_history = False

    def publish(
        self, incident: Incident, snapshot: Snapshot, report: Report, previous: Receipt | None
    ) -> Receipt:
        message = compose(self._templates, describe(incident, report, self._public_url))
        current = digest(message)
        message["metadata"] = {
            "event_type": _EVENT_TYPE,
            "event_payload": {"incident": incident.id, "digest": current},
        }
        address = self._update(previous, message, current) or self._adopt_or_post(
            incident, message, current
        )
        return {**address._asdict(), "digest": current}

    def _update(self, receipt: Receipt | None, message: Message, current: str) -> Address | None:
        """Bring the receipt's message up to date. None when there is no such message."""
        match receipt:
            case {"channel": str(channel), "ts": str(ts), "digest": written}:
                address = Address(channel, ts)
            case _:
                return None
        if written != current:
            try:
                self._api.edit(address, message)
            except SlackError as error:
                if error.code == "message_not_found":
                    return None
                raise
        return address

    def _adopt_or_post(self, incident: Incident, message: Message, current: str) -> Address:
        if address := self._update(self._recover_receipt(incident), message, current):
            return address
        address = self._api.post(self._channel, message)
        # A post may name its channel, but reading history takes the ID.
        self._channel = address.channel
        return address

    def _recover_receipt(self, incident: Incident) -> Receipt | None:
        """Find a message that was posted but never recorded, if the app may read the channel."""
        channel = self._channel
        since = incident.opened_at.timestamp() - _CLOCK_SKEW_SECONDS
        try:
            for message in self._api.history(channel, since):
                match message:
                    case {
                        "ts": str(ts),
                        "metadata": {"event_type": kind, "event_payload": dict(payload)},
                    } if (kind, payload.get("incident")) == (_EVENT_TYPE, incident.id):
                        return {"channel": channel, "ts": ts, "digest": payload.get("digest")}
        except SlackError as error:
            if error.retryable:
                raise
            self._warn_of_history(error.code)
        return None

    def _warn_of_history(self, code: str) -> None:
        if not self._warned_of_history:
            self._warned_of_history = True
            _log.warning(
                "Slack's history cannot be read (%s), so a message could be posted twice after a"
                " crash. Give the app the channels:history scope (groups:history for a private"
                " channel), invite it, and set slack.channel to the channel's ID.",
                code,
            )
