"""The listening socket and the waitress server."""

import socket
from collections.abc import Sized

from flask import Flask
from waitress.server import create_server

from rootward.config import ListenAddress
from rootward.intake import MAX_BODY_BYTES
from rootward.model import InputError

_THREADS = 8
_MOST_CONNECTIONS = 900
# Beyond this many queued requests, a 503 serves the sender better than a wait.
MOST_WAITING = 500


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
        self._waiting = server.task_dispatcher.queue
        try:
            server.run()
        finally:
            server.close()

    def close(self) -> None:
        self._socket.close()
