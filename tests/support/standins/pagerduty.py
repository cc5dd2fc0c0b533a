"""PagerDuty's Events API, and the incidents, notes and users of its REST API."""

import itertools

from tests.support.standins.server import Reply, StandIn

_MOST_NOTES = 2000


class PagerDutyStandIn(StandIn):
    product = "PagerDuty"
    user = "rootward@example.com"

    def __init__(self):
        super().__init__()
        self.incidents, self.is_read_only, self._numbers = {}, False, itertools.count(1)

    @property
    def settings(self):
        return {"api_url": self.url, "token": self.token, "from": self.user}

    def trigger(self, details, key=None):
        """Open an incident, and return its ID."""
        page = f"Q{next(self._numbers):05}"
        self.incidents[page] = {"status": "triggered", "key": key, "details": details, "notes": []}
        return page

    def add_note(self, page, content):
        number = next(self._numbers)
        created = f"2026-01-05T14:{number // 60 % 60:02}:{number % 60:02}Z"
        note = {"id": f"P{number:05}", "content": content, "created_at": created}
        self.incidents[page]["notes"].insert(0, note)
        return note

    def notes(self, page):
        return [note["content"] for note in reversed(self.incidents[page]["notes"])]

    def _answer(self, request):
        if (request.method, request.path) == ("POST", "/v2/enqueue"):
            return self._event(request.body)
        if request.headers.get("authorization") != f"Token token={self.token}":
            return Reply("", 401)
        match request.method, request.path.split("/")[1:]:
            case "GET", ["users"]:
                found = request.query["query"][0].lower() in self.user
                return Reply({"users": [{"id": "PUSER", "email": self.user}] * found})
            case "GET", ["incidents"]:
                return self._list(request.query)
            case "GET", ["incidents", page, "notes"] if page in self.incidents:
                return Reply({"notes": self.incidents[page]["notes"]})
            case "POST" | "PUT", ["incidents", page, "notes", *note] if page in self.incidents:
                return self._write(request, page, *note)
        return _refusal(404, "Not Found")

    def _event(self, event):
        key = event["dedup_key"]
        same = [i for i in self.incidents.values() if i["key"] == key and i["status"] != "resolved"]
        if event["event_action"] == "trigger" and not same:
            self.trigger(event["payload"]["custom_details"], key)
        elif event["event_action"] == "resolve" and same:
            same[0]["status"] = "resolved"
        return Reply({"status": "success", "dedup_key": key}, 202)

    def _list(self, query):
        limit, offset = min(int(query.get("limit", [25])[0]), 100), int(query.get("offset", [0])[0])
        is_whole = "first_trigger_log_entries" in query.get("include[]", [])
        listed = [
            {
                "id": page,
                "first_trigger_log_entry": {"id": f"R{page}"}
                | ({"channel": {"type": "api", "details": each["details"]}} if is_whole else {}),
            }
            for page, each in self.incidents.items()
            if each["status"] in query.get("statuses[]", [each["status"]])
        ]
        if query.get("sort_by") == ["created_at:desc"]:
            listed.reverse()
        more = len(listed) > offset + limit
        return Reply({"incidents": listed[offset : offset + limit], "more": more})

    def _write(self, request, page, note_id=None):
        notes, content = self.incidents[page]["notes"], request.body["note"]["content"]
        if self.is_read_only:
            return _refusal(403, "Access Denied")
        if request.headers.get("from") != self.user:
            return _refusal(400, "Requester User Not Found")
        if request.method == "POST":
            if not content or len(notes) >= _MOST_NOTES:
                return _refusal(400, "Invalid Input Provided")
            return Reply({"note": self.add_note(page, content)}, 201)
        for note in notes:
            if note["id"] == note_id:
                note["content"] = content
                return Reply({"note": note})
        return _refusal(404, "Not Found")


def _refusal(status, message):
    return Reply({"error": {"message": message}}, status)
