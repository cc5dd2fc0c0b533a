"""The page that lists and searches the incidents."""

import time
from datetime import UTC, datetime, timedelta

from flask import request

from rootward.pages import IncidentListItem, render_list
from rootward.service import store
from rootward.service.http._list_query import given_filters, read_cursor, read_filter
from rootward.service.store import Database

PAGE_SIZE = 25
_RECURS_WITHIN = timedelta(days=30)


def list_page(database: Database) -> str:
    wanted, cursor = read_filter(request.args), read_cursor(request.args)
    filters = given_filters(request.args)
    since = datetime.fromtimestamp(time.time(), UTC).date() - _RECURS_WITHIN
    with database.reading() as connection:
        shown, following = store.newest(connection, wanted, PAGE_SIZE, cursor)
        overview = None if filters or cursor else store.overview(connection, since)
    return render_list(
        [IncidentListItem(record.incident, record.report, record.truth) for record in shown],
        is_first=not cursor,
        next_cursor=following,
        filters=filters,
        overview=overview,
    )
