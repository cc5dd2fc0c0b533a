"""Relays before a real Prometheus, each as strict as a managed store is documented to be."""

import json
import re
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import requests

from rootward.sources.prometheus.promql import parse_duration

_NAME_PATTERN = re.compile(r"__name__\s*(=~|!~|!=)")


class RefusalError(Exception):
    def __init__(self, status, message):
        self.status, self.body = status, {"error": {"code": status, "message": message}}


class Relay(ThreadingHTTPServer):
    """Passes every request on. `refuse(path, params)` may pick some that get a 500 instead."""

    prefix = ""
    request_queue_size = 128

    def __init__(self, upstream):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.upstream, self.url = upstream, f"http://127.0.0.1:{self.server_port}{self.prefix}"
        self.refuse = lambda path, params: False
        self.answered = []  # Each request's path, parameters and status

    def answer(self, path, params, headers):
        """The status and the JSON body."""
        if self.refuse(path, params):
            raise RefusalError(500, "out of order")
        with requests.Session() as session:
            session.trust_env = False
            if "query" in params:
                answer = session.post(self.upstream + path, params, timeout=300)
            else:
                answer = session.get(self.upstream + path, params=params, timeout=300)
        return answer.status_code, answer.json()


class Google(Relay):
    """Refuses unknown parameters and patterns for a metric's name. Its tokens expire."""

    prefix = "/v1/projects/shop/location/global/prometheus"
    token = "ya29.first"
    _PARAMETERS = (
        ("/api/v1/query", {"query", "time", "timeout"}),
        ("/api/v1/query_range", {"query", "start", "end", "step", "timeout"}),
        ("/api/v1/labels", {"start", "end", "match"}),
        ("/api/v1/label/__name__/values", {"start", "end", "match"}),
    )

    def answer(self, path, params, headers):
        if headers["Authorization"] != f"Bearer {self.token}":
            raise RefusalError(401, "Request had invalid authentication credentials.")
        if not (known := dict(self._PARAMETERS).get(path)):
            raise RefusalError(404, "Not found")
        if unknown := sorted(params.keys() - known):
            raise RefusalError(400, f'Unknown name "{unknown[0]}": Cannot bind query parameter.')
        if _NAME_PATTERN.search(params.get("query", "")):
            raise RefusalError(400, "exact matcher on __name__ required")
        return super().answer(path, params, headers)


class Azure(Relay):
    """Ignores case, and answers in lower case. The series behind it must be in lower case."""

    def answer(self, path, params, headers):
        if path == "/api/v1/rules":
            raise RefusalError(404, "Not found")
        if _NAME_PATTERN.search(params.get("query", "")):
            raise RefusalError(501, "Only the = matcher is implemented for __name__")
        lowered = {name: value.lower() for name, value in params.items()}
        status, body = super().answer(path, lowered, headers)
        if isinstance(body.get("data"), list):
            body["data"] = sorted({name.lower() for name in body["data"]})
        return status, body


class Amazon(Relay):
    """Takes only signed requests. It checks the scheme, and no signature."""

    prefix = "/workspaces/ws-shop"
    signed = "AWS4-HMAC-SHA256 Credential=stand-in"

    def answer(self, path, params, headers):
        if headers["Authorization"] != self.signed:
            raise RefusalError(403, "Missing Authentication Token")
        return super().answer(path, params, headers)


class Mimir(Relay):
    """Needs a tenant. As some releases do, it lists PromQL's remarks among the warnings."""

    prefix = "/prometheus"

    def answer(self, path, params, headers):
        if not headers["X-Scope-OrgID"]:
            raise RefusalError(401, "no org id")
        status, body = super().answer(path, params, headers)
        if "rate(" in params.get("query", ""):
            body["warnings"] = ["PromQL info: metric might not be a counter"]
        return status, body


class Thanos(Relay):
    """Its query frontend rounds a range's start and end down to the step."""

    def answer(self, path, params, headers):
        if path == "/api/v1/query_range":
            step = parse_duration(params["step"])
            params = params | {end: float(params[end]) // step * step for end in ("start", "end")}
        return super().answer(path, params, headers)


class _Handler(BaseHTTPRequestHandler):
    def _handle(self):
        url, relay = urlsplit(self.path), self.server
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        path, params = url.path.removeprefix(relay.prefix), dict(parse_qsl(form or url.query))
        try:
            if not url.path.startswith(relay.prefix):
                raise RefusalError(404, "Not found")
            status, body = relay.answer(path, params, self.headers)
        except RefusalError as refusal:
            status, body = refusal.status, refusal.body
        relay.answered.append((path, params, status))
        content = json.dumps(body, separators=(",", ":")).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(content)))
        with suppress(ConnectionError):  # The client may have given up.
            self.end_headers()
            self.wfile.write(content)

    do_GET = do_POST = _handle  # noqa: N815

    def log_message(self, *_):
        pass


@contextmanager
def store(kind, upstream):
    with kind(upstream) as relay:
        threading.Thread(target=relay.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()
