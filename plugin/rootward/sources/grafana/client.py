"""Connects to Grafana, picks one of its data sources, and finds the route that serves that."""

import json
import threading
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import quote, urlsplit

from rootward.http import MALFORMED, Endpoint, HttpError
from rootward.integration import ServerSettings
from rootward.sources.grafana.settings import GrafanaSettings

# Amazon's managed Grafana serves only the first, and Azure's only the second.
_ROUTES = ("/api/datasources/proxy/uid/{}", "/api/datasources/uid/{}/resources")
_KEPT_SECONDS = 300.0
_NAMES_SHOWN = 10
_LARGEST_ANSWER_MB = 64
_ADVICE = {
    401: "Check grafana.token.",
    403: "Give its service account the Viewer role, or the permission datasources:query.",
}

# The status of the answer to a path, and its body if that is a success.
_Get = Callable[[str], tuple[int, bytes]]


def connect(settings: GrafanaSettings) -> Endpoint | None:
    """None unless the settings have both the URL and the token."""
    if not (settings.url and settings.token):
        return None
    return Endpoint("Grafana", settings.url, ServerSettings(token=settings.token))


def list_objects(grafana: Endpoint, path: str, **options: Any) -> list[dict[str, Any]]:
    found = grafana.json("GET", path, **options)
    if not (isinstance(found, list) and all(isinstance(each, dict) for each in found)):
        raise grafana.invalid_answer()
    return found


@dataclass(frozen=True)
class DataSource:
    """A data source. Its own API is served below `url`, to Grafana's token."""

    name: str
    uid: str
    type: str
    is_default: bool
    # Grafana may fail a POST to a source that is set to use GET.
    takes_post: bool
    url: str = ""


class DataSourceLookup:
    """Finds the source of one of `types` with the name or UID `name`; else the default or only one.

    `product` and `setting` are for messages: what the source is, and the setting behind `name`.
    `probe` is a cheap request of the source's own API, as a path with its query. `prefix` comes
    before that API's paths, unless the source's plugin adds it. Thread-safe.
    """

    def __init__(
        self,
        grafana: Endpoint,
        *,
        types: Collection[str],
        name: str | None,
        probe: str,
        product: str,
        setting: str,
        prefix: str = "",
    ) -> None:
        self._types, self._name, self._prefix = types, name, prefix
        self._probe, self._product, self._setting = probe, product, setting
        self._grafana = f"Grafana at {urlsplit(grafana.url).netloc}"
        self._server = replace(grafana, name=self._grafana, megabytes=_LARGEST_ANSWER_MB)
        self._lock = threading.Lock()
        self._found: DataSource | None = None
        self._expires = 0.0

    def find(self, seconds: float) -> DataSource:
        """The data source, within about `seconds`. Raises `HttpError`."""
        deadline = time.monotonic() + seconds
        with self._lock:
            if self._found and time.monotonic() < self._expires:
                return self._found
            try:
                self._found = self._look_up(lambda path: self._get(path, deadline))
            except HttpError:
                # What was found before is likely to be still there.
                if not self._found:
                    raise
            self._expires = time.monotonic() + _KEPT_SECONDS
            return self._found

    def _look_up(self, get: _Get) -> DataSource:
        source = self._chosen([each for each in self._listed(get) if each.type in self._types])
        statuses = []
        for route in _ROUTES:
            path = route.format(quote(source.uid, safe=""))
            path += "" if route.endswith("/resources") else self._prefix
            status, _ = get(path + self._probe)
            if status == 200:
                return replace(source, url=self._server.url + path)
            statuses.append(status)
        status = min(statuses, key=lambda each: each in (403, 404))  # The more telling one.
        advice = _ADVICE.get(status, "Test the data source in Grafana.")
        raise HttpError(
            f"{self._grafana} answered a query of {_quoted(source.name)} with status {status}."
            f" {advice}"
        )

    def _listed(self, get: _Get) -> list[DataSource]:
        try:
            status, body = get("/api/datasources")
            if status == 200:
                return [_data_source(each, each.get("isDefault")) for each in json.loads(body)]
            # Listing takes a permission of its own, but every role may read these settings.
            status, body = get("/api/frontend/settings")
            if status == 200:
                settings = json.loads(body)
                return [
                    _data_source({"name": name} | each, name == settings.get("defaultDatasource"))
                    for name, each in settings["datasources"].items()
                    if each.get("uid")
                ]
        except MALFORMED:
            raise HttpError(
                f"{self._grafana} gave an answer that is not Grafana's. Check grafana.url."
            ) from None
        advice = _ADVICE.get(status, "Check grafana.url.")
        raise HttpError(f"{self._grafana} answered with status {status}. {advice}")

    def _chosen(self, sources: Sequence[DataSource]) -> DataSource:
        if not sources:
            raise HttpError(
                f"{self._grafana} has no {self._product} data source that the token may see."
            )
        if self._name:
            named = [each for each in sources if each.name == self._name]
            chosen = named or [each for each in sources if each.uid == self._name]
            problem = f"has no {self._product} data source named {_quoted(self._name)}"
        else:
            chosen = [each for each in sources if each.is_default or len(sources) == 1]
            problem = f"has several {self._product} data sources, and none is the default"
        if chosen:
            return chosen[0]
        names = sorted(_quoted(each.name) for each in sources)
        more = f" and {len(names) - _NAMES_SHOWN} more" if names[_NAMES_SHOWN:] else ""
        raise HttpError(
            f"{self._grafana} {problem}."
            f" Set {self._setting} to one of {', '.join(names[:_NAMES_SHOWN])}{more}."
        )

    def _get(self, path: str, deadline: float) -> tuple[int, bytes]:
        try:
            return 200, self._server.request("GET", path, seconds=deadline - time.monotonic()).body
        except HttpError as error:
            if not error.status:
                raise
            return error.status, b""


def _data_source(entry: Any, is_default: object) -> DataSource:
    method = str((entry.get("jsonData") or {}).get("httpMethod"))
    name, uid, kind = (str(entry[key]) for key in ("name", "uid", "type"))
    return DataSource(name, uid, kind, bool(is_default), takes_post=method.upper() != "GET")


def _quoted(name: str) -> str:
    return f'"{" ".join(name.split())[:100]}"'
