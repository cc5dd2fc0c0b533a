"""What Apprise sends to: the incoming webhooks of four chats, and a real SMTP server."""

from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from rootward.demo.servers import free_port
from tests.support.standins.server import Reply, StandIn, message_reply

# By a part of the path: the field with the text, the most characters, and the status of a success.
_HOOKS = {
    "/hooks/": ("text", 16_383, 200),  # Mattermost
    "/api/webhooks/": ("content", 2000, 200),  # Discord
    "/v1/spaces/": ("text", 4096, 200),  # Google Chat
    "/workflows/": ("attachments", 28_000, 202),  # Teams
}


class ChatStandIn(StandIn):
    product = "a chat"

    def __init__(self, tls=None):
        super().__init__()
        self.tls, self.messages, self.gone = tls, [], set()

    @property
    def address(self):
        return self.origin.partition("://")[2]

    def mattermost(self, hook="team"):
        return f"mmost://{self.address}/{self.token}-{hook}"

    def texts(self, hook=""):
        return [text for path, text in self.messages if path.endswith(hook)]

    def _answer(self, request):
        known = [hook for part, hook in _HOOKS.items() if part in request.path]
        if not known or request.path.endswith(tuple(self.gone)):
            return message_reply(f"No hook {request.path}", 404)
        field, limit, status = known[0]
        text = request.body[field]
        if field == "attachments":
            text = "\n".join(block["text"] for block in text[0]["content"]["body"])
        if not 0 < len(text) <= limit:
            return message_reply("Invalid length", 400)
        self.messages.append((request.path, text))
        return Reply({}, status)


class Mailbox:
    """It knows no recipient called `nobody`."""

    def __init__(self):
        self.port, self.mails = free_port(), []

    def url(self, to="oncall@example.com"):
        return f"mailto://127.0.0.1:{self.port}?smtp=127.0.0.1&from=rootward@example.com&to={to}"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address.startswith("nobody@"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.mails.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@contextmanager
def smtp_server():
    mailbox = Mailbox()
    server = Controller(
        mailbox, "127.0.0.1", mailbox.port, server_hostname="mail", ready_timeout=60
    )
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()
