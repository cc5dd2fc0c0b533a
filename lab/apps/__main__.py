"""`python -m lab.apps SETTINGS_FILE HOST` runs one process of an app."""

import sys
from importlib import import_module
from pathlib import Path

from lab.apps.handlers import Handlers
from lab.apps.settings import Settings
from lab.apps.worker import consume

if __name__ == "__main__":
    path, host = Path(sys.argv[1]), sys.argv[2]
    settings = Settings.read(path)
    if settings.program == "worker":
        consume(path, host)
    else:
        # Only the library in use is imported, which keeps a restart short.
        web = import_module(f"lab.apps.web.{settings.program}_app")
        web.serve(Handlers(path), host, settings.port)
