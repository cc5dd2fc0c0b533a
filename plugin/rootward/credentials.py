"""Takes the credentials out of the URLs in a text."""

import re
from typing import Any
from urllib.parse import quote_plus, unquote_plus

from pydantic import BaseModel

REDACTED = "***"

_CREDENTIALS = re.compile(
    r"""
    (?<=://) (?:
        [^\s"/?#]+ (?=@[\w-]+[.:])
        # People leave even a slash in a password unescaped, but a port is no password.
        | [^\s"/?#:@\[]* : (?!\d*[/?#,]) (?:(?!://)[^\s"])+ (?=@)
        | [^\s"/?#]+ (?=@)
    )
    # Without a scheme, as Go's database drivers write it. An image's digest is no host.
    | (?<![^\s"'=(,]) [\w.-]++ : (?!//) [^\s"]{1,200} (?=@(?:(?:tcp|unix)?\(|(?!sha\d)[\w.-]+:\d))
    | (?P<parameter> (?:password | [?&]code | [?&;#] [\w.\[-]{0,40}? (?:
        key|sig|signature|auth|authorization|session|sessionid|jwt|token|secret|credentials?
        |pass|pwd|passwd|passphrase
    )) \]?= ) [^\s&"'<>|\\]+
    | (?P<webhook> hooks\.slack\.com/\w+/ | /api/webhooks/ | api\.telegram\.org/bot ) [\w/:-]+
    """,
    re.IGNORECASE | re.VERBOSE,
)
# Most texts have none of these, which is far quicker to find out.
_SIGNS = (
    *("@", "%40", "%2540", "hooks", "telegram", "?code", "&code", "%3fcode", "%26code", "sig="),
    *("sig%", "signature", "key", "auth", "session", "jwt", "token", "secret", "credential"),
    *("pass", "pwd"),
)
# A URL may be a parameter of another, as in a link to a query for a probe's target.
_ENCODED = re.compile(r"""(?<==)[^\s&#"=%]*+%[^\s&#"]*+""")
_DEEPEST_ENCODING = 3


def without_credentials(text: str, depth: int = _DEEPEST_ENCODING) -> str:
    """`text` with `***` for the user, the password and the secret parameters of each URL in it."""

    if not _may_have_some(text):
        return text

    def within(encoded: re.Match[str]) -> str:
        clean = without_credentials(plain := unquote_plus(encoded[0]), depth - 1)
        return encoded[0] if clean == plain else quote_plus(clean, safe="*")

    text = _CREDENTIALS.sub(rf"\g<parameter>\g<webhook>{REDACTED}", text)
    return _ENCODED.sub(within, text) if depth and "%" in text else text


def all_without_credentials(value: Any) -> Any:
    """The same for each text in a model or in its fields."""
    if isinstance(value, str):
        return without_credentials(value)
    if isinstance(value, dict):
        return {key: all_without_credentials(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(map(all_without_credentials, value))
    if isinstance(value, BaseModel) and _may_have_some(value.model_dump_json()):
        return value.model_copy(update=all_without_credentials(vars(value)))
    return value


def _may_have_some(text: str) -> bool:
    is_plain = "=" not in text and "@" not in text and "/" not in text
    return not is_plain and any(map(text.lower().__contains__, _SIGNS))
