"""A TCP relay in front of a real server, which a test can make fail."""

import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit


def http_answer(status, body, headers=""):
    head = f"HTTP/1.1 {status} X\r\nContent-Length: {len(body)}\r\nConnection: close\r\n{headers}"
    return f"{head}\r\n{body}".encode()


class _Relay(socketserver.ThreadingTCPServer):
    """`fault` is None, "down", "hang", or the bytes to answer with."""

    daemon_threads = True
    request_queue_size = 128
    fault = None

    def __init__(self, url):
        super().__init__(("127.0.0.1", 0), None)
        self._port = urlsplit(url).port
        self.url = url.replace(f":{self._port}", f":{self.server_address[1]}")

    def finish_request(self, client, _):
        with suppress(OSError), socket.create_connection(("127.0.0.1", self._port)) as server:
            while (fault := self.fault) != "down":
                ends = [] if fault == "hang" else [client, server]
                for source in select.select(ends, [], [], 0.1)[0]:
                    if self.fault != fault:
                        break
                    if not (data := source.recv(1 << 16)):
                        return
                    if fault:
                        client.sendall(fault)
                        client.shutdown(socket.SHUT_WR)
                    else:
                        (server if source is client else client).sendall(data)


@contextmanager
def relay(url):
    with _Relay(url) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.fault = "down"
            server.shutdown()
