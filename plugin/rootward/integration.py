"""What sources and destinations are built on: a section of the settings, and `doctor`'s checks.

Every command reads the settings, so this and each `settings.py` import no client library.
"""

import re
from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    FilePath,
    SecretStr,
    field_validator,
    model_validator,
)

from rootward.errors import InputError


def base_url(url: str) -> str:
    """The URL without a final slash. No error quotes it, since it may hold a password."""
    try:
        parts = urlsplit(url := url.strip())
        is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_whole = False
    if not is_whole or re.search(r"\s", url):
        raise ValueError("write a whole address, as http(s)://host[:port][/path]")
    if "@" in parts.netloc:
        raise ValueError("move the credentials out of the URL, to a token or password setting")
    if re.search(r"[?#]", url):
        raise ValueError("leave out what follows ? or #")
    return parts.geturl().rstrip("/")


def _secret_url(url: SecretStr) -> SecretStr:
    """A webhook's URL is its password, and may hold that in a query."""
    address, _, query = url.get_secret_value().partition("?")
    base_url(address + re.sub(r"\S+", "x", query))
    return url


def _header_value(secret: SecretStr) -> SecretStr:
    # HTTP libraries refuse anything else with an error that quotes it.
    if not re.fullmatch(r"[ -~]*", secret.get_secret_value()):
        raise ValueError("a header takes one line of ASCII text")
    return secret


def _trimmed(value: object) -> object:
    """A secret that was pasted may end in a newline."""
    if isinstance(value, SecretStr):
        if (text := value.get_secret_value()) == text.strip():
            return value  # It may be one that follows its file.
        value = text
    return value.strip() if isinstance(value, str) else value


def _none_if_blank(value: object) -> object:
    return _trimmed(value) or None if isinstance(value, str | SecretStr) else value


_OPTIONAL = BeforeValidator(_none_if_blank)
_HeaderValue = Annotated[SecretStr, BeforeValidator(_trimmed), AfterValidator(_header_value)]
Text = Annotated[str | None, _OPTIONAL]
Url = Annotated[Annotated[str, AfterValidator(base_url)] | None, _OPTIONAL]
SecretUrl = Annotated[Annotated[SecretStr, AfterValidator(_secret_url)] | None, _OPTIONAL]
Token = Annotated[_HeaderValue | None, _OPTIONAL]


class Section(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    """The settings of one source or destination. Each `SecretStr` may be read from a file."""

    @property
    def is_set(self) -> bool:
        """While this is false, the code that uses the section is not even imported."""
        return bool(self.model_dump(exclude_defaults=True))


class ServerSettings(Section, frozen=True):
    """A server's address, and what is sent to be let in."""

    url: Url = None
    token: Token = None
    username: str | None = None
    password: SecretStr | None = None
    headers: dict[str, _HeaderValue] = {}
    ca_file: FilePath | None = None

    def request_headers(self) -> dict[str, str]:
        """The headers for one request, since a secret's file may change."""
        headers = {name: value.get_secret_value() for name, value in self.headers.items()}
        if self.token:
            headers["Authorization"] = f"Bearer {self.token.get_secret_value()}"
        if self.username:
            pair = f"{self.username}:{self.password.get_secret_value() if self.password else ''}"
            headers["Authorization"] = f"Basic {b64encode(pair.encode(errors='replace')).decode()}"
        return headers

    @field_validator("headers")
    @classmethod
    def _check_header_names(cls, headers: dict[str, SecretStr]) -> dict[str, SecretStr]:
        if not all(re.fullmatch(r"[\w!#$%&'*+.^`|~-]+", name, re.ASCII) for name in headers):
            raise ValueError("write a header's name without spaces or a colon")
        return headers

    @model_validator(mode="after")
    def _check_credentials(self) -> Self:
        if self.token and self.username:
            raise ValueError("set either token or username, not both")
        if self.password and not self.username:
            raise ValueError("password needs a username")
        return self


def half_configured(section: str, *, missing: str) -> InputError:
    variable = f"ROOTWARD_{section}__{missing}".upper()
    return InputError(
        f"{section.title()} is only half configured. Set {section}.{missing} ({variable}),"
        f" or remove the other {section} settings."
    )


@dataclass(frozen=True)
class ExporterContext:
    """The settings that all exporters share, passed to each exporter's factory as `context`.

    `templates` is the folder of the user's template overrides, `public_url` is Rootward's address
    in a browser, and `grafana_url` is Grafana's. Each is None when it is not configured.
    """

    templates: Path | None = None
    public_url: str | None = None
    grafana_url: str | None = None


class SetupCheck(NamedTuple):
    """A `problem` stops something from working, and a `warning` only degrades it."""

    subject: str
    status: Literal["ok", "warning", "problem", "unchecked"]
    text: str
    fix: str = ""


def unchecked_url(subject: str, what: str) -> SetupCheck:
    """The result for a URL that only a real delivery could test."""
    text = f"{what} has a well-formed URL, but cannot be tried without sending to it."
    return SetupCheck(subject, "unchecked", text, "Send a test alert.")
