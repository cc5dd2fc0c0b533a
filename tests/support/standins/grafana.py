"""A stand-in for Grafana's API for annotations, folders, dashboards and data sources."""

import copy
import itertools
import json
import re
import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import unquote

import requests

from tests.support.standins.server import Json, Reply, StandIn, StandInRequest, message_reply

_ROUTE = re.compile(r"/api/datasources/(?:proxy/uid/([^/]+)|uid/([^/]+)/resources)(/.*)")
_POSTED = re.compile(r"/api/v1/(query|query_range|series|labels|query_exemplars)")


@dataclass(frozen=True)
class StandInDataSource:
    """A real server at `url`. `headers` are the credentials that Grafana holds for it."""

    name: str
    url: str
    type: str = "prometheus"
    is_default: bool = False
    http_method: str = "POST"
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)
    # A managed Grafana serves only one of the two.
    routes: Collection[str] = ("proxy", "resources")

    @property
    def uid(self) -> str:
        return "uid-" + re.sub(r"\W", "-", self.name.lower())

    def described(self) -> Json:
        options = {"httpMethod": self.http_method}
        return {"name": self.name, "uid": self.uid, "type": self.type, "jsonData": options}


def answer_for_data_sources(
    request: StandInRequest, sources: Sequence[StandInDataSource], permissions: Collection[str]
) -> Reply | None:
    """The reply, or None if the request is about something else."""
    if request.path == "/api/datasources":
        if "datasources:read" not in permissions:
            return message_reply("Permissions needed: datasources:read", 403)
        return Reply([each.described() | {"isDefault": each.is_default} for each in sources])
    if request.path == "/api/frontend/settings":
        built_in = {"-- Grafana --": {"name": "-- Grafana --", "type": "datasource"}}
        default = next((each.name for each in sources if each.is_default), "-- Grafana --")
        listed = built_in | {each.name: each.described() for each in sources}
        return Reply({"datasources": listed, "defaultDatasource": default})
    if not (route := _ROUTE.fullmatch(request.path)):
        return None
    if not (source := next((s for s in sources if s.uid == unquote(route[1] or route[2])), None)):
        return message_reply("Data source not found", 404)
    kind = "proxy" if route[1] else "resources"
    if "datasources:query" not in permissions or kind not in source.routes:
        return message_reply("Access denied to datasource", 403)
    return _relayed(request, source, route[3])


def _relayed(request: StandInRequest, source: StandInDataSource, path: str) -> Reply:
    if request.method != "GET" and source.http_method == "GET":
        return message_reply("Failed to call resource", 500)
    if request.method != "GET" and not _POSTED.fullmatch(path):
        return message_reply(
            "non allow-listed POSTs not allowed on proxied Prometheus datasource", 403
        )
    with requests.Session() as session:
        session.trust_env = False  # a proxy cannot reach our loopback
        try:
            answer = session.request(
                request.method,
                source.url + path,
                params=request.query,
                data=request.body,
                headers=source.headers,
                timeout=300,
            )
        except requests.RequestException:
            return message_reply("Bad Gateway", 502)
    if answer.status_code == 401:
        return Reply("Authentication to data source failed", 400)
    is_json = "json" in answer.headers.get("Content-Type", "")
    return Reply(answer.json() if is_json else answer.text, answer.status_code)


_FIELDS = {"text": str, "time": int, "timeEnd": int, "tags": list}
_PLACEMENT = {"dashboardUID": str, "panelId": int, "data": dict}


