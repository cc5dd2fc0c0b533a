"""What an app does for a request, whichever library serves it."""

import logging
import random
import ssl
import tempfile
import threading
import time
from pathlib import Path

import urllib3

from lab.apps.clients.cache import Cache
from lab.apps.clients.database import Database
from lab.apps.clients.queue import Publisher
from lab.apps.settings import Settings

_CALL_TIMEOUT = 5.0
_LONGEST_WAIT_FOR_WORK = 1.5
_RECEIPT = bytes(64 << 10)
# A bad release looks up four kinds of item here.
_DISCOUNTS = (0, 10)
_log = logging.getLogger(__name__)


class Handlers:
    """Each handler returns the status of its response."""

    def __init__(self, settings_file: Path) -> None:
        self._settings_file = settings_file
        settings = Settings.read(settings_file)
        urls, self._has_bug = settings.stores, settings.has_bug
        self._working = threading.Lock()
        self._cache = Cache(urls["redis"]) if "redis" in urls else None
        self._databases = [
            Database(url, settings.name)
            for kind, url in urls.items()
            if kind in ("postgres", "mariadb")
        ]
        self._queue = Publisher(urls["rabbitmq"], settings.queue) if "rabbitmq" in urls else None
        trust = ssl.create_default_context(cafile=settings.ca_file) if settings.outside else None
        self._http = urllib3.PoolManager(
            maxsize=16, retries=False, timeout=_CALL_TIMEOUT, ssl_context=trust
        )

    def list_items(self) -> int:
        return self._handle("GET", "/items")

    def place_order(self) -> int:
        return self._handle("POST", "/orders")

    def _handle(self, method: str, path: str) -> int:
        settings = Settings.read(self._settings_file)
        if not self._work(settings.work):
            return 503
        if random.random() < settings.behaviour.failing_share:
            return 500
        item = random.randint(1, 1000)
        try:
            if self._has_bug:
                _log.debug("The discount is %d%%", _DISCOUNTS[item % 4])
            if method == "GET":
                self._read(item, settings)
            else:
                self._write(item, settings)
            for url in settings.calls:
                if self._http.request(method, url + path).status >= 500:
                    return 502
        except Exception as error:
            _log.error("%s %s failed: %s", method, path, error)
            return 500
        return 200

    def _work(self, seconds: float) -> bool:
        """Do the app's own work, unless it is overloaded. It is a sleep, to spare the CPU."""
        if not self._working.acquire(timeout=_LONGEST_WAIT_FOR_WORK):
            return False
        time.sleep(seconds * random.lognormvariate(0, 0.3))
        self._working.release()
        return True

    def _read(self, item: int, settings: Settings) -> None:
        if self._cache:
            self._cache.fetch_page(item)
        for database in self._databases:
            database.query(item, settings.behaviour, write=False)

    def _write(self, item: int, settings: Settings) -> None:
        if settings.outside:
            self._http.request("POST", settings.outside)
        for database in self._databases:
            database.query(item, settings.behaviour, write=True)
        if settings.disk:
            with tempfile.TemporaryFile(dir=settings.disk) as receipt:
                receipt.write(_RECEIPT)
        if self._queue:
            self._queue.publish(item)
