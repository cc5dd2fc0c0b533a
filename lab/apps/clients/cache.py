"""Redis, as a cache of pages that are slow to render."""

import time

from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

_PAGES = 200
_PAGE = b"." * 2000
_RENDER_SECONDS = 0.7


class Cache:
    def __init__(self, url: str) -> None:
        self._redis = Redis.from_url(url, socket_timeout=1, retry=Retry(NoBackoff(), 0))

    def fetch_page(self, item: int) -> None:
        key = f"page:{item % _PAGES}"
        if self._redis.get(key) is None:
            time.sleep(_RENDER_SECONDS)
            self._redis.set(key, _PAGE)

    def warm(self) -> None:
        self._redis.mset({f"page:{number}": _PAGE for number in range(_PAGES)})