class GrafanaStandIn(StandIn):
    """Holds annotations, within the limits of Grafana's database.

    `folders` has titles and `dashboards` the bodies that were posted, both by UID. `permissions`
    is what Grafana says that the token may do.
    """

    product = "Grafana"

    def __init__(self) -> None:
        super().__init__()
        self._annotations: dict[int, Json] = {}
        self._ids = itertools.count(1)
        self.permissions = {"annotations:read", "annotations:create", "annotations:write"}
        self.permissions |= {"datasources:read", "datasources:query"}
        self.data_sources: list[StandInDataSource] = []
        self.folders: dict[str, str] = {}
        self.dashboards: dict[str, Json] = {}
        self.alert_rules: dict[str, Json] = {}  # By UID, as the provisioning API gives them.

    @property
    def annotations(self) -> list[Json]:
        """A copy of the annotations, in the order of creation."""
        with self._lock:
            return copy.deepcopy(list(self._annotations.values()))

    def clear(self) -> None:
        """Delete every annotation, as a person might."""
        with self._lock:
            self._annotations.clear()

    def _answer(self, request: StandInRequest) -> Reply:
        if request.token != self.token:
            return message_reply("Invalid API key", 401)
        if reply := answer_for_data_sources(request, self.data_sources, self.permissions):
            return reply
        if request.body is None or not _well_typed(request.body):
            return message_reply("bad request data", 400)
        match request.method, request.path.strip("/").split("/"):
            case "GET", ["api", "annotations"]:
                return self._find(request.query)
            case "POST", ["api", "annotations"]:
                if request.body.get("dashboardUID", "") not in {"", *self.dashboards}:
                    return message_reply("Access denied to save the annotation", 403)
                return self._save(_blank(next(self._ids)) | request.body, "Annotation added")
            case method, ["api", "annotations", number] if number.isdecimal():
                return self._change(method, int(number), request.body)
        return self._answer_others(request.method, request.path, request.body)

    def _answer_others(self, method: str, path: str, body: Json) -> Reply:
        match method, path.strip("/").split("/"):
            case "GET", ["api", "access-control", "user", "permissions"]:
                return Reply({action: ["annotations:*"] for action in self.permissions})
            case "GET", ["api", "folders"]:
                return Reply([{"uid": uid, "title": title} for uid, title in self.folders.items()])
            case "POST", ["api", "folders"]:
                self.folders[uid := f"f{len(self.folders)}"] = body["title"]
                return Reply({"uid": uid, "title": body["title"]})
            case "GET", ["api", "dashboards", "uid", uid] if uid in self.dashboards:
                return Reply(self.dashboards[uid])
            case "GET", ["api", "v1", "provisioning", "alert-rules", uid] if (
                uid in self.alert_rules
            ):
                return Reply(self.alert_rules[uid])
            case "POST", ["api", "dashboards", "db"]:
                return self._save_dashboard(body["dashboard"]["uid"], body)
        return message_reply("Not found", 404)

    def _save_dashboard(self, uid: str, body: Json) -> Reply:
        if body.get("folderUid") not in self.folders:
            return message_reply("folder not found", 400)
        if uid in self.dashboards and not body.get("overwrite"):
            return message_reply("The dashboard has been changed by someone else", 412)
        self.dashboards[uid] = body
        return Reply({"status": "success", "uid": uid, "url": f"/d/{uid}"})

    def _change(self, method: str, number: int, body: Json) -> Reply:
        if number not in self._annotations:
            return message_reply("Annotation not found", 404)
        stored = self._annotations[number]
        given = {key: body[key] for key in _FIELDS if key in body}
        match method:
            case "PATCH":
                changes = {key: value for key, value in given.items() if value or key == "tags"}
                return self._save(stored | changes, "Annotation patched")
            case "PUT":
                return self._save(stored | {"text": "", "tags": []} | given, "Annotation updated")
            case "DELETE":
                del self._annotations[number]
                return message_reply("Annotation deleted")
        return Reply(stored)

    def _save(self, annotation: Json, done: str) -> Reply:
        if not annotation["text"]:
            return message_reply("Failed to save annotation: text field should not be empty", 400)
        pairs = [pair for tag in annotation["tags"] if (pair := _split(tag))[0]]
        tags = list(dict.fromkeys(":".join(filter(None, pair)) for pair in pairs))
        if _stored_size(tags) > 500:
            return message_reply("tags length exceeds the maximum allowed (500)", 400)
        too_wide = any(len(piece) > 100 for pair in pairs for piece in pair)
        if too_wide or len(annotation["text"].encode(errors="replace")) > 65_535:
            return message_reply("Failed to save annotation", 500)
        now = int(time.time() * 1000)
        start = annotation["time"] or now
        start, end = sorted([start, annotation["timeEnd"] or start])
        saved: Json = annotation | {"tags": tags, "time": start, "timeEnd": end, "updated": now}
        self._annotations[saved["id"]] = {"created": now} | saved
        return Reply({"message": done, "id": saved["id"]})

    def _find(self, query: dict[str, list[str]]) -> Reply:
        one = {key: values[0] for key, values in query.items()}
        found = list(self._annotations.values())
        if tags := query.get("tags"):
            enough = any if one.get("matchAny") == "true" else all
            found = [each for each in found if enough(_has_tag(each, tag) for tag in tags)]
        if "from" in one and "to" in one:
            start, end = int(one["from"]), int(one["to"])
            found = [each for each in found if each["time"] <= end and each["timeEnd"] >= start]
        for key in one.keys() & {"dashboardUID", "panelId"}:
            found = [each for each in found if str(each[key]) == one[key]]
        found.sort(key=lambda each: (each["timeEnd"], each["time"]), reverse=True)
        return Reply(found[: int(one.get("limit", 100))])


def _blank(number: int) -> Json:
    empty = {key: kind() for key, kind in (_FIELDS | _PLACEMENT).items()}
    return {"id": number, **empty}


def _well_typed(body: Json) -> bool:
    kinds = _FIELDS | _PLACEMENT
    return all(isinstance(body[key], kinds[key]) for key in body.keys() & kinds) and all(
        isinstance(tag, str) for tag in body.get("tags", ())
    )


def _split(tag: str) -> tuple[str, str]:
    """Grafana keeps a key and a value, and drops whatever follows a second colon."""
    key, value, *_ = [*tag.split(":"), ""]
    return key.strip(), value.strip()


def _has_tag(annotation: Json, wanted: str) -> bool:
    key, value = _split(wanted)
    return any(k == key and value in ("", v) for k, v in map(_split, annotation["tags"]))


def _stored_size(tags: list[str]) -> int:
    stored = json.dumps(tags, ensure_ascii=False, separators=(",", ":"))
    return len(stored.encode(errors="replace"))
