"""The reads behind the list of incidents, each within the caller's transaction."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import sqlalchemy as sa

from rootward.model.feedback import (
    OUTCOMES,
    IncidentFilter,
    ListOverview,
    MonthlyOutcomes,
    RecurringCause,
)
from rootward.service.store.incidents import IncidentRecord, read_records
from rootward.service.store.listings import cause_key, words_of
from rootward.service.store.schema import IS_RESOLVED, incidents, listings

_MOST_CAUSES = 5
# A shorter word, such as `db`, begins some id by chance.
_SHORTEST_ID = 6
_PUNCTUATION = "'`\u2018\u2019.:;!?()[]"
_IS_ROOT = incidents.c.merged_into.is_(None)
_DAY = (incidents.c.opened_at // sa.literal_column("86400", sa.Double)).label("day")


class _DailyCount(NamedTuple):
    day: date
    cause: str
    outcome: str | None
    incidents: int


def newest_incidents(
    connection: sa.Connection, wanted: IncidentFilter, limit: int, cursor: str = ""
) -> tuple[list[IncidentRecord], str | None]:
    """A page of the matching incidents that are not merged into another, and the next cursor."""
    query = sa.select(incidents.c.number).outerjoin(listings).where(_IS_ROOT, *_conditions(wanted))
    if cursor:
        query = query.where(incidents.c.number < int(cursor))
    newest_first = incidents.c.number.desc()
    numbers = connection.scalars(query.order_by(newest_first).limit(limit + 1)).all()
    page = incidents.select().where(incidents.c.number.in_(numbers[:limit]))
    following = str(numbers[limit - 1]) if len(numbers) > limit else None
    return read_records(connection, page.order_by(newest_first)), following


def is_cursor(text: str) -> bool:
    return re.fullmatch("[0-9]{0,9}", text) is not None


def search_terms(text: str) -> list[str]:
    """The words and `label=value` pairs, as people paste them from a sentence or a selector."""
    text = re.sub(r"\s*=\s*'?", "=", re.sub('[{},"“”]', " ", text))
    return [term for word in words_of(text) if (term := word.strip(_PUNCTUATION))]


def outcomes_of(connection: sa.Connection, numbers: Collection[int]) -> dict[int, str | None]:
    query = sa.select(*listings.c["number", "outcome"]).where(listings.c.number.in_(numbers))
    return {row.number: row.outcome for row in connection.execute(query)}


def list_overview(
    connection: sa.Connection, wanted: IncidentFilter, causes_since: date | None
) -> ListOverview:
    """Count the matching incidents, their causes and each month's outcomes, in one search."""
    groups = _DAY, listings.c.cause, listings.c.outcome
    query = sa.select(*groups, sa.func.count())
    query = query.select_from(incidents.outerjoin(listings)).where(_IS_ROOT, *_conditions(wanted))
    counted = connection.execute(query.group_by(*groups).order_by(_DAY.desc()))
    rows = [
        _DailyCount(date(1970, 1, 1) + timedelta(days=int(day)), cause or "", outcome, count)
        for day, cause, outcome, count in counted
    ]
    months: dict[date, Counter[str]] = defaultdict(Counter)
    for row in rows:
        if row.outcome in OUTCOMES:
            months[row.day.replace(day=1)][row.outcome] += row.incidents
    caused = [row for row in rows if row.cause and row.day >= (causes_since or date.min)]
    return ListOverview(
        sum(row.incidents for row in rows),
        _recurring(caused),
        causes_since,
        [MonthlyOutcomes(*month) for month in months.items()],
    )


def _recurring(rows: Sequence[_DailyCount]) -> list[RecurringCause]:
    """A name without a namespace stands for that name in any, so it takes those with one in."""
    names = {cause_key(row.cause): row.cause for row in rows}
    groups = defaultdict(list)
    for row in rows:
        key = cause_key(row.cause)
        groups[names.get(key.rpartition("/")[2], names[key])].append(row)
    causes = [
        RecurringCause(name, sum(row.incidents for row in group), group[0].day)
        for name, group in groups.items()
    ]
    causes.sort(key=lambda cause: -cause.incidents)
    return [cause for cause in causes[:_MOST_CAUSES] if cause.incidents > 1]


def _conditions(wanted: IncidentFilter) -> Iterator[sa.ColumnElement[bool]]:
    if wanted.status:
        yield IS_RESOLVED if wanted.status == "resolved" else ~IS_RESOLVED
    if wanted.verdict:
        yield listings.c.verdict == (None if wanted.verdict == "pending" else wanted.verdict)
    if wanted.cause:
        key, stored = cause_key(wanted.cause), listings.c.cause_key
        yield stored.in_([key, key.rpartition("/")[2]]) | stored.endswith(
            f"/{key}", autoescape=True
        )
    if wanted.feedback == "given":
        yield listings.c.outcome.is_not(None)
    elif wanted.feedback:
        yield listings.c.outcome == (None if wanted.feedback == "none" else wanted.feedback)
    if wanted.since:
        yield incidents.c.opened_at >= wanted.since.timestamp()
    if wanted.until:
        yield incidents.c.opened_at < wanted.until.timestamp()
    yield from map(_mentions, search_terms(wanted.text))


def _mentions(term: str) -> sa.ColumnElement[bool]:
    """Whether the incident has the term, or one that is merged into it has it in an alert."""
    merged, its_listing = incidents.alias(), listings.alias()
    roots = (
        sa.select(merged.c.merged_into)
        .join(its_listing, its_listing.c.number == merged.c.number)
        .where(merged.c.merged_into.is_not(None), _is_in_alerts(term, merged, its_listing))
    )
    return sa.or_(
        _is_in_alerts(term, incidents, listings),
        listings.c.answer_words.contains(term, autoescape=True),
        incidents.c.id.in_(roots),
    )


def _is_in_alerts(
    term: str, incident: sa.FromClause, listing: sa.FromClause
) -> sa.ColumnElement[bool]:
    found = listing.c.alert_words.contains(term, autoescape=True)
    if "=" in term:
        return found | listing.c.label_words.contains(f" {term} ", autoescape=True)
    if len(term) >= _SHORTEST_ID:
        return found | incident.c.id.startswith(term, autoescape=True)
    return found
