"""`GET /ask`: the page that answers a question without an alert."""

import time

from flask import Blueprint, request

from rootward.model import InputError
from rootward.pages.render import render_question
from rootward.question import Question
from rootward.service.worker import Ask, BusyError


def ask_route(ask: Ask) -> Blueprint:
    routes = Blueprint("ask", __name__)

    @routes.get("/ask")
    def page() -> tuple[str, int]:
        service, at = request.args.get("service", ""), request.args.get("at", "")
        if not request.args:
            return render_question(service, at), 200
        try:
            question = Question.read(service, at, time.time())
            return render_question(service, at, str(question), ask(question)), 200
        except InputError as error:
            status = 429 if isinstance(error, BusyError) else 400
            return render_question(service, at, str(error)), status

    return routes
