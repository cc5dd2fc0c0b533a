"""The `notify` section of the settings."""

import re
from typing import Annotated

from pydantic import AfterValidator, SecretStr

from rootward.integration import Section
from rootward_exporters.routing import Matchers

# A URL may itself hold spaces and commas, so only the next scheme ends it.
_SEPARATOR = re.compile(r"[\s,]+(?=\w+://)")


def each_url(urls: tuple[SecretStr, ...] | SecretStr) -> tuple[SecretStr, ...]:
    """One text may list several, as a file or a variable does."""
    found: list[SecretStr] = []
    for secret in urls if isinstance(urls, tuple) else (urls,):
        text = secret.get_secret_value()
        parts = [part for part in _SEPARATOR.split(text.strip()) if part]
        # One that stands alone may follow its file.
        found += [secret] if parts == [text] else map(SecretStr, parts)
    return tuple(found)


# Split at once, so that the log's filter knows each. The bare `SecretStr` allows `urls_file`.
_Urls = Annotated[tuple[SecretStr, ...] | SecretStr, AfterValidator(each_url)]


class NotifyRoute(Section, frozen=True):
    """Where to send the incidents of alerts that meet all of `matchers`."""

    matchers: Matchers
    urls: _Urls


class NotifySettings(Section, frozen=True):
    """`urls` are Apprise's, and get what no route takes."""

    urls: _Urls = ()
    routes: tuple[NotifyRoute, ...] = ()


SECTION = NotifySettings
