"""A receiver that keeps Alertmanager's webhooks, with the times at which they came."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel
from werkzeug import Request, Response

from lab.servers.wsgi import serving


class Webhook(BaseModel, frozen=True):
    arrival: float
    body: dict[str, Any]


@contextmanager
def inbox() -> Iterator[tuple[str, list[Webhook]]]:
    """Yield the receiver's URL, and the list that it adds to."""
    received: list[Webhook] = []

    def receive(request: Request) -> Response:
        received.append(Webhook(arrival=time.time(), body=json.loads(request.get_data())))
        return Response()

    with serving(receive) as url:
        yield url, received
