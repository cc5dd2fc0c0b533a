"""`GET /ask`: the page that answers a question without an alert."""

import time
from datetime import UTC, datetime, tzinfo

from flask import Blueprint, request

from rootward.model import InputError
from rootward.pages.evidence import QueryLinks
from rootward.pages.render import render_question
from rootward.question import Question
from rootward.service.worker import Ask, BusyError


def ask_route(ask: Ask, links: QueryLinks) -> Blueprint:
    routes = Blueprint("ask", __name__)

    @routes.get("/ask")
    def page() -> tuple[str, int]:
        typed = {name: request.args.get(name, "") for name in ("service", "at", "offset")}
        if not request.args:
            return render_question(typed), 200
        try:
            question = Question.read(
                typed["service"], typed["at"], time.time(), _zone(typed["offset"])
            )
            return render_question(typed, str(question), ask(question), links), 200
        except InputError as error:
            status = 429 if isinstance(error, BusyError) else 400
            return render_question(typed, str(error)), status

    return routes


def _zone(offset: str) -> tzinfo:
    """The pages show the reader's own times, so their script has the form send this."""
    try:
        return datetime.strptime(offset or "Z", "%z").tzinfo or UTC
    except ValueError:
        raise InputError("`offset` must be such as -05:00. Write a + as %2B.") from None
