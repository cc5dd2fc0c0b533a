"""Users: requests at random times, whether or not the earlier ones were answered."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Self

import urllib3

_SHARE_OF_ORDERS = 0.3
_TIMEOUT = 10.0


class Load:
    """Sends a seeded Poisson stream of `rate` requests a second. `rate` may be changed."""

    def __init__(self, url: str, rate: float, seed: int) -> None:
        self.url, self.rate = url, rate
        self._random = random.Random(seed)
        self._http = urllib3.PoolManager(maxsize=32, retries=False, timeout=_TIMEOUT)
        self._users = ThreadPoolExecutor(256, thread_name_prefix="user")
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._arrive, name="load", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()
        self._users.shutdown(cancel_futures=True)
        self._http.clear()

    def _arrive(self) -> None:
        while not self._stopping.wait(self._random.expovariate(self.rate)):
            is_order = self._random.random() < _SHARE_OF_ORDERS
            self._users.submit(
                self._send, *(("POST", "/orders") if is_order else ("GET", "/items"))
            )

    def _send(self, method: str, path: str) -> None:
        with suppress(urllib3.exceptions.HTTPError):
            self._http.request(method, self.url + path)
