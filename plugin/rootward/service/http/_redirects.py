"""Leads from addresses that a person may type to the pages that they mean."""

from urllib.parse import quote, urlencode

from flask import Blueprint, redirect, request
from werkzeug import Response


def redirects() -> Blueprint:
    routes = Blueprint("redirects", __name__)
    routes.get("/incidents/")(_to_list)
    routes.get("/incidents/<incident_id>/")(_to_incident)
    return routes


def _to_list() -> Response:
    query = urlencode(list(request.args.items(multi=True)))
    return redirect(f"../incidents?{query}" if query else "../incidents")


def _to_incident(incident_id: str) -> Response:
    return redirect(f"../{quote(incident_id, safe='')}")
