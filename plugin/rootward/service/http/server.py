"""The listening socket and the waitress server. Quick to import, so that it can listen early."""

import socket
import time
from collections.abc import Sized
from contextlib import suppress
from wsgiref.types import WSGIApplication

from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server

from rootward.config.settings import ListenAddress
from rootward.intake import MAX_BODY_BYTES
from rootward.model import InputError

_THREADS = 8
_MOST_CONNECTIONS = 900
# The connections that the kernel holds until they are served, as during the start.
_BACKLOG = 1024
# Beyond this many queued requests, a 503 serves the sender better than a wait.
MOST_WAITING = 500
# The time that a client has to send a whole request.
_REQUEST_SECONDS = 10
# While no connection is free, one that waits for its client is closed after this long.
_CROWDED_SECONDS = 2


class Listener:
    def __init__(self, address: ListenAddress) -> None:
        family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        try:
            self._socket = socket.create_server(address, family=family, backlog=_BACKLOG)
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

    def serve(self, app: WSGIApplication) -> None:
        """Serve until `KeyboardInterrupt`, and then finish the requests in progress."""
        server = create_server(
            app,
            sockets=[self._socket],
            backlog=_BACKLOG,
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
