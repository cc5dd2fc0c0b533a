"""The listening socket and the waitress server."""

import hmac
import ipaddress
import socket
import time
from collections.abc import Sized
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Flask, request
from pydantic import SecretStr
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server
from werkzeug.exceptions import Forbidden, Unauthorized

from rootward.config.settings import ListenAddress
from rootward.intake import MAX_BODY_BYTES, is_signed
from rootward.model import InputError

_OPEN_ROUTES = ("/healthz", "/readyz", "/metrics")
_SEND_THE_TOKEN = "Send ROOTWARD_TOKEN as a bearer token or a basic-auth password."
_SIGN_IN = (
    "Reload this page, and your browser will ask for a user name and a password. Any user name"
    " will do. The password is Rootward's token, which whoever runs Rootward has set as"
    " ROOTWARD_TOKEN. A script can send it as a bearer token."
)


@dataclass(frozen=True)
class Access:
    token: SecretStr | None
    public_url: str | None
    # Guards against DNS rebinding where only the loopback address keeps other clients out.
    check_host: bool

    def check(self) -> None:
        if request.path == "/webhook":
            self._check_sender()
        elif request.path not in _OPEN_ROUTES:
            self._check_reader()

    def may_read(self) -> bool:
        return self._has_token() and self._is_own_host()

    def _check_sender(self) -> None:
        if not (self._has_token() or self._is_signed()):
            raise Unauthorized(_SEND_THE_TOKEN)
        # Browsers send this with every POST, and no sender of alerts does.
        if "Origin" in request.headers:
            raise Forbidden("A webhook cannot come from a web page.")

    def _check_reader(self) -> None:
        if not self._has_token():
            raise Unauthorized(_SIGN_IN if is_for_a_person() else _SEND_THE_TOKEN)
        if not self._is_own_host():
            raise Forbidden(
                "Rootward does not know itself by this host name. Use localhost, or set"
                " public_url (ROOTWARD_PUBLIC_URL) to this address."
            )

    def _has_token(self) -> bool:
        token = self._current_token()
        return token is None or hmac.compare_digest(_offered_token().encode(), token.encode())

    def _current_token(self) -> str | None:
        return self.token.get_secret_value() if self.token is not None else None

    def _is_signed(self) -> bool:
        body, headers = request.get_data(), dict(request.headers)
        token = self._current_token()
        return bool(token and is_signed(body, headers, token=token, now=time.time()))

    def _is_own_host(self) -> bool:
        if not self.check_host:
            return True
        try:
            host = urlsplit(f"//{request.host}").hostname or ""
            if host not in ("localhost", urlsplit(self.public_url or "").hostname):
                ipaddress.ip_address(host)
        except ValueError:
            return False
        return True


def is_for_a_person() -> bool:
    """Whether the request asks for a page, even one that does not exist, rather than for JSON."""
    is_for_a_program = request.path in ("/webhook", *_OPEN_ROUTES) or request.path[:5] == "/api/"
    return request.method in ("GET", "HEAD") and not is_for_a_program


def _offered_token() -> str:
    scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip()
    return (request.authorization.password or "") if request.authorization else ""


_THREADS = 8
_MOST_CONNECTIONS = 900
# Beyond this many queued requests, a 503 serves the sender better than a wait.
MOST_WAITING = 500
# The time that a client has to send a whole request.
_REQUEST_SECONDS = 10
# While no connection is free, one that waits for its client is closed after this long.
_CROWDED_SECONDS = 2


class _DeadlineChannel(HTTPChannel):
    """A connection with a deadline. waitress's own timeout starts again at each byte."""

    _waiting_since: float | None = None

    def received(self, data: bytes) -> bool:
        if self.request is None:
            self._waiting_since = time.monotonic()
        return super().received(data)

    def readable(self) -> bool:
        """The server's loop asks this at least once a second."""
        now = time.monotonic()
        if self.requests or self._waiting_since is None:
            self._waiting_since = now
        elif self._is_overdue(now - self._waiting_since) and not self.will_close:
            self.will_close = True
            if self.socket:
                with suppress(OSError):  # Or a client that reads nothing would keep it open.
                    self.socket.shutdown(socket.SHUT_RDWR)
        return super().readable()

    def _is_overdue(self, waited: float) -> bool:
        if self.server.in_connection_overflow:
            return waited > _CROWDED_SECONDS
        return self.request is not None and waited > _REQUEST_SECONDS


class Listener:
    def __init__(self, address: ListenAddress) -> None:
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        try:
            self._socket = socket.create_server(address, family=family)
        except (OSError, TypeError) as error:
            raise InputError(
                f"Cannot listen on {address}: {error}. Set another ROOTWARD_LISTEN."
            ) from None
        self._waiting: Sized = ()

    def waiting(self) -> int:
        """How many requests wait for a thread."""
        return len(self._waiting)

    def is_overloaded(self) -> bool:
        return self.waiting() > MOST_WAITING

    def serve(self, app: Flask) -> None:
        """Serve until `KeyboardInterrupt`, and then finish the requests in progress."""
        server = create_server(
            app,
            sockets=[self._socket],
            threads=_THREADS,
            ident="Rootward",
            connection_limit=_MOST_CONNECTIONS,
            asyncore_use_poll=True,
            # A body a little over the limit gets as far as the route, which explains the fix.
            max_request_body_size=2 * MAX_BODY_BYTES,
        )
        assert isinstance(server, BaseWSGIServer)
        server.channel_class = _DeadlineChannel
        self._waiting = server.task_dispatcher.queue
        try:
            server.run()
        finally:
            server.close()

    def close(self) -> None:
        self._socket.close()
