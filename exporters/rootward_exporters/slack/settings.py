"""The `slack` section of the settings."""

from typing import Self

from pydantic import model_validator

from rootward.integration import SecretUrl, Section, Text, Token, Url
from rootward_exporters.routing import Matchers


class _SlackAddress(Section, frozen=True):
    channel: Text = None
    webhook_url: SecretUrl = None

    @model_validator(mode="after")
    def _refuse_both(self) -> Self:
        if self.channel and self.webhook_url:
            raise ValueError("set channel or webhook_url, not both: a webhook has its own channel")
        return self


class SlackRoute(_SlackAddress, frozen=True):
    """Where to send the incidents of alerts that meet all of `matchers`."""

    matchers: Matchers

    @model_validator(mode="after")
    def _refuse_neither(self) -> Self:
        if not (self.channel or self.webhook_url):
            raise ValueError("a route needs a channel or a webhook_url")
        return self


class SlackSettings(_SlackAddress, frozen=True):
    """`channel` or `webhook_url` gets what no route takes. Channels need the bot's `token`."""

    token: Token = None
    routes: tuple[SlackRoute, ...] = ()
    reply_broadcast: bool = False
    api_url: Url = None


SECTION = SlackSettings
