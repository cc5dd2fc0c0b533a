"""Label matchers, written as in Alertmanager, by which a destination routes incidents."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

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


def _checked_matchers(text: str) -> str:
    parse_matchers(text)
    return text


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


# The type of a route's `matchers` in the settings.
Matchers = Annotated[
    tuple[Annotated[str, AfterValidator(_checked_matchers)], ...], BeforeValidator(_listed)
]
