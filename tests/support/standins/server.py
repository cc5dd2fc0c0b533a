"""What the stand-ins share: a server in a thread, a record of requests, and ways to fail."""

import itertools
import json
import math
import secrets
import ssl
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Self
from urllib.parse import parse_qs, urlsplit

Json = dict[str, Any]


@dataclass(frozen=True)
class StandInRequest:
    """One API call. `body` is its JSON or form, and None when that could not be read."""

    method: str
    path: str
    query: dict[str, list[str]]
    body: Json | None
    token: str = field(repr=False)
    content: bytes = field(default=b"", repr=False)
    headers: Mapping[str, str] = field(default_factory=dict, repr=False)  # Names in lower case.


@dataclass(frozen=True)
class Reply:
    """A response: a string is sent as HTML, anything else as JSON."""

    body: Any
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)


def message_reply(text: str, status: int = 200) -> Reply:
    """How Grafana words a result or an error."""
    return Reply({"message": text}, status)


# Responds in place of the API. None closes the connection.
FaultHandler = Callable[[StandInRequest], Reply | None]


class StandIn(ABC):
    """Serves on a free loopback port for the length of a `with` block.

    Each injected failure lasts for `times` requests, or else until `recover`.
    """

    product: str
    tls: ssl.SSLContext | None = None

    def __init__(self) -> None:
        self.token = f"stand-in-{secrets.token_hex(8)}"
        self.requests: list[StandInRequest] = []
        self._lock = threading.RLock()
        self._fault: FaultHandler | None = None
        self._faults_left = 0.0
        self._recovered = threading.Condition(self._lock)

    def __enter__(self) -> Self:
        self._server = _StandInServer(self)
        if self.tls:
            self._server.socket = self.tls.wrap_socket(self._server.socket, server_side=True)
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.recover()
        self._server.shutdown()
        self._server.server_close()

    @property
    def origin(self) -> str:
        return f"http{'s' if self.tls else ''}://127.0.0.1:{self._server.server_port}"

    @property
    def url(self) -> str:
        """The address of its API, as the settings take it."""
        return self.origin

    def fail(
        self,
        status: int = 500,
        *,
        retry_after: float | None = None,
        message: str = "",
        times: int | None = None,
    ) -> None:
        """Answer with an HTTP error."""
        body = self._error(status) | ({"message": message} if message else {})
        headers = {} if retry_after is None else {"Retry-After": f"{retry_after:g}"}
        self.inject(lambda _: Reply(body, status, headers), times=times)

    def go_down(self, *, times: int | None = None) -> None:
        """Hang up without an answer."""
        self.inject(lambda _: None, times=times)

    def hang(self, path: str = "/", *, times: int | None = None) -> None:
        """Keep requests for paths that begin like this waiting, and hang up on `recover`."""

        def fault(request: StandInRequest) -> Reply | None:
            if not request.path.startswith(path):
                return self._answer(request)
            self._recovered.wait()
            return None

        self.inject(fault, times=times)

    def lose_replies(self, *, after: int = 0, times: int | None = None) -> None:
        """Do what is asked and then hang up, except for the first `after` requests."""
        count = itertools.count()

        def fault(request: StandInRequest) -> Reply | None:
            reply = self._answer(request)
            return reply if next(count) < after else None

        self.inject(fault, times=times)

    def answer_with(self, body: object, *, times: int | None = None) -> None:
        """Answer 200 with something else, as a proxy's login page does."""
        self.inject(lambda _: Reply(body), times=times)

    def inject(self, fault: FaultHandler, *, times: int | None = None) -> None:
        with self._lock:
            self._fault, self._faults_left = fault, math.inf if times is None else times

    def recover(self) -> None:
        with self._lock:
            self._fault = None
            self._recovered.notify_all()

    def serve(self, request: StandInRequest) -> Reply | None:
        with self._lock:
            self.requests.append(request)
            if self._fault and self._faults_left > 0:
                self._faults_left -= 1
                return self._fault(request)
            return self._answer(request)

    @abstractmethod
    def _answer(self, request: StandInRequest) -> Reply:
        """Handle a request as the real API would."""

    def _error(self, status: int) -> Json:
        """The body of an HTTP error."""
        return {"message": HTTPStatus(status).phrase}


class _StandInServer(ThreadingHTTPServer):
    request_queue_size = 128

    def __init__(self, stand_in: StandIn) -> None:
        super().__init__(("127.0.0.1", 0), _StandInHandler)
        self.stand_in = stand_in


class _StandInHandler(BaseHTTPRequestHandler):
    server: _StandInServer

    def _handle(self) -> None:
        url = urlsplit(self.path)
        token = self.headers.get("Authorization", "").removeprefix("Bearer ")
        raw = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name.lower(): value for name, value in self.headers.items()}
        request = StandInRequest(
            self.command, url.path, parse_qs(url.query), self._body(raw), token, raw, headers
        )
        if reply := self.server.stand_in.serve(request):
            with suppress(ConnectionError):  # The client may have been killed meanwhile.
                self._send(reply)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = _handle  # noqa: N815

    def _body(self, raw: bytes) -> Json | None:
        try:
            if self.headers.get_content_type() != "application/json":
                return {key: values[0] for key, values in parse_qs(raw.decode()).items()}
            body = json.loads(raw)
        except ValueError:
            return None
        return body if isinstance(body, dict) else None

    def _send(self, reply: Reply) -> None:
        is_page = isinstance(reply.body, str)
        content = (reply.body if is_page else json.dumps(reply.body)).encode(errors="replace")
        self.send_response(reply.status)
        self.send_header("Content-Type", "text/html" if is_page else "application/json")
        self.send_header("Content-Length", str(len(content)))
        for name, value in reply.headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing."""
