"""The calls to PagerDuty's REST API. None of them can create or change an incident.

Alertmanager's key for a page depends on the pager's route, which Rootward never sees. But the
event's details list its alerts with all their labels, and those are the same on every route.
"""

import json
import math
import re
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from pydantic import SecretStr

from rootward.credentials import all_without_credentials
from rootward.http import MALFORMED, Endpoint, HttpError
from rootward.intake import NO_VALUE
from rootward.integration import ServerSettings, half_configured
from rootward_exporters.delivery import Pacer, digest, is_throttled
from rootward_exporters.pagerduty.settings import PagerDutySettings

_URL = "https://api.pagerduty.com"
_ADVICE = {
    401: "Set pagerduty.token to a key of the REST API, not to a routing key.",
    403: "Use a key that is not read-only.",
}
_AT_ONCE, _MOST_PAGES = 100, 1000
# A storm's incidents share one listing, which keeps them within the key's 960 calls a minute.
_LISTING_SECONDS = 3
# Its 429 has no `Retry-After`, and the limit is by the minute.
_THROTTLED_SECONDS = 30
_LABELS = re.compile(r"^Labels:(\n - .*?)\nAnnotations:", re.MULTILINE | re.DOTALL)


class PagerDutyApi:
    """An incident of PagerDuty's is called a page here."""

    def __init__(self, settings: PagerDutySettings) -> None:
        if not (settings.token and settings.sender):
            raise half_configured("pagerduty", missing="from" if settings.token else "token")
        self._url, self._token = settings.api_url or _URL, settings.token
        self.sender = settings.sender
        self._pacer = Pacer("PagerDuty")
        self._lock = threading.Lock()
        self._pages: dict[str, set[str]] = {}
        self._listed_at = -math.inf

    def open_pages(self) -> dict[str, set[str]]:
        """The `alert_key` of each alert that a page was opened for, by the page's ID."""
        with self._lock:
            if time.monotonic() > self._listed_at + _LISTING_SECONDS:
                self._pages, self._listed_at = dict(self._list_pages()), time.monotonic()
            return self._pages

    def write_note(self, page: str, text: str, signature: str) -> None:
        """Edit the note that ends with the signature, or add it."""
        path = f"/incidents/{quote(page, safe='')}/notes"
        note = {"content": f"{text}\n\n{signature}"}
        try:
            notes = self._list(path, "notes")
        except HttpError as error:
            if error.status == 404:  # The page is gone, or the key is now another account's.
                return
            raise
        own = [each for each in notes if str(each.get("content")).rstrip().endswith(signature)]
        # A later one is a responder's copy.
        first = min(own, key=lambda each: str(each.get("created_at")), default=None)
        if first is None:
            self._call("POST", path, json={"note": note})
        elif first["content"] != note["content"]:
            self._call("PUT", f"{path}/{quote(first['id'], safe='')}", json={"note": note})

    def knows_sender(self) -> bool:
        users = self._list("/users", "users", {"query": self.sender})
        return any(str(user.get("email")).lower() == self.sender.lower() for user in users)

    def _list_pages(self) -> Iterator[tuple[str, set[str]]]:
        query = {
            "statuses[]": ["triggered", "acknowledged"],
            "include[]": "first_trigger_log_entries",
            "date_range": "all",
            "sort_by": "created_at:desc",
            "limit": _AT_ONCE,
        }
        for offset in range(0, _MOST_PAGES, _AT_ONCE):
            pages = self._list("/incidents", "incidents", query | {"offset": offset})
            yield from ((page["id"], _alerts_of(page)) for page in pages)
            if len(pages) < _AT_ONCE:
                return

    def _list(self, path: str, name: str, query: object = None) -> list[dict[str, Any]]:
        try:
            listed = self._call("GET", path, params=query)[name]
            return [each | {"id": str(each["id"])} for each in listed]
        except MALFORMED:
            raise Endpoint("PagerDuty", self._url).invalid_answer() from None

    def _call(self, method: str, path: str, **content: Any) -> Any:
        key = SecretStr(f"Token token={self._token.get_secret_value()}")
        access = ServerSettings(headers={"Authorization": key})
        headers = {"Accept": "application/vnd.pagerduty+json;version=2", "From": self.sender}
        # An event may have 512 KB, and a listing has a hundred.
        server = Endpoint("PagerDuty", self._url, access, _ADVICE, megabytes=128)
        with self._pacer.turn():
            try:
                return server.json(method, path, headers=headers, **content)
            except HttpError as error:
                if is_throttled(error):
                    error.retry_after = error.retry_after or _THROTTLED_SECONDS
                raise


def alert_key(labels: Mapping[str, str]) -> str:
    """The same for an alert as Rootward stored it and as the pager was sent it."""
    return digest(all_without_credentials({k: v for k, v in labels.items() if v != NO_VALUE}))


def _alerts_of(page: dict[str, Any]) -> set[str]:
    """Alertmanager and Grafana list them as text, and later Alertmanagers as JSON."""
    with suppress(*MALFORMED):
        firing = page["first_trigger_log_entry"]["channel"]["details"]["firing"]
        if isinstance(firing, str) and not firing.startswith("["):
            lists = (found.split("\n - ")[1:] for found in _LABELS.findall(firing))
            return {alert_key(dict(pair.split(" = ", 1) for pair in pairs)) for pairs in lists}
        alerts = json.loads(firing) if isinstance(firing, str) else firing
        return {alert_key(alert["labels"]) for alert in alerts}
    return set()
