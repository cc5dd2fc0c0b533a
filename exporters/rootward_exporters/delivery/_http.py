"""One HTTP request, bounded in time and size. Every failure is raised as a `DeliveryError`."""

import json
import logging
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import requests
from pydantic import SecretStr

from rootward_exporters.delivery import _timeout
from rootward_exporters.delivery._errors import invalid_response, unreachable

_MAX_BYTES = 16 * 2**20

# urllib3 logs whole URLs, and a webhook's URL is its password.
for _name in ("urllib3.connection", "urllib3.connectionpool"):
    logging.getLogger(_name).addFilter(lambda record: record.threadName != _timeout.THREAD_NAME)


class DeliveryResponse(NamedTuple):
    status: int
    headers: Mapping[str, str]
    content: bytes

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300

    def json(self) -> object:
        """The parsed body, or None when it is not JSON."""
        try:
            return json.loads(self.content)
        except (ValueError, RecursionError):
            return None

    def plain_code(self) -> str:
        """The body if it is a short code, such as `ok` or `no_service`, or else an empty string."""
        found = re.fullmatch(rb"\s*([a-z_]{1,80})\s*", self.content)
        return found[1].decode() if found else ""


def send(
    service: str, method: str, url: str, token: SecretStr | None = None, **content: Any
) -> DeliveryResponse:
    def authorize(request: requests.PreparedRequest) -> requests.PreparedRequest:
        # Given as a plain header, the token would lose to an entry in ~/.netrc.
        if token:
            request.headers["Authorization"] = f"Bearer {token.get_secret_value()}"
        return request

    def exchange() -> DeliveryResponse:
        with requests.request(
            method,
            url,
            auth=authorize,
            timeout=_timeout.TIMEOUT_SECONDS,
            allow_redirects=False,  # A redirected POST arrives as a GET, and seems to work.
            stream=True,
            **content,
        ) as response:
            body = bytearray()
            for piece in response.iter_content(2**16):
                body += piece
                if len(body) > _MAX_BYTES:
                    raise invalid_response(service)
            return DeliveryResponse(response.status_code, response.headers, bytes(body))

    try:
        return _timeout.call_with_timeout(exchange)
    except (OSError, ValueError) as error:  # The errors of requests are among these.
        raise unreachable(service, error) from None
