"""The HTML routes: the list of incidents, a page for each, its case download, and feedback."""

import re
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self
from urllib.parse import quote, urlencode, urlsplit

import sqlalchemy as sa
from flask import Blueprint, redirect, request
from werkzeug import Response
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, NotFound

from rootward.cases.write import zip_case
from rootward.model import InputError, Snapshot, Truth, snapshot_from_bytes
from rootward.pages.render import (
    IncidentListItem,
    KnownNames,
    render_error,
    render_incident,
    render_list,
)
from rootward.service import store
from rootward.service.http.list_query import given_filters, read_cursor, read_filter
from rootward.service.store import UNAVAILABLE, Database, IncidentRecord, incidents

_LONGEST_ANSWER = 500
_MOST_FORM_BYTES = 16 * 1024


@dataclass(frozen=True)
class FeedbackForm:
    """Either an answer, or the number of the one to `withdraw`."""

    truth: Truth | None = None
    withdraw: int | None = None
    # The number of the last answer that the page showed. A script sends none.
    seen: int | None = None

    @classmethod
    def read(cls, names: KnownNames) -> Self:
        request.max_content_length = _MOST_FORM_BYTES
        if (number := _number("withdraw")) is not None:
            return cls(withdraw=number)
        return cls(_posted_truth(names), seen=_number("seen"))

    def save(self, connection: sa.Connection, incident_id: str) -> None:
        if self.truth:
            store.save_truth(connection, incident_id, self.truth, self.seen)
        elif not store.withdraw_feedback(connection, incident_id, self.withdraw or 0):
            raise NotFound("This incident has no such answer. Load its page again.")


def _posted_truth(names: KnownNames) -> Truth:
    # The button's name comes before the typed one.
    services = [name for each in request.form.getlist("service") if (name := each.strip())]
    note = request.form.get("fault", "").strip()
    if max(map(len, [note, *services])) > _LONGEST_ANSWER:
        raise BadRequest(f"Keep each field within {_LONGEST_ANSWER} characters.")
    is_quiet = request.form.get("kind", "").strip().lower() == "quiet"
    if not (services or is_quiet):
        raise BadRequest("Name the service or node that was the cause.")
    service = None if is_quiet else names.spelling(services[0])
    # Whoever types a name and then taps another answer should see that, and not lose the name.
    if services and (typed := names.spelling(services[-1])) != service:
        note = f"{note} (also typed: {typed})".lstrip()
    return Truth(kind="quiet" if is_quiet else "fault", service=service, fault=note or None)


def _number(field: str) -> int | None:
    if (text := request.form.get(field)) is None:
        return None
    if not re.fullmatch("[0-9]{1,9}", text):
        raise BadRequest(f"`{field}` must be the `number` of an answer, as the API gives it.")
    return int(text)


# Gives the time at which the first job of some incidents is due, or None if they have no job.
NextDue = Callable[[Collection[str]], float | None]


def next_diagnosis(
    database: Database, record: IncidentRecord, next_due: NextDue
) -> datetime | None:
    """Those of merged incidents count too, since their report may become the one that is shown."""
    merged = sa.select(incidents.c.id).where(incidents.c.merged_into == record.incident.id)
    with database.reading() as connection:
        ids = {record.incident.id, *connection.scalars(merged)}
    if (due := next_due(ids)) is None:
        return None
    report = record.report
    is_answered = report and report.verdict != "no_data" and not report.partial
    is_left = record.incident.resolved_at or record.incident.unheard_since
    if is_left and is_answered and due > time.time():
        return None  # The job stays in its queue, but will do nothing.
    return datetime.fromtimestamp(due, UTC)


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


_NO_SUCH_PAGE = "Rootward has no page at this address. Check it, or go to all incidents."


