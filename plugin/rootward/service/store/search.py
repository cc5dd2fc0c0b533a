"""The reads behind the list of incidents, each within the caller's transaction."""

import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, time

import sqlalchemy as sa

from rootward.model.feedback import OUTCOMES, IncidentFilter, ListOverview, RecurringCause
from rootward.service.store.incidents import IncidentRecord, read_records
from rootward.service.store.listings import cause_key, words_of
from rootward.service.store.schema import IS_RESOLVED, incidents, listings

_MOST_CAUSES = 5
_IS_ROOT = incidents.c.merged_into.is_(None)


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


def list_overview(connection: sa.Connection, since: date) -> ListOverview:
    """The causes that recur from `since` on, and the outcomes of all feedback."""
    count, last = sa.func.count(), sa.func.max(incidents.c.opened_at)
    recurring = connection.execute(
        sa.select(sa.func.max(listings.c.cause), count, last)
        .select_from(incidents.join(listings))
        .where(_IS_ROOT, listings.c.cause_key.is_not(None))
        .where(incidents.c.opened_at >= datetime.combine(since, time(), UTC).timestamp())
        .group_by(listings.c.cause_key)
        .having(count > 1)
        .order_by(count.desc(), last.desc())
        .limit(_MOST_CAUSES)
    )
    causes = [RecurringCause(name, n, datetime.fromtimestamp(at, UTC)) for name, n, at in recurring]
    judged = connection.execute(
        sa.select(listings.c.outcome, count.label("total"))
        .select_from(incidents.join(listings))
        .where(_IS_ROOT, listings.c.outcome.in_(OUTCOMES))
        .group_by(listings.c.outcome)
    )
    counts = {row.outcome: row.total for row in judged}
    return ListOverview(since, causes, dict.fromkeys(OUTCOMES, 0) | counts)


def _conditions(wanted: IncidentFilter) -> Iterator[sa.ColumnElement[bool]]:
    if wanted.status:
        yield IS_RESOLVED if wanted.status == "resolved" else ~IS_RESOLVED
    if wanted.verdict:
        yield listings.c.verdict == (None if wanted.verdict == "pending" else wanted.verdict)
    if wanted.cause:
        yield listings.c.cause_key == cause_key(wanted.cause)
    if wanted.since:
        yield incidents.c.opened_at >= wanted.since.timestamp()
    if wanted.until:
        yield incidents.c.opened_at < wanted.until.timestamp()
    yield from map(_mentions, words_of(wanted.text))


def _mentions(word: str) -> sa.ColumnElement[bool]:
    """Whether the incident has the word, or one that is merged into it has it in an alert."""
    merged, its_listing = incidents.alias(), listings.alias()
    roots = (
        sa.select(merged.c.merged_into)
        .join(its_listing, its_listing.c.number == merged.c.number)
        .where(merged.c.merged_into.is_not(None))
        .where(its_listing.c.alert_words.contains(word, autoescape=True))
    )
    return sa.or_(
        listings.c.alert_words.contains(word, autoescape=True),
        listings.c.answer_words.contains(word, autoescape=True),
        incidents.c.id.in_(roots),
    )
