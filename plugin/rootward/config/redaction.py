"""Removes secrets from log text: libraries quote URLs and headers, and peers echo them."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import lru_cache
from urllib.parse import quote, unquote

from pydantic import SecretStr

from rootward.config.settings import Settings
from rootward.credentials import REDACTED, without_credentials
from rootward.integration import ServerSettings

# A shorter secret occurs by chance within other words and numbers.
_UNMISTAKABLE = 6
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
    servers = [each for _, each in settings if isinstance(each, ServerSettings) and each.password]

    def current() -> frozenset[str]:
        secrets = {each.get_secret_value() for each in held}
        # A password is sent encoded.
        secrets |= {each.request_headers()["Authorization"].split()[-1] for each in servers}
        return frozenset(secrets)

    # A secret's file may change, while requests with the earlier value are still under way.
    recent = deque([current()], maxlen=_ROTATIONS_KEPT)

    def redact(text: str) -> str:
        if (secrets := current()) != recent[-1]:
            recent.append(secrets)
        pattern = _pattern(secrets.union(*recent))
        return without_credentials(pattern.sub(REDACTED, text) if pattern else text)

    return redact


@lru_cache(maxsize=2)
def _pattern(secrets: frozenset[str]) -> re.Pattern[str] | None:
    secrets |= {part for text in secrets for form in _PRIVATE_PARTS for part in form.findall(text)}
    secrets |= {spelling for text in secrets for spelling in _spellings(text)}
    hidden = sorted((text for text in secrets if text.strip("/ ")), key=len, reverse=True)
    return re.compile("|".join(map(_occurrence, hidden))) if hidden else None


def _occurrence(secret: str) -> str:
    """A short secret counts only as a whole word, and not as a part of 127.0.0.1 or 12:01."""
    if len(secret) >= _UNMISTAKABLE:
        return re.escape(secret)
    start = r"(?:(?<![^\W_])|(?<=%[0-9A-F]{2})|(?<=\\[nrt]))" if secret[0].isalnum() else ""
    end = r"(?![^\W_])" if secret[-1].isalnum() else ""
    if secret.isdigit():
        start, end = start + r"(?<!\d[.:,-])", end + r"(?![.:,-]\d)"
    return start + re.escape(secret) + end


def _secrets_in(value: object) -> Iterator[SecretStr]:
    if isinstance(value, SecretStr):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _secrets_in(item)


def _spellings(text: str) -> set[str]:
    return {unquote(text), quote(text, safe="", errors="replace"), repr(text)[1:-1]}
