"""Removes secrets from log text: libraries quote URLs and headers, and peers echo them."""

import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from functools import partial
from urllib.parse import quote, unquote

from pydantic import SecretStr

from rootward.config._settings import Settings

# Hiding the tenant `1` would hide every 1 in the log, and so give it away.
_SHORTEST = 6
_PRIVATE_PARTS = (
    re.compile(r"://[^:/]*:(.*)@"),
    re.compile(r"[?&]password=([^&]*)"),
    re.compile(r"^https?://[^/?]*(.*)"),
    re.compile(r"^(?:Bearer|Basic) +(.*)"),
)


def redactor(settings: Settings) -> Callable[[str], str]:
    """A function that puts `***` for each secret, and for the private part of each secret URL."""
    secrets = set(_secrets_in(settings.model_dump()))
    if password := settings.prometheus.password:
        pair = f"{settings.prometheus.username}:{password.get_secret_value()}"
        secrets.add(b64encode(pair.encode(errors="replace")).decode())
    secrets |= {part for text in secrets for form in _PRIVATE_PARTS for part in form.findall(text)}
    secrets |= {spelling for text in secrets for spelling in _spellings(text)}
    hidden = sorted((text for text in secrets if len(text) >= _SHORTEST), key=len, reverse=True)
    return partial(re.compile("|".join(map(re.escape, hidden))).sub, "***") if hidden else str


def _secrets_in(value: object) -> Iterator[str]:
    if isinstance(value, SecretStr):
        yield value.get_secret_value()
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _secrets_in(item)


def _spellings(text: str) -> set[str]:
    return {unquote(text), quote(text, safe="", errors="replace"), repr(text)[1:-1]}
