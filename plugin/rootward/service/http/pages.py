"""The HTML routes: the list of incidents, a page for each, its case download, and feedback.

The API reads its list's query string as the page does.
"""

import re
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from urllib.parse import quote, urlencode, urlsplit

import sqlalchemy as sa
from flask import Blueprint, redirect, request
from werkzeug import Response
from werkzeug.exceptions import BadRequest, Forbidden, HTTPException, NotFound

from rootward.cases.write import zip_case
from rootward.model import InputError, Snapshot, Truth
from rootward.model.codec import snapshot_from_bytes
from rootward.model.feedback import IncidentFilter
from rootward.model.report import VERDICTS
from rootward.pages.render import (
    IncidentListItem,
    KnownNames,
    render_error,
    render_incident,
    render_list,
)
from rootward.service.store.database import UNAVAILABLE, Database
from rootward.service.store.incidents import (
    IncidentRecord,
    find_incident,
    packed_snapshot,
    with_seen_before,
)
from rootward.service.store.listings import words_of
from rootward.service.store.records import deliveries_of, feedback_of, save_truth, withdraw_feedback
from rootward.service.store.schema import incidents
from rootward.service.store.search import is_cursor, list_overview, newest_incidents

_LONGEST_ANSWER = 500
_MOST_FORM_BYTES = 16 * 1024

# Gives the time at which the first job of some incidents is due, or None if they have no job.
NextDue = Callable[[Collection[str]], float | None]

PAGE_SIZE = 25
_RECURS_WITHIN = timedelta(days=30)

_NO_SUCH_PAGE = "Rootward has no page at this address. Check it, or go to all incidents."

_FILTERS = ("q", "status", "verdict", "cause", "since", "until")
_LONGEST_SEARCH, _MOST_WORDS = 500, 20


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
        wanted, cursor = read_filter(request.args), read_cursor(request.args)
        filters = _given_filters(request.args)
        since = datetime.fromtimestamp(time.time(), UTC).date() - _RECURS_WITHIN
        with self.database.reading() as connection:
            shown, following = newest_incidents(connection, wanted, PAGE_SIZE, cursor)
            overview = None if filters or cursor else list_overview(connection, since)
        return render_list(
            [IncidentListItem(record.incident, record.report, record.truth) for record in shown],
            is_first=not cursor,
            next_cursor=following,
            filters=filters,
            overview=overview,
        )

    def _incident(self, incident_id: str) -> str:
        with self.database.reading() as connection:
            record = _find(connection, incident_id)
            feedback = feedback_of(connection, incident_id)
            deliveries = deliveries_of(connection, incident_id)
            snapshot = _snapshot(connection, incident_id)
            incident = with_seen_before(connection, record)
        return render_incident(
            incident,
            snapshot,
            record.report,
            feedback=feedback,
            shadow=record.shadow,
            next_diagnosis=_next_diagnosis(self.database, record, self.next_due),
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
        request.max_content_length = _MOST_FORM_BYTES
        withdrawn = _number("withdraw")
        # `seen` is the number of the last answer that the page showed. A script sends none.
        answer = (_posted_truth(names), _number("seen")) if withdrawn is None else None
        with self.database.writing() as connection:
            _find(connection, incident_id)  # It may have been deleted meanwhile.
            if answer:
                save_truth(connection, incident_id, *answer)
            elif not withdraw_feedback(connection, incident_id, withdrawn or 0):
                raise NotFound("This incident has no such answer. Load its page again.")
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


def _next_diagnosis(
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


def _to_list() -> Response:
    query = urlencode(list(request.args.items(multi=True)))
    return redirect(f"../incidents?{query}" if query else "../incidents")


def _to_incident(incident_id: str) -> Response:
    return redirect(f"../{quote(incident_id, safe='')}")


def _host(address: str) -> str:
    return re.sub(":(80|443)$", "", address.lower())


def _find(connection: sa.Connection, incident_id: str) -> IncidentRecord:
    if incident_id.isalnum() and (record := find_incident(connection, incident_id)):
        return record
    raise NotFound("There is no such incident. Old ones are removed after a while.")


def _snapshot(connection: sa.Connection, incident_id: str) -> Snapshot | None:
    """None before the first diagnosis, or if it is unreadable: the report is still worth a page."""
    try:
        return snapshot_from_bytes(packed_snapshot(connection, incident_id))
    except (sa.exc.NoResultFound, InputError):
        return None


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


def read_filter(arguments: Mapping[str, str]) -> IncidentFilter:
    given = _given_filters(arguments)
    text = given.get("q", "")
    if len(text) > _LONGEST_SEARCH or len(words_of(text)) > _MOST_WORDS:
        raise BadRequest(
            f"Keep the search within {_MOST_WORDS} words and {_LONGEST_SEARCH} characters."
        )
    since, until = _moment(given, "since", "00:00"), _moment(given, "until", "23:59:59.999999")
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
    if not is_cursor(cursor := arguments.get("cursor", "")):
        raise BadRequest(
            "This is no page of the list. The cursor must be the one that the page before gave."
        )
    return cursor


def _given_filters(arguments: Mapping[str, str]) -> dict[str, str]:
    """The filters as they were typed. A form sends its empty fields too, and those are left out."""
    return {name: text for name in _FILTERS if (text := arguments.get(name, "").strip())}


def _choice(given: Mapping[str, str], name: str, choices: Sequence[str]) -> str:
    if (value := given.get(name, "").lower()) and value not in choices:
        raise BadRequest(f"`{name}` must be {', '.join(choices[:-1])} or {choices[-1]}.")
    return value


def _moment(given: Mapping[str, str], name: str, time_of_day: str) -> datetime | None:
    """A time, or `time_of_day` on a date. Both are in UTC unless they say otherwise."""
    if (text := given.get(name)) is None:
        return None
    try:
        if len(text) <= len("2026-01-15"):
            return datetime.fromisoformat(f"{date.fromisoformat(text)}T{time_of_day}Z")
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise BadRequest(
            f"`{name}` must be a date like 2026-01-15, or a time like 2026-01-15T14:00:00Z."
            " In an address, write the + of an offset as %2B."
        ) from None
    return moment.replace(tzinfo=moment.tzinfo or UTC)


def error_page(error: HTTPException) -> tuple[str, int]:
    title = "Sign in" if error.code == 401 else error.name
    message = _NO_SUCH_PAGE if error.description == NotFound.description else error.description
    return _page(title, message or ""), error.code or 500


def _unavailable_page(error: Exception) -> tuple[str, int]:
    return _page("Rootward's database is unavailable", "Try again in a moment."), 503


def _page(title: str, message: str) -> str:
    return render_error(title, message, home="../" * (request.path.count("/") - 1) + "incidents")
