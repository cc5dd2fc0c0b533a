"""The settings of the built-in exporters, and their validators."""

import re
from typing import Annotated, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, SecretStr, model_validator

from rootward_exporters.settings._matchers import parse_matchers


def _trimmed(value: object) -> object:
    """An empty variable is an unset one, and a secret read from a file ends in a newline."""
    if isinstance(value, SecretStr):
        if (text := value.get_secret_value()) and text == text.strip():
            return value  # It may be one that follows its file.
        value = text
    return (value.strip() or None) if isinstance(value, str) else value


def _checked_url(url: str | None) -> str | None:
    if url is None:
        return None
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:  # Its message quotes a part of the URL, which could be a password.
        usable = False
    if not usable or re.search(r"[\s?#]", url):
        raise ValueError("write it as http(s)://host[:port][/path]")
    if "@" in parts.netloc:
        raise ValueError("take the user and password out of the URL, and set the token instead")
    return url


def _checked_secret_url(url: SecretStr | None) -> SecretStr | None:
    """A webhook's URL is its password, and may hold that in a query."""
    if url:
        address, _, query = url.get_secret_value().partition("?")
        _checked_url(address + re.sub(r"\S", "", query))
    return url


def _checked_matchers(text: str) -> str:
    parse_matchers(text)
    return text


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _checked_token(token: SecretStr | None) -> SecretStr | None:
    # HTTP libraries refuse such a header with an error that quotes it.
    if token and not re.fullmatch(r"[!-~]+", token.get_secret_value()):
        raise ValueError("a token has only ASCII characters and no spaces; copy it again")
    return token


_Text = Annotated[str | None, BeforeValidator(_trimmed)]
_Url = Annotated[_Text, AfterValidator(_checked_url)]
_Token = Annotated[SecretStr | None, BeforeValidator(_trimmed), AfterValidator(_checked_token)]
_SecretUrl = Annotated[
    SecretStr | None, BeforeValidator(_trimmed), AfterValidator(_checked_secret_url)
]
_Matchers = Annotated[
    tuple[Annotated[str, AfterValidator(_checked_matchers)], ...], BeforeValidator(_listed)
]


class _Section(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    pass


class GrafanaSettings(_Section, frozen=True):
    """Grafana's address, and a service account's token. Links go to `public_url`, if it differs."""

    url: _Url = None
    token: _Token = None
    public_url: _Url = None

    @property
    def browser_url(self) -> str | None:
        return self.public_url or self.url


class _SlackDestination(_Section, frozen=True):
    channel: _Text = None
    webhook_url: _SecretUrl = None

    @model_validator(mode="after")
    def _refuse_both(self) -> Self:
        if self.channel and self.webhook_url:
            raise ValueError("set channel or webhook_url, not both: a webhook has its own channel")
        return self


class SlackRoute(_SlackDestination, frozen=True):
    """Where to send the incidents of alerts that meet all of `matchers`."""

    matchers: _Matchers

    @model_validator(mode="after")
    def _refuse_neither(self) -> Self:
        if not (self.channel or self.webhook_url):
            raise ValueError("a route needs a channel or a webhook_url")
        return self


class SlackSettings(_SlackDestination, frozen=True):
    """`channel` or `webhook_url` gets what no route takes. Channels need the bot's `token`."""

    token: _Token = None
    routes: tuple[SlackRoute, ...] = ()
    reply_broadcast: bool = False
    api_url: _Url = None


class WebhookSettings(_Section, frozen=True):
    """Where to send each report as JSON, and a bearer token to send with it."""

    url: _SecretUrl = None
    token: _Token = None
