"""Reads and writes Grafana's annotations and dashboards."""

from collections.abc import Iterable, Iterator
from typing import Any

from rootward.http import Endpoint
from rootward.model import InputError
from rootward.sources.grafana.client import connect, list_objects
from rootward.sources.grafana.settings import GrafanaSettings
from rootward_exporters.delivery import Pacer

Annotation = dict[str, Any]


class GrafanaApi:
    def __init__(self, server: Endpoint) -> None:
        self._server = server
        self._pacer = Pacer("Grafana")

    def find(self, tags: list[str]) -> Annotation | None:
        """The oldest annotation with all of these tags."""
        found = self._list("/api/annotations", tags=tags, type="annotation")
        tagged = (each for each in found if all(tag in (each.get("tags") or ()) for tag in tags))
        oldest: Annotation | None = min(tagged, key=self._id_of, default=None)
        return oldest

    def create(self, annotation: Annotation) -> int:
        return self._id_of(self._object("POST", "/api/annotations", json=annotation))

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
        return self._uid_of(found or self._object("POST", "/api/folders", json={"title": title}))

    def save_dashboard(self, dashboard: dict[str, Any], folder_uid: str, message: str) -> str:
        """Create or replace a dashboard, and return its UID."""
        options = {"folderUid": folder_uid, "overwrite": True, "message": message}
        body = {"dashboard": dashboard | {"id": None}, **options}
        return self._uid_of(self._object("POST", "/api/dashboards/db", json=body))

    def _list(self, path: str, **params: object) -> list[dict[str, Any]]:
        with self._pacer.turn():
            return list_objects(self._server, path, params=params)

    def _object(self, method: str, path: str, **content: Any) -> dict[str, Any]:
        with self._pacer.turn():
            if not isinstance(body := self._server.json(method, path, **content), dict):
                raise self._server.invalid_answer()
        return body

    def _id_of(self, annotation: Annotation) -> int:
        if not isinstance(number := annotation.get("id"), int):
            raise self._server.invalid_answer()
        return number

    def _uid_of(self, answer: dict[str, Any]) -> str:
        if not isinstance(uid := answer.get("uid"), str):
            raise self._server.invalid_answer()
        return uid


def push_dashboards(
    settings: GrafanaSettings, dashboards: Iterable[dict[str, Any]], folder: str
) -> Iterator[str]:
    """Write each dashboard into the folder with this title, and yield its address."""
    if not (server := connect(settings)):
        raise InputError("Set ROOTWARD_GRAFANA__URL and ROOTWARD_GRAFANA__TOKEN.")
    api = GrafanaApi(server)
    folder_uid = api.folder(folder)
    for dashboard in dashboards:
        uid = api.save_dashboard(dashboard, folder_uid, "rootward dashboards push")
        yield f"{settings.browser_url}/d/{uid}"
