"""The exporters' settings, and their validation. Imports no client library."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self, TypeVar
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    SecretStr,
    ValidationError,
    model_validator,
)

from rootward.model import InputError

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_MATCHER = re.compile(
    rf"""\s* (?P<name> {_QUOTED} | [^\s{{}}!=~,"']+ )
         \s* (?P<operator> =~ | !~ | != | = )
         \s* (?P<value> {_QUOTED} | (?![=~'`]) [^,"]*? )
         \s* (?: ,\s* | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPES = {"n": "\n", '"': '"', "\\": "\\"}


@dataclass(frozen=True)
class RouteMatcher:
    name: str
    pattern: re.Pattern[str]
    negated: bool

    def matches(self, labels: Mapping[str, str]) -> bool:
        """A label that is missing counts as empty."""
        return bool(self.pattern.fullmatch(labels.get(self.name, ""))) != self.negated


def parse_matchers(text: str) -> list[RouteMatcher]:
    """Read `team="db"` or `{team="db", severity=~"page|ticket"}`, or raise `ValueError`."""
    rest, matchers = text.strip(), []
    if rest.startswith("{") and rest.endswith("}"):
        rest = rest[1:-1].strip()
    while rest:
        if not (found := _MATCHER.match(rest)):
            raise ValueError(
                f"{text!r} is not a matcher; write a label, one of = != =~ !~, and a value in"
                ' double quotes, such as team="payments"'
            )
        value, operator = _unquoted(found["value"]), found["operator"]
        pattern = _compiled(value if "~" in operator else re.escape(value))
        matchers.append(RouteMatcher(_unquoted(found["name"]), pattern, negated="!" in operator))
        rest = rest[found.end() :]
    return matchers


def _unquoted(text: str) -> str:
    """As in Alertmanager, a backslash that escapes nothing stays, for the regex."""
    text = text[1:-1] if text.startswith('"') else text
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), text)


def _compiled(regex: str) -> re.Pattern[str]:
    if re.search(r"\[:\^?[a-z]+:\]", regex):  # Python would read it as a set of letters.
        raise ValueError(f"{regex!r} has a class like [:alpha:]; write it as a range, like a-z")
    try:
        return re.compile(regex)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"{regex!r} is not a regular expression: {error}") from None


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


_Settings = TypeVar("_Settings", bound=BaseModel)


def grafana_section(settings: Mapping[str, Any]) -> tuple[str, SecretStr] | None:
    """The URL and the token."""
    grafana = _read("grafana", GrafanaSettings, settings)
    if grafana.url and grafana.token:
        return grafana.url, grafana.token
    if grafana.url or grafana.token:
        raise _half_configured("grafana", missing="token" if grafana.url else "url")
    return None


def slack_section(settings: Mapping[str, Any]) -> SlackSettings | None:
    slack = _read("slack", SlackSettings, settings)
    if not slack.token and (slack.channel or any(route.channel for route in slack.routes)):
        raise _half_configured("slack", missing="token")
    if slack.channel or slack.webhook_url or slack.routes:
        return slack
    if slack.token:
        raise _half_configured("slack", missing="channel")
    return None


def webhook_section(settings: Mapping[str, Any]) -> tuple[SecretStr, SecretStr | None] | None:
    """The URL and the token."""
    webhook = _read("webhook", WebhookSettings, settings)
    if webhook.url:
        return webhook.url, webhook.token
    if webhook.token:
        raise _half_configured("webhook", missing="url")
    return None


def _read(section: str, model: type[_Settings], settings: Mapping[str, Any]) -> _Settings:
    try:
        return model.model_validate(dict(settings))
    except ValidationError as error:
        problems = (
            f"{'.'.join(map(str, [section, *problem['loc']]))}:"
            f" {problem['msg'].removeprefix('Value error, ')}"
            for problem in error.errors()
        )
        raise InputError("; ".join(problems)) from None


def _half_configured(section: str, *, missing: str) -> InputError:
    variable = f"ROOTWARD_{section}__{missing}".upper()
    return InputError(
        f"{section.title()} is only half configured. Set {section}.{missing} ({variable}),"
        f" or remove the other {section} settings."
    )
