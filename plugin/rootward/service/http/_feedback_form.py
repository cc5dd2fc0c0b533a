"""Reads a posted feedback form, and stores what it says."""

import re
from dataclasses import dataclass
from typing import Self

import sqlalchemy as sa
from flask import request
from werkzeug.exceptions import BadRequest, NotFound

from rootward.model import Truth
from rootward.pages import KnownNames
from rootward.service import store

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
