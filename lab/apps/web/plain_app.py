"""A bare WSGI app, with a counter and a histogram from prometheus_client."""

from collections.abc import Callable, Iterable
from http import HTTPStatus
from socket import socket
from wsgiref.types import StartResponse, WSGIEnvironment

import waitress
from prometheus_client import Counter, Histogram, make_wsgi_app

from lab.apps.handlers import Handlers


def serve(handlers: Handlers, listen: Callable[[], socket]) -> None:
    requests = Counter("http_requests", "Requests served.", ["method", "endpoint", "status"])
    durations = Histogram("http_request_duration_seconds", "Time to serve.", ["method", "endpoint"])
    metrics = make_wsgi_app()
    routes = {("GET", "/items"): handlers.list_items, ("POST", "/orders"): handlers.place_order}

    def app(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        route = method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"]
        if path == "/metrics":
            page: Iterable[bytes] = metrics(environ, start_response)
            return page
        status = HTTPStatus.NOT_FOUND
        if route in routes:
            with durations.labels(method, path).time():
                status = HTTPStatus(routes[route]())
            requests.labels(method, path, status.value).inc()
        start_response(f"{status.value} {status.phrase}", [("Content-Length", "0")])
        return []

    waitress.serve(app, sockets=[listen()], threads=96, connection_limit=500)
