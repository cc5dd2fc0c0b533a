"""The state of a posted message, which is stored in the receipt and in the message's metadata."""

from pydantic import BaseModel, ValidationError

from rootward_exporters.slack._api import MessageRef
from rootward_exporters.slack._message import Message

REPORT_EVENT = "rootward_incident"
NOTE_EVENT = "rootward_suspect"


class SlackPost(BaseModel, frozen=True):
    """A posted message. All fields are empty for one that was sent to an incoming webhook."""

    channel: str = ""
    ts: str = ""
    # The `ts` of the thread's parent: Alertmanager's, or this one.
    thread: str = ""
    digest: str = ""
    # The first suspect that was last announced.
    suspect: str = ""
    # The uploaded chart, the series that it shows, and the digest of its last drawing.
    chart_file: str = ""
    chart_subject: str = ""
    chart_digest: str = ""
    # If a storm's digest lists the incident in place of a message: its `Urgency` at that time.
    folded: int | None = None

    @property
    def address(self) -> MessageRef:
        return MessageRef(self.channel, self.ts)

    def with_changes(self, **changes: str) -> "SlackPost":
        return self.model_copy(update=changes)

    def with_metadata(self, message: Message, kind: str, incident_id: str) -> Message:
        """The message, with metadata from which `post_from_metadata` can restore this."""
        state = self.model_dump(exclude={"channel", "ts", "thread"}, exclude_defaults=True)
        metadata = {"event_type": kind, "event_payload": {"incident": incident_id, **state}}
        return message | {"metadata": metadata}


def post_from_metadata(
    message: Message, channel: str, kind: str, incident_id: str
) -> SlackPost | None:
    match message:
        case {"ts": ts, "metadata": {"event_type": found, "event_payload": dict(state)}}:
            if (found, state.get("incident")) == (kind, incident_id):
                place = {"channel": channel, "ts": ts, "thread": message.get("thread_ts", ts)}
                return parse_post(state | place)
    return None


def parse_post(stored: object) -> SlackPost | None:
    try:
        return SlackPost.model_validate(stored)
    except ValidationError:
        return None
