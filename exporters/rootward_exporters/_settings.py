"""What the exporters are told."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, SecretStr


def _trimmed(value: object) -> object:
    """An empty variable is an unset one, and a secret read from a file ends in a newline."""
    if isinstance(value, SecretStr):
        value = value.get_secret_value()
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


def _checked_token(token: SecretStr | None) -> SecretStr | None:
    # HTTP libraries refuse such a header with an error that quotes it.
    if token and not re.fullmatch(r"[!-~]+", token.get_secret_value()):
        raise ValueError("a token has only ASCII characters and no spaces; copy it again")
    return token


_Text = Annotated[str | None, BeforeValidator(_trimmed)]
_Url = Annotated[_Text, AfterValidator(_checked_url)]
_Token = Annotated[SecretStr | None, BeforeValidator(_trimmed), AfterValidator(_checked_token)]


class GrafanaSettings(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    """Grafana's address, and a service account's token."""

    url: _Url = None
    token: _Token = None


class SlackSettings(BaseModel, frozen=True, extra="forbid", hide_input_in_errors=True):
    """A bot token and a channel. Without `api_url`, calls go to Slack itself."""

    token: _Token = None
    channel: _Text = None
    api_url: _Url = None


@dataclass(frozen=True)
class ExporterContext:
    """What every exporter may need: a folder of template overrides, and Rootward's address."""

    templates: Path | None = None
    public_url: str | None = None
