"""Just enough HTTP/1.1 for GET over kept-alive connections.

A shop serves hundreds of requests a second beside the diagnosis, often on a laptop. The standard
library's server and client spend most of a request on parsing headers that the shop never reads.
"""

import asyncio
import socket
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from http import HTTPStatus

Headers = dict[str, str]
Handler = Callable[[str, Headers], Awaitable[tuple[HTTPStatus, bytes]]]

_CONNECTION_ERRORS = (OSError, EOFError, ValueError, asyncio.LimitOverrunError)


async def serve(listener: socket.socket, handler: Handler) -> asyncio.Server:
    """Answer each request with the status and body of `handler(path, headers)`."""

    async def serve_connection(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(*_CONNECTION_ERRORS):
            while True:
                status, body = await handler(*await _read_head(reader))
                head = (
                    f"HTTP/1.1 {status.value} {status.phrase}\r\n"
                    "Content-Type: text/plain; version=0.0.4\r\n"
                    f"Content-Length: {len(body)}\r\n\r\n"
                )
                writer.write(head.encode() + body)

    return await asyncio.start_server(serve_connection, sock=listener)


class KeepAliveClient:
    """Calls the server on `port`, with `caller` as its User-Agent."""

    def __init__(self, caller: str, port: int, timeout: float) -> None:
        self._request = (
            f"GET / HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nUser-Agent: {caller}\r\n\r\n".encode()
        )
        self._port = port
        self._timeout = timeout
        self._idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []

    async def succeeds(self) -> bool:
        writer = None
        try:
            async with asyncio.timeout(self._timeout):
                reader, writer = (
                    self._idle.pop()
                    if self._idle
                    else await asyncio.open_connection("127.0.0.1", self._port)
                )
                writer.write(self._request)
                status, headers = await _read_head(reader)
                await reader.readexactly(int(headers.get("content-length", 0)))
        except _CONNECTION_ERRORS:
            if writer:
                writer.close()
            return False
        self._idle.append((reader, writer))
        return status == "200"


async def _read_head(reader: asyncio.StreamReader) -> tuple[str, Headers]:
    """The first line's second word (a request's path, a response's status) and the headers."""
    first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").split("\r\n")
    _, word, _ = first.split(" ", 2)
    fields = (line.partition(":") for line in lines if line)
    return word, {name.lower(): value.strip() for name, _, value in fields}
