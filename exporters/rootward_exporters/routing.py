"""Label matchers, written as in Alertmanager, by which a destination routes incidents."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Generic, TypeVar

from pydantic import AfterValidator, BeforeValidator
from pydantic_core import SchemaError, SchemaValidator, core_schema

_Target = TypeVar("_Target", bound=Hashable)

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_MATCHER = re.compile(
    rf"""\s* (?P<name> {_QUOTED} | [^\s{{}}!=~,"']+ )
         \s* (?P<operator> =~ | !~ | != | = )
         \s* (?P<value> {_QUOTED} | (?![=~'`]) [^,"]*? )
         \s* (?: ,\s* | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPES = {"n": "\n", '"': '"', "\\": "\\"}
# Alertmanager's regexes are Go's. Pydantic's engine, Rust's, has the same syntax but for these.
_RUST_SPELLINGS = {
    r"\d": "[0-9]",
    r"\w": "[[:word:]]",
    r"\s": r"[\t\n\f\r ]",
    r"\b": r"(?-u:\b)",
    r"\D": "[^0-9]",
    r"\W": "[[:^word:]]",
    r"\S": r"[^\t\n\f\r ]",
    r"\B": r"(?-u:\B)",
    r"\<": "<",
    r"\>": ">",
}
_ITEM = r"\[:\^?[a-z]+:\]|\\."
_ESCAPE_OR_SET = re.compile(rf"\\.|\[(?P<set>\^?\]?(?:{_ITEM}|[^\]])*+)\]", re.DOTALL)
# Within a set, Rust reads `[`, `&&`, `~~` and `--` as operations on sets.
_SET_ITEM = re.compile(rf"{_ITEM}|[\[&~]|(?<=-)-", re.DOTALL)


class LabelRouter(Generic[_Target]):
    """Routes, each with its matchers and its targets. One without matchers takes every alert."""

    def __init__(self, routes: Iterable[tuple[Sequence[str], Sequence[_Target]]]) -> None:
        self._routes = [
            ([matcher for text in texts for matcher in parse_matchers(text)], targets)
            for texts, targets in routes
        ]

    @property
    def targets(self) -> list[_Target]:
        return list(dict.fromkeys(target for _, targets in self._routes for target in targets))

    def targets_for(self, alerts: Iterable[Mapping[str, str]]) -> list[_Target]:
        """The first route that each alert's labels fit, so that a storm reaches every team."""
        return list(dict.fromkeys(each for labels in alerts for each in self._first_match(labels)))

    def _first_match(self, labels: Mapping[str, str]) -> Sequence[_Target]:
        for matchers, targets in self._routes:
            if all(matcher.matches(labels) for matcher in matchers):
                return targets
        return ()


@dataclass(frozen=True)
class RouteMatcher:
    name: str
    accepts: Callable[[str], bool]
    negated: bool

    def matches(self, labels: Mapping[str, str]) -> bool:
        """A label that is missing counts as empty."""
        return self.accepts(labels.get(self.name, "")) != self.negated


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
        accepts = _compiled(value) if "~" in operator else value.__eq__
        matchers.append(RouteMatcher(_unquoted(found["name"]), accepts, negated="!" in operator))
        rest = rest[found.end() :]
    return matchers


def _unquoted(text: str) -> str:
    """As in Alertmanager, a backslash that escapes nothing stays, for the regex."""
    text = text[1:-1] if text.startswith('"') else text
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), text)


def _compiled(regex: str) -> Callable[[str], bool]:
    def item(found: re.Match[str]) -> str:
        return _RUST_SPELLINGS.get(found[0], found[0] if found[0][1:] else "\\" + found[0])

    def part(found: re.Match[str]) -> str:
        return item(found) if found["set"] is None else f"[{_SET_ITEM.sub(item, found['set'])}]"

    pattern = f"^(?:{_ESCAPE_OR_SET.sub(part, regex)})$"
    try:
        schema = core_schema.str_schema(pattern=pattern, regex_engine="rust-regex")
        return SchemaValidator(schema).isinstance_python
    except SchemaError as error:
        reason = str(error).splitlines()[-1].strip().removeprefix("error: ")
        raise ValueError(f"{regex!r} is not a regular expression: {reason}") from None


def _checked_matchers(text: str) -> str:
    parse_matchers(text)
    return text


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


# The type of a route's `matchers` in the settings.
Matchers = Annotated[
    tuple[Annotated[str, AfterValidator(_checked_matchers)], ...], BeforeValidator(_listed)
]
