"""What is known of a posted message. The receipt holds it, and so does the message itself."""

from pydantic import BaseModel, ValidationError

from rootward_exporters._slack_api import Address
from rootward_exporters._slack_message import Message

REPORT = "rootward_incident"
NOTE = "rootward_suspect"


class Post(BaseModel, frozen=True):
    """The default is a message sent to an incoming webhook, of which nothing more is known."""

    channel: str = ""
    ts: str = ""
    # The message that heads its thread: Alertmanager's, or this one.
    thread: str = ""
    digest: str = ""
    # The last first suspect that readers were told of.
    suspect: str = ""
    # The uploaded chart, the series that it shows, and the digest of its last drawing.
    chart_file: str = ""
    chart_subject: str = ""
    chart_digest: str = ""

    @property
    def address(self) -> Address:
        return Address(self.channel, self.ts)

    def but(self, **changes: str) -> "Post":
        return self.model_copy(update=changes)

    def stamped(self, message: Message, kind: str, incident_id: str) -> Message:
        """The message, with metadata from which `recognize` can restore this."""
        state = self.model_dump(exclude={"channel", "ts", "thread"}, exclude_defaults=True)
        metadata = {"event_type": kind, "event_payload": {"incident": incident_id, **state}}
        return message | {"metadata": metadata}


def recognize(message: Message, channel: str, kind: str, incident_id: str) -> Post | None:
    match message:
        case {"ts": ts, "metadata": {"event_type": found, "event_payload": dict(state)}}:
            if (found, state.get("incident")) == (kind, incident_id):
                place = {"channel": channel, "ts": ts, "thread": message.get("thread_ts", ts)}
                return restore(state | place)
    return None


def restore(stored: object) -> Post | None:
    try:
        return Post.model_validate(stored)
    except ValidationError:
        return None
