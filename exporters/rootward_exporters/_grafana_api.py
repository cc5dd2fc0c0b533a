"""Grafana's annotations API. Every failure leaves as a `DeliveryError`."""

from typing import Any

import requests
from pydantic import SecretStr

from rootward_exporters._failures import HttpError, unintelligible, unreachable
from rootward_exporters._text import one_line

_TIMEOUT_SECONDS = 10

Annotation = dict[str, Any]


class GrafanaApi:
    def __init__(self, url: str, token: SecretStr) -> None:
        self._url = f"{url.rstrip('/')}/api/annotations"
        self._token = token

    def find(self, tag: str) -> Annotation | None:
        """The oldest annotation with this tag."""
        found = self._call("GET", params={"tags": tag, "type": "annotation"})
        if not isinstance(found, list):
            raise unintelligible("Grafana")
        oldest: Annotation | None = min(found, key=_id_of, default=None)
        return oldest

    def create(self, annotation: Annotation) -> int:
        return _id_of(self._call("POST", json=annotation))

    def edit(self, annotation_id: int, annotation: Annotation) -> None:
        if not isinstance(self._call("PATCH", f"/{annotation_id}", json=annotation), dict):
            raise unintelligible("Grafana")

    def _call(self, method: str, path: str = "", **content: Any) -> object:
        try:
            response = requests.request(
                method,
                self._url + path,
                auth=self._authorize,
                timeout=_TIMEOUT_SECONDS,
                allow_redirects=False,  # A redirected POST arrives as a GET, and seems to work.
                **content,
            )
        except requests.RequestException as error:
            raise unreachable("Grafana", error) from None
        try:
            body = response.json()
        except ValueError:
            body = None
        if not 200 <= response.status_code < 300:
            raise HttpError("Grafana", response.status_code, response.headers, self._detail(body))
        return body

    def _authorize(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        # Given as a plain header, the token would lose to an entry in ~/.netrc.
        request.headers["Authorization"] = f"Bearer {self._token.get_secret_value()}"
        return request

    def _detail(self, body: object) -> str:
        message = str(body.get("message", "")) if isinstance(body, dict) else ""
        return one_line(message.replace(self._token.get_secret_value(), "***"), 200)


def _id_of(answer: object) -> int:
    match answer:
        case {"id": int(annotation_id)}:
            return annotation_id
    raise unintelligible("Grafana")
