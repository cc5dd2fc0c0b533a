"""`python -m lab.apps SETTINGS_FILE HOST` runs one process of an app."""

import socket
import sys
from functools import partial
from importlib import import_module
from pathlib import Path

from prometheus_client import Gauge, Info

from lab.apps.handlers import Handlers
from lab.apps.settings import Settings
from lab.apps.worker import consume


def _listen(host: str, port: int) -> socket.socket:
    """A new process shares the port with the one that it replaces, so that none is refused."""
    listener = socket.create_server((host, port), backlog=1024, reuse_port=True)
    # asyncio sets this only on sockets of its own making.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


if __name__ == "__main__":
    path, host = Path(sys.argv[1]), sys.argv[2]
    settings = Settings.read(path)
    prefix = settings.name.replace("-", "_")
    Info(f"{prefix}_build", "What is running.").info({"version": settings.version})
    Gauge(f"{prefix}_config_hash", "A checksum of the configuration.").set(settings.config_hash)
    if settings.program == "worker":
        consume(path, host)
    else:
        # Only the library in use is imported, which keeps a restart short.
        web = import_module(f"lab.apps.web.{settings.program}_app")
        web.serve(Handlers(path), partial(_listen, host, settings.port))
