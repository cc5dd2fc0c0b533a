"""The real server, with clients that send their requests slowly."""

import socket
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection

import requests

from rootward.demo.servers import free_port
from tests.support.rootward import eventually

SERVER = """
import sys, time
from flask import Flask
from rootward.config.settings import ListenAddress
from rootward.service.http import server

port, server._REQUEST_SECONDS = map(int, sys.argv[1:])
app = Flask("test")
app.get("/<int:seconds>")(lambda seconds: time.sleep(seconds) or "ok")
listener = server.Listener(ListenAddress("127.0.0.1", port))
print(flush=True)
listener.serve(app)
"""


@contextmanager
def server(deadline):
    port = free_port()
    command = [sys.executable, "-c", SERVER, str(port), str(deadline)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            process.stdout.readline()
            yield "127.0.0.1", port
        finally:
            process.kill()


def is_cut_off(client):
    with suppress(ConnectionError):
        client.sendall(b"x")
        return False
    return True


def test_a_request_that_trickles_is_cut_off_but_no_slow_answer_or_idle_connection():
    with server(deadline=2) as address, closing(HTTPConnection(*address, timeout=60)) as kept:
        kept.request("GET", "/0")
        assert kept.getresponse().read() == b"ok"
        for start in (
            b"GET /0 HTTP/1.1\r\nA: ",
            b"GET /0 HTTP/1.1\r\nContent-Length: 9999\r\n\r\n",
        ):
            with socket.create_connection(address) as client:
                client.sendall(start)
                eventually(lambda: is_cut_off(client), "the deadline", 60)
        kept.request("GET", "/3")
        assert kept.getresponse().read() == b"ok"


def test_900_slow_clients_make_room_for_a_quick_one():
    with server(deadline=600) as address, ExitStack() as stack:
        for _ in range(900):
            stack.enter_context(socket.create_connection(address, timeout=60)).sendall(b"G")
        assert requests.get("http://{}:{}/0".format(*address), timeout=60).text == "ok"
