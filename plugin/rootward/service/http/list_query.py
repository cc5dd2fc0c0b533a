"""Reads the query string of the list of incidents, alike for the page and the API."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time

from werkzeug.exceptions import BadRequest

from rootward.model.feedback import IncidentFilter
from rootward.model.report import VERDICTS
from rootward.service import store

_FILTERS = ("q", "status", "verdict", "cause", "since", "until")
_LONGEST_SEARCH, _MOST_WORDS = 500, 20


def given_filters(arguments: Mapping[str, str]) -> dict[str, str]:
    """The filters as they were typed. A form sends its empty fields too, and those are left out."""
    return {name: text for name in _FILTERS if (text := arguments.get(name, "").strip())}


def read_filter(arguments: Mapping[str, str]) -> IncidentFilter:
    given = given_filters(arguments)
    text = given.get("q", "")
    if len(text) > _LONGEST_SEARCH or len(store.words_of(text)) > _MOST_WORDS:
        raise BadRequest(
            f"Keep the search within {_MOST_WORDS} words and {_LONGEST_SEARCH} characters."
        )
    since, until = _moment(given, "since", time.min), _moment(given, "until", time.max)
    if since and until and since > until:
        raise BadRequest("`since` is later than `until`. Swap the two dates.")
    return IncidentFilter(
        text=text,
        status=_choice(given, "status", ("firing", "resolved")),
        verdict=_choice(given, "verdict", (*VERDICTS, "pending")),
        cause=given.get("cause", ""),
        since=since,
        until=until,
    )


def read_cursor(arguments: Mapping[str, str]) -> str:
    if not store.is_cursor(cursor := arguments.get("cursor", "")):
        raise BadRequest(
            "This is no page of the list. The cursor must be the one that the page before gave."
        )
    return cursor


def _choice(given: Mapping[str, str], name: str, choices: Sequence[str]) -> str:
    if (value := given.get(name, "").lower()) and value not in choices:
        raise BadRequest(f"`{name}` must be {', '.join(choices[:-1])} or {choices[-1]}.")
    return value


def _moment(given: Mapping[str, str], name: str, time_of_day: time) -> datetime | None:
    """A time, or `time_of_day` on a date. Both are in UTC unless they say otherwise."""
    if (text := given.get(name)) is None:
        return None
    try:
        if len(text) <= len("2026-01-15"):
            return datetime.combine(date.fromisoformat(text), time_of_day, UTC)
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise BadRequest(
            f"`{name}` must be a date like 2026-01-15, or a time like 2026-01-15T14:00:00Z."
            " In an address, write the + of an offset as %2B."
        ) from None
    return moment.replace(tzinfo=moment.tzinfo or UTC)
