"""`python -m lab.apps SETTINGS_FILE` runs one replica."""

import sys
from importlib import import_module
from pathlib import Path

from lab.apps.handlers import Handlers
from lab.apps.settings import Settings
from lab.servers.process import HOST

if __name__ == "__main__":
    path = Path(sys.argv[1])
    settings = Settings.read(path)
    # Only the library in use is imported, which keeps a restart short.
    import_module(f"lab.apps.{settings.library}_app").serve(Handlers(path), HOST, settings.port)
