"""Picks one of Grafana's data sources by type and name, and finds the route that serves it."""

import json
import threading
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import quote, urlsplit

import requests

from rootward.http import Fetched, FetchError, fetch

# Amazon's managed Grafana serves only the first, and Azure's only the second.
_ROUTES = ("/api/datasources/proxy/uid/{}", "/api/datasources/uid/{}/resources")
_KEPT_SECONDS = 300.0
_NAMES_SHOWN = 10
_LARGEST_ANSWER_MB = 64
_ADVICE = {
    401: "Check grafana.token.",
    403: "Give its service account the Viewer role, or the permission datasources:query.",
}

_Get = Callable[[str], Fetched]


class DataSourceError(Exception):
    """No data source can be used. The message is for the user, and holds no secret."""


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
    `probe` is a cheap request of the source's own API, as a path with its query. Thread-safe.
    """

    def __init__(
        self,
        grafana_url: str,
        *,
        types: Collection[str],
        name: str | None,
        probe: str,
        product: str,
        setting: str,
    ) -> None:
        self._url, self._types, self._name = grafana_url.rstrip("/"), types, name
        self._probe, self._product, self._setting = probe, product, setting
        self._grafana = f"Grafana at {urlsplit(grafana_url).netloc}"
        self._lock = threading.Lock()
        self._found: DataSource | None = None
        self._expires = 0.0

    def find(self, credentials: requests.Session, seconds: float) -> DataSource:
        """The data source, within about `seconds`. Raises DataSourceError.

        Only the headers and the authentication and TLS settings of `credentials` are used.
        """
        deadline = time.monotonic() + seconds
        with self._lock:
            if self._found and time.monotonic() < self._expires:
                return self._found
            try:
                self._found = self._look_up(lambda url: self._get(url, credentials, deadline))
            except DataSourceError:
                # What was found before is likely to be still there.
                if not self._found:
                    raise
            self._expires = time.monotonic() + _KEPT_SECONDS
            return self._found

    def _look_up(self, get: _Get) -> DataSource:
        source = self._chosen([each for each in self._listed(get) if each.type in self._types])
        statuses = []
        for route in _ROUTES:
            url = self._url + route.format(quote(source.uid, safe=""))
            if (status := get(url + self._probe).status) == 200:
                return replace(source, url=url)
            statuses.append(status)
        status = min(statuses, key=lambda each: each in (403, 404))  # The more telling one.
        advice = _ADVICE.get(status, "Test the data source in Grafana.")
        raise DataSourceError(
            f"{self._grafana} answered a query of {_quoted(source.name)} with status {status}."
            f" {advice}"
        )

    def _listed(self, get: _Get) -> list[DataSource]:
        try:
            if (answer := get(f"{self._url}/api/datasources")).status == 200:
                return [
                    _data_source(each, each.get("isDefault")) for each in json.loads(answer.body)
                ]
            # Listing takes a permission of its own, but every role may read these settings.
            if (answer := get(f"{self._url}/api/frontend/settings")).status == 200:
                settings = json.loads(answer.body)
                return [
                    _data_source({"name": name} | each, name == settings.get("defaultDatasource"))
                    for name, each in settings["datasources"].items()
                    if each.get("uid")
                ]
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise DataSourceError(
                f"{self._grafana} gave an answer that is not Grafana's. Check grafana.url."
            ) from None
        advice = _ADVICE.get(answer.status, "Check grafana.url.")
        raise DataSourceError(f"{self._grafana} answered with status {answer.status}. {advice}")

    def _chosen(self, sources: Sequence[DataSource]) -> DataSource:
        if not sources:
            raise DataSourceError(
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
        raise DataSourceError(
            f"{self._grafana} {problem}."
            f" Set {self._setting} to one of {', '.join(names[:_NAMES_SHOWN])}{more}."
        )

    def _get(self, url: str, credentials: requests.Session, deadline: float) -> Fetched:
        try:
            return fetch(
                url,
                deadline,
                _LARGEST_ANSWER_MB,
                headers=credentials.headers,
                auth=credentials.auth,
                verify=credentials.verify,
                cert=credentials.cert,
            )
        except FetchError as error:
            raise DataSourceError(f"{self._grafana} {error}") from None


def _data_source(entry: Any, is_default: object) -> DataSource:
    method = str((entry.get("jsonData") or {}).get("httpMethod"))
    name, uid, kind = (str(entry[key]) for key in ("name", "uid", "type"))
    return DataSource(name, uid, kind, bool(is_default), takes_post=method.upper() != "GET")


def _quoted(name: str) -> str:
    return f'"{" ".join(name.split())[:100]}"'
