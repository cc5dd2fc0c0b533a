"""Flask, with prometheus-flask-exporter in its default configuration."""

from collections.abc import Callable
from socket import socket

import waitress
from flask import Flask
from prometheus_flask_exporter import PrometheusMetrics

from lab.apps.handlers import Handlers


def serve(handlers: Handlers, listen: Callable[[], socket]) -> None:
    app = Flask(__name__)
    PrometheusMetrics(app)

    @app.get("/items")
    def list_items() -> tuple[str, int]:
        return "", handlers.list_items()

    @app.post("/orders")
    def place_order() -> tuple[str, int]:
        return "", handlers.place_order()

    waitress.serve(app, sockets=[listen()], threads=96, connection_limit=500)
