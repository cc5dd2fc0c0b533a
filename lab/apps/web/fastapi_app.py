"""FastAPI, with prometheus-fastapi-instrumentator in its default configuration."""

from collections.abc import Callable
from socket import socket

import uvicorn
from fastapi import FastAPI, Response
from prometheus_fastapi_instrumentator import Instrumentator

from lab.apps.handlers import Handlers


def serve(handlers: Handlers, listen: Callable[[], socket]) -> None:
    app = FastAPI()
    Instrumentator().instrument(app).expose(app)

    @app.get("/items")
    def list_items() -> Response:
        return Response(status_code=handlers.list_items())

    @app.post("/orders")
    def place_order() -> Response:
        return Response(status_code=handlers.place_order())

    config = uvicorn.Config(app, access_log=False, timeout_keep_alive=120)
    config.load()
    uvicorn.Server(config).run([listen()])
