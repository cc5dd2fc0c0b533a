"""`GET /alerts?LABEL=VALUE…`: the link from any notification to its alert's incident."""

import json
import re
from collections.abc import Mapping

import sqlalchemy as sa
from flask import Blueprint, redirect, request
from werkzeug import Response
from werkzeug.exceptions import BadRequest

from rootward.credentials import all_without_credentials
from rootward.intake import NO_VALUE
from rootward.model.wording import scope_text, shortened
from rootward.pages.render import render_error
from rootward.service.store.database import Database
from rootward.service.store.schema import ROOT, episodes, incidents

# With a hyphen, it is no label's name.
_START = "starts-at"
# Two replicas of Prometheus see an alert begin up to a minute apart.
_SAME_START_MS = 60_000
_MOST_LABELS, _MOST_READ, _LONGEST_PATTERN = 100, 1000, 500
_REFRESH_SECONDS = 3


def alert_link_route(database: Database) -> Blueprint:
    routes = Blueprint("alerts", __name__)

    @routes.get("/alerts")
    def follow() -> Response:
        # As they are stored.
        given = {name: value for name, value in request.args.items() if value != NO_VALUE}
        labels = all_without_credentials(given)
        start = labels.pop(_START, None)
        if not 0 < len(labels) <= _MOST_LABELS:
            raise BadRequest(
                f"Give 1 to {_MOST_LABELS} labels, as in alerts?alertname=HighLatency."
            )
        if start is not None and not re.fullmatch("[0-9]{1,12}", start):
            raise BadRequest(f"`{_START}` must be the alert's start in seconds since 1970.")
        with database.reading() as connection:
            incident_id = _incident_of(connection, labels, start)
        if incident_id:
            return redirect(f"incidents/{incident_id}")
        # The browser waits, since a request that did would take a thread from the webhooks.
        message = (
            f"Rootward has no incident yet for {shortened(scope_text(labels), 300)}. This page will"
            " go to it as soon as there is one. If that takes minutes, the alert is not routed to"
            " Rootward, or is so old that its incident was removed."
        )
        page = render_error("Waiting for the alert", message, home="incidents")
        return Response(page, 404, {"Refresh": str(_REFRESH_SECONDS)}, mimetype="text/html")

    return routes


def _incident_of(connection: sa.Connection, labels: Mapping[str, str], start: str | None) -> str:
    """That of the alert with these labels which began nearest to `start`, or else of the newest."""
    # Until its own diagnosis, a merge is only a guess, and the root may have another cause.
    settled = sa.case((incidents.c.report.is_not(None) | incidents.c.merged_into.is_(None), ROOT))
    query = sa.select(settled.label("settled"), episodes.c.alert).select_from(
        episodes.join(incidents)
    )
    if start:
        distance = sa.func.abs(episodes.c.starts_at_ms - int(start) * 1000)
        query = query.where(distance <= _SAME_START_MS).order_by(distance)
    for name, value in labels.items():
        if value:
            pair = json.dumps({name: value}, ensure_ascii=False, separators=(",", ":"))[1:-1]
            query = query.where(episodes.c.alert.contains(pair[:_LONGEST_PATTERN], autoescape=True))
    for row in connection.execute(query.order_by(incidents.c.number.desc()).limit(_MOST_READ)):
        # The text may also have matched an annotation, or in another case.
        own = json.loads(row.alert)["labels"]
        if all(own.get(name, "") == value for name, value in labels.items()):
            return str(row.settled or "")
    return ""
