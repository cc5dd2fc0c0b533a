"""Removes secrets from log text: libraries quote URLs and headers, and peers echo them."""

import re
from base64 import b64encode
from collections import deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from urllib.parse import quote, unquote

from pydantic import SecretStr

from rootward.config._settings import Settings

# Hiding the tenant `1` would hide every 1 in the log, and so give it away.
_SHORTEST = 6
_ROTATIONS_KEPT = 8
_PRIVATE_PARTS = (
    re.compile(r"://[^:/]*:(.*)@"),
    re.compile(r"[?&]password=([^&]*)"),
    re.compile(r"^https?://[^/?]*(.*)"),
    re.compile(r"^(?:Bearer|Basic) +(.*)"),
)


def redactor(settings: Settings) -> Callable[[str], str]:
    """A function that puts `***` for each secret, and for the private part of each secret URL."""
    held = list(_secrets_in(settings.model_dump()))

    def current() -> frozenset[str]:
        secrets = {each.get_secret_value() for each in held}
        if password := settings.prometheus.password:
            pair = f"{settings.prometheus.username}:{password.get_secret_value()}"
            secrets.add(b64encode(pair.encode(errors="replace")).decode())
        return frozenset(secrets)

    # A secret's file may change, while requests with the earlier value are still under way.
    recent = deque([current()], maxlen=_ROTATIONS_KEPT)

    def redact(text: str) -> str:
        if (secrets := current()) != recent[-1]:
            recent.append(secrets)
        pattern = _pattern(secrets.union(*recent))
        return pattern.sub("***", text) if pattern else text

    return redact


@lru_cache(maxsize=2)
def _pattern(secrets: frozenset[str]) -> re.Pattern[str] | None:
    secrets |= {part for text in secrets for form in _PRIVATE_PARTS for part in form.findall(text)}
    secrets |= {spelling for text in secrets for spelling in _spellings(text)}
    hidden = sorted((text for text in secrets if len(text) >= _SHORTEST), key=len, reverse=True)
    return re.compile("|".join(map(re.escape, hidden))) if hidden else None


def _secrets_in(value: object) -> Iterator[SecretStr]:
    if isinstance(value, SecretStr):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _secrets_in(item)


def _spellings(text: str) -> set[str]:
    return {unquote(text), quote(text, safe="", errors="replace"), repr(text)[1:-1]}
