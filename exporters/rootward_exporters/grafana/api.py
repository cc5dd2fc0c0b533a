"""Puts dashboards into Grafana."""

from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import SecretStr

from rootward.model import InputError
from rootward_exporters.delivery import HttpError, Pacer, invalid_response, send
from rootward_exporters.settings import GrafanaSettings
from rootward_exporters.view import one_line

Annotation = dict[str, Any]


class GrafanaApi:
    def __init__(self, url: str, token: SecretStr) -> None:
        self.url = url.rstrip("/")
        self._token = token
        self._pacer = Pacer("Grafana")

    def find(self, tags: list[str]) -> Annotation | None:
        """The oldest annotation with all of these tags."""
        found = self._list("/api/annotations", tags=tags, type="annotation")
        tagged = (each for each in found if all(tag in (each.get("tags") or ()) for tag in tags))
        oldest: Annotation | None = min(tagged, key=_id_of, default=None)
        return oldest

    def between(self, start: float, end: float, most: int) -> list[Annotation]:
        """The newest annotations that touch this period, which is in epoch seconds."""
        period = {"from": int(start * 1000), "to": int(end * 1000)}
        return self._list("/api/annotations", type="annotation", limit=most, **period)

    def create(self, annotation: Annotation) -> int:
        return _id_of(self._call("POST", "/api/annotations", json=annotation))

    def edit(self, annotation_id: int, annotation: Annotation) -> None:
        self._object("PATCH", f"/api/annotations/{annotation_id}", json=annotation)

    def permissions(self) -> set[str]:
        return set(self._object("GET", "/api/access-control/user/permissions"))

    def dashboard(self, uid: str) -> dict[str, Any]:
        return self._object("GET", f"/api/dashboards/uid/{uid}")

    def folder(self, title: str) -> str:
        """The UID of the folder with this title, which is made if there is none."""
        folders = self._list("/api/folders", limit=1000)
        found = next((folder for folder in folders if folder.get("title") == title), None)
        return _uid_of(found or self._call("POST", "/api/folders", json={"title": title}))

    def save_dashboard(self, dashboard: dict[str, Any], folder_uid: str, message: str) -> str:
        """Create or replace a dashboard, and return its UID."""
        options = {"folderUid": folder_uid, "overwrite": True, "message": message}
        body = {"dashboard": dashboard | {"id": None}, **options}
        return _uid_of(self._call("POST", "/api/dashboards/db", json=body))

    def _list(self, path: str, **params: object) -> list[dict[str, Any]]:
        found = self._call("GET", path, params=params)
        if not (isinstance(found, list) and all(isinstance(each, dict) for each in found)):
            raise invalid_response("Grafana")
        return found

    def _object(self, method: str, path: str, **content: Any) -> dict[str, Any]:
        if not isinstance(body := self._call(method, path, **content), dict):
            raise invalid_response("Grafana")
        return body

    def _call(self, method: str, path: str, **content: Any) -> object:
        with self._pacer.turn():
            response = send("Grafana", method, self.url + path, self._token, **content)
            if not response.ok:
                detail = self._detail(response.json())
                raise HttpError("Grafana", response.status, response.headers, detail)
        return response.json()

    def _detail(self, body: object) -> str:
        message = str(body.get("message", "")) if isinstance(body, dict) else ""
        return one_line(message.replace(self._token.get_secret_value(), "***"), 200)


def _id_of(response: object) -> int:
    match response:
        case {"id": int(annotation_id)}:
            return annotation_id
    raise invalid_response("Grafana")


def _uid_of(response: object) -> str:
    match response:
        case {"uid": str(uid)}:
            return uid
    raise invalid_response("Grafana")


def push_dashboards(
    settings: GrafanaSettings, dashboards: Iterable[dict[str, Any]], folder: str
) -> Iterator[str]:
    """Write each dashboard into the folder with this title, and yield its address."""
    if not (settings.url and settings.token):
        raise InputError("Set ROOTWARD_GRAFANA__URL and ROOTWARD_GRAFANA__TOKEN.")
    api = GrafanaApi(settings.url, settings.token)
    folder_uid = api.folder(folder)
    for dashboard in dashboards:
        uid = api.save_dashboard(dashboard, folder_uid, "rootward dashboards push")
        yield f"{(settings.public_url or settings.url).rstrip('/')}/d/{uid}"
