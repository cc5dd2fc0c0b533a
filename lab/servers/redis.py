"""Redis as a cache with a memory limit, and redis_exporter with its default settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lab.apps.clients.cache import Cache
from lab.servers.process import HOST, Process, exporter, program
from lab.servers.store import RunningStore
from rootward.demo.servers import free_port


@contextmanager
def store(folder: Path) -> Iterator[RunningStore]:
    """A warm cache. Redis saves it on shutdown, so it is warm after a restart too."""
    port = free_port()
    options = ["--bind", HOST, "--port", str(port)]
    options += ["--maxmemory", "8mb", "--maxmemory-policy", "allkeys-lru"]
    command = [str(program("redis-server", "redis-server")), *options]
    with Process("redis", command, port, folder) as process:
        url = f"redis://{process.address}"
        Cache(url).warm()
        with exporter("prometheus-redis-exporter", folder, f"--redis.addr={url}") as metrics:
            yield RunningStore(process, url, url, metrics.address, exporter=metrics)
