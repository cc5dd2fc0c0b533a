"""The HTML routes: the list of incidents, a page for each, its case download, and feedback.

The API reads its list's query string as the page does.
"""

import re
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import partial
from urllib.parse import quote, urlencode, urlsplit

import sqlalchemy as sa
from flask import Blueprint, redirect, request, session
from werkzeug import Response
from werkzeug.exceptions import BadRequest, HTTPException, NotFound

from rootward.cases.write import zip_case
from rootward.model import InputError, Snapshot, Truth
from rootward.model.codec import snapshot_from_bytes
from rootward.model.feedback import LONGEST_NOTE, OUTCOMES, IncidentFilter
from rootward.model.report import VERDICTS
from rootward.pages.evidence import QueryLinks
from rootward.pages.render import (
    IncidentListItem,
    KnownNames,
    render_error,
    render_incident,
    render_list,
    render_not_saved,
)
from rootward.service.http.access import relative
from rootward.service.store.answers import answers_of
from rootward.service.store.database import UNAVAILABLE, Database
from rootward.service.store.incidents import (
    IncidentRecord,
    find_incident,
    packed_snapshot,
    with_seen_before,
)
from rootward.service.store.records import deliveries_of, feedback_of, save_truth, withdraw_feedback
from rootward.service.store.related import related_incidents
from rootward.service.store.schema import incidents
from rootward.service.store.search import (
    is_cursor,
    list_overview,
    newest_incidents,
    outcomes_of,
    search_terms,
)

_LONGEST_NAME = 500

# Gives the time at which the first job of some incidents is due, or None if they have no job.
NextDue = Callable[[Collection[str]], float | None]

PAGE_SIZE = 25
_RECURS_WITHIN = timedelta(days=30)

_NO_SUCH_PAGE = "Rootward has no page at this address. Check it, or go to all incidents."

_FILTERS = ("q", "status", "verdict", "cause", "feedback", "since", "until")
_LONGEST_SEARCH, _MOST_WORDS = 500, 20


@dataclass(frozen=True)
class Pages:
    database: Database
    public_url: str | None
    next_due: NextDue
    links: QueryLinks | None = None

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

    def _list(self) -> tuple[str, int]:
        filters = _given_filters(request.args)
        render = partial(render_list, filters=filters, is_signed_in=bool(session))
        try:
            wanted, cursor = read_filter(filters), read_cursor(request.args)
        except BadRequest as error:
            return render([], error=error.description), 400
        recently = (
            None if filters else datetime.fromtimestamp(time.time(), UTC).date() - _RECURS_WITHIN
        )
        with self.database.reading() as connection:
            shown, following = newest_incidents(connection, wanted, PAGE_SIZE, cursor)
            overview = None if cursor else list_overview(connection, wanted, recently)
            outcomes = outcomes_of(connection, [each.number for each in shown])
        rows = [
            IncidentListItem(each.incident, each.report, each.truth, outcomes.get(each.number))
            for each in shown
        ]
        return render(rows, is_first=not cursor, next_cursor=following, overview=overview), 200

    def _incident(self, incident_id: str) -> str:
        with self.database.reading() as connection:
            record = _find(connection, incident_id)
            feedback = feedback_of(connection, incident_id)
            deliveries = deliveries_of(connection, incident_id)
            snapshot = _snapshot(connection, incident_id)
            incident = with_seen_before(connection, record)
            answers = answers_of(connection, incident_id)
            related = related_incidents(connection, record)
        return render_incident(
            incident,
            snapshot,
            record.report,
            feedback=feedback,
            shadow=record.shadow,
            answers=answers,
            related=related,
            links=self.links,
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

    def _feedback(self, incident_id: str) -> Response | tuple[str, int]:
        """A failure gives the form back, with all that was typed."""
        render = partial(render_not_saved, request.form.to_dict(), request.form.getlist("service"))
        try:
            self._save_feedback(incident_id)
        except HTTPException as error:
            return render(error.description or error.name), error.code or 500
        except UNAVAILABLE:
            return render("Rootward's database is unavailable. Try again in a moment."), 503
        return redirect(f"../{incident_id}#feedback", 303)

    def _save_feedback(self, incident_id: str) -> None:
        with self.database.reading() as connection:
            report = _find(connection, incident_id).report
            names = KnownNames.of(report, _snapshot(connection, incident_id))
        # `seen` is the number of the last entry that the page showed. A script sends none.
        withdrawn, seen = _number("withdraw"), _number("seen")
        # With both, the new entry replaces one that was mistyped.
        has_answer = withdrawn is None or {"service", "kind"} & request.form.keys()
        truth = _posted_truth(names) if has_answer else None
        with self.database.writing() as connection:
            _find(connection, incident_id)  # It may have been deleted meanwhile.
            if withdrawn is not None and not withdraw_feedback(connection, incident_id, withdrawn):
                raise NotFound("This incident has no such answer. Load its page again.")
            if truth:
                save_truth(connection, incident_id, truth, seen)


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
    note = request.form.get("fault", "").replace("\r\n", "\n").strip()
    if len(note) > LONGEST_NOTE:
        raise BadRequest(f"The note has {len(note):,} characters. Keep it within {LONGEST_NOTE:,}.")
    if any(len(name) > _LONGEST_NAME for name in services):
        raise BadRequest(f"Keep the name within {_LONGEST_NAME} characters.")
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
    if len(text) > _LONGEST_SEARCH or len(search_terms(text)) > _MOST_WORDS:
        raise BadRequest(
            f"Keep the search within {_MOST_WORDS} words and {_LONGEST_SEARCH} characters."
        )
    since, until = _moment(given, "since", "00:00"), _moment(given, "until", "23:59:59.999999")
    if since and until and since > until:
        raise BadRequest("The period ends before it begins. Swap the two dates.")
    return IncidentFilter(
        text=text,
        status=_choice(given, "status", ("firing", "resolved")),
        verdict=_choice(given, "verdict", (*VERDICTS, "pending")),
        cause=given.get("cause", ""),
        feedback=_choice(given, "feedback", (*OUTCOMES, "given", "none")),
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
    message = _NO_SUCH_PAGE if error.description == NotFound.description else error.description
    return _page(error.name, message or ""), error.code or 500


def _unavailable_page(error: Exception) -> tuple[str, int]:
    return _page("Rootward's database is unavailable", "Try again in a moment."), 503


def _page(title: str, message: str) -> str:
    return render_error(title, message, home=relative("incidents"))