@dataclass(frozen=True)
class Pages:
    database: Database
    public_url: str | None
    next_due: NextDue

    def blueprint(self) -> Blueprint:
        pages = Blueprint("pages", __name__)
        pages.get("/")(self._home)
        pages.get("/incidents")(self._list)
        pages.get("/incidents/")(_to_list)
        pages.get("/incidents/<incident_id>")(self._incident)
        pages.get("/incidents/<incident_id>/")(_to_incident)
        pages.get("/incidents/<incident_id>/case.zip")(self._case)
        pages.post("/incidents/<incident_id>/feedback")(self._feedback)
        pages.register_error_handler(HTTPException, error_page)
        for kind in UNAVAILABLE:
            pages.register_error_handler(kind, _unavailable_page)
        return pages

    def _home(self) -> Response:
        # From /prefix without its slash, a relative link would leave the prefix.
        prefix = urlsplit(self.public_url or "").path.strip("/")
        base = (self.public_url or "").rstrip("/") if prefix else "."
        return redirect(f"{base}/incidents")

    def _list(self) -> str:
        return list_page(self.database)

    def _incident(self, incident_id: str) -> str:
        with self.database.reading() as connection:
            record = _find(connection, incident_id)
            feedback = store.feedback_of(connection, incident_id)
            deliveries = store.deliveries_of(connection, incident_id)
            snapshot = _snapshot(connection, incident_id)
            incident = store.with_seen_before(connection, record)
        return render_incident(
            incident,
            snapshot,
            record.report,
            feedback=feedback,
            shadow=record.shadow,
            next_diagnosis=next_diagnosis(self.database, record, self.next_due),
            failures={
                exporter: f"{delivery.error} Rootward will try again."
                for exporter, delivery in deliveries.items()
                if delivery.error
            },
        )

    def _case(self, incident_id: str) -> Response:
        with self.database.reading() as connection:
            record = _find(connection, incident_id)
            snapshot = _snapshot(connection, incident_id)
        if snapshot is None:
            raise NotFound("No metrics are stored for this incident.")
        name = f"rootward-{record.incident.id}"
        return Response(
            zip_case(name, snapshot, record.incident.alerts, record.truth),
            mimetype="application/zip",
            headers={"Content-Disposition": f'attachment; filename="{name}.zip"'},
        )

    def _feedback(self, incident_id: str) -> Response:
        if self._is_cross_site():
            raise Forbidden(
                "Feedback must come from the incident's own page. If it did, set public_url to"
                " the address at which you opened it."
            )
        with self.database.reading() as connection:
            report = _find(connection, incident_id).report
            names = KnownNames.of(report, _snapshot(connection, incident_id))
        form = FeedbackForm.read(names)
        with self.database.writing() as connection:
            form.save(connection, _find(connection, incident_id).incident.id)
        return redirect(f"../{incident_id}#feedback", 303)

    def _is_cross_site(self) -> bool:
        """Judged by headers that only the browser can set, so replicas need share no secret."""
        if site := request.headers.get("Sec-Fetch-Site"):
            return site != "same-origin"
        # Browsers send only `Origin` over plain HTTP. A client that sends neither is no browser.
        if (origin := request.headers.get("Origin")) is None:
            return False
        own = {request.host, urlsplit(self.public_url or "").netloc} - {""}
        return _host(origin.partition("://")[2]) not in map(_host, own)


def _to_list() -> Response:
    query = urlencode(list(request.args.items(multi=True)))
    return redirect(f"../incidents?{query}" if query else "../incidents")


def _to_incident(incident_id: str) -> Response:
    return redirect(f"../{quote(incident_id, safe='')}")


def _host(address: str) -> str:
    return re.sub(":(80|443)$", "", address.lower())


def _find(connection: sa.Connection, incident_id: str) -> store.IncidentRecord:
    if incident_id.isalnum() and (record := store.find(connection, incident_id)):
        return record
    raise NotFound("There is no such incident. Old ones are removed after a while.")


def _snapshot(connection: sa.Connection, incident_id: str) -> Snapshot | None:
    """None before the first diagnosis, or if it is unreadable: the report is still worth a page."""
    try:
        return snapshot_from_bytes(store.packed_snapshot(connection, incident_id))
    except (sa.exc.NoResultFound, InputError):
        return None


def error_page(error: HTTPException) -> tuple[str, int]:
    title = "Sign in" if error.code == 401 else error.name
    message = _NO_SUCH_PAGE if error.description == NotFound.description else error.description
    return _page(title, message or ""), error.code or 500


def _unavailable_page(error: Exception) -> tuple[str, int]:
    return _page("Rootward's database is unavailable", "Try again in a moment."), 503


def _page(title: str, message: str) -> str:
    return render_error(title, message, home="../" * (request.path.count("/") - 1) + "incidents")
