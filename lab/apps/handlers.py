"""What an app does for a request, whichever library serves it."""

import logging
import random
import time
from pathlib import Path

import urllib3

from lab.apps.database import Database
from lab.apps.settings import Settings

_CALL_TIMEOUT = 5.0
_log = logging.getLogger(__name__)


class Handlers:
    """Each handler returns the status of its response."""

    def __init__(self, settings_file: Path) -> None:
        self._settings_file = settings_file
        settings = Settings.read(settings_file)
        self._http = urllib3.PoolManager(maxsize=16, retries=False, timeout=_CALL_TIMEOUT)
        self._databases = [Database(url, settings.name) for url in settings.stores.values()]

    def list_items(self) -> int:
        return self._handle("GET", "/items")

    def place_order(self) -> int:
        return self._handle("POST", "/orders")

    def _handle(self, method: str, path: str) -> int:
        settings = Settings.read(self._settings_file)
        item = random.randint(1, 1000)
        # The app's own work is a sleep, so that the lab needs little CPU.
        time.sleep(random.lognormvariate(-4.5, 0.4))
        try:
            for database in self._databases:
                database.query(item, settings.behaviour, write=method == "POST")
            for url in settings.calls:
                if self._http.request(method, url + path).status >= 500:
                    return 502
        except Exception as error:
            _log.error("%s %s failed: %s", method, path, error)
            return 500
        return 200
