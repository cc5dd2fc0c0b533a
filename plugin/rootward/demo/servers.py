"""Runs servers on loopback for the length of a `with` block."""

import itertools
import random
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import requests
import yaml

from rootward.demo.binaries import locate
from rootward.demo.errors import DemoError

_READY_WITHIN = 180.0
_STOP_WITHIN = 8.0
_PORT_ATTEMPTS = 3
# Below those that the kernel gives to outgoing connections, and in another order in each process.
_PORTS = itertools.cycle(random.SystemRandom().sample(range(12_000, 32_000), 20_000))


@dataclass(frozen=True)
class Server:
    name: str
    port: int
    process: "subprocess.Popen[bytes]"
    log: Path

    @property
    def address(self) -> str:
        return f"127.0.0.1:{self.port}"

    @property
    def url(self) -> str:
        return f"http://{self.address}"

    def get(self, path: str, *, timeout: float = 30, **params: str) -> requests.Response:
        with requests.Session() as session:
            session.trust_env = False  # a proxy cannot reach our loopback
            return session.get(self.url + path, params=params, timeout=timeout)

    def check_alive(self) -> None:
        if (status := self.process.poll()) is not None:
            raise self.failure(f"stopped with status {status}")

    def failure(self, what: str) -> DemoError:
        tail = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
        return DemoError(f"{self.name} {what}. The end of its log:\n{tail}")


def free_port() -> int:
    """A free port. It differs from the earlier ones, whose servers may not be listening yet."""
    while True:
        port = next(_PORTS)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port


def prometheus(
    folder: Path, config: Mapping[str, Any], *, port: int | None = None, flags: Sequence[str] = ()
) -> AbstractContextManager[Server]:
    """Run Prometheus. Its database is `folder / "data"`, which may be filled beforehand."""
    command = [
        str(locate("prometheus")),
        f"--config.file={write_yaml(folder / 'prometheus.yml', config)}",
        f"--storage.tsdb.path={folder / 'data'}",
        "--storage.tsdb.retention.time=10y",
        *flags,
    ]
    return running("Prometheus", listening(command), folder, ready="/-/ready", port=port)


def alertmanager(
    folder: Path, config: Mapping[str, Any], *, port: int | None = None
) -> AbstractContextManager[Server]:
    """Run Alertmanager, alone rather than in a cluster."""
    command = [
        str(locate("alertmanager")),
        f"--config.file={write_yaml(folder / 'alertmanager.yml', config)}",
        f"--storage.path={folder / 'alertmanager-data'}",
        "--cluster.listen-address=",
    ]
    return running("Alertmanager", listening(command), folder, ready="/-/ready", port=port)


def write_yaml(path: Path, content: Mapping[str, Any]) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(dict(content), sort_keys=False), encoding="utf-8")
    return path


@contextmanager
def running(
    name: str,
    command: Callable[[str], Sequence[str]],
    folder: Path,
    *,
    ready: str | Callable[[int], bool],
    port: int | None = None,
    env: Mapping[str, str] | None = None,
    cwd: Path | None = None,
    user: str | None = None,
    stop_signal: signal.Signals = signal.SIGTERM,
) -> Iterator[Server]:
    """Run `command(address)`. Enter once the path `ready` answers 200, or `ready(port)` is true."""
    log = folder / f"{name.lower()}.log"
    for attempts_left in reversed(range(1 if port else _PORT_ATTEMPTS)):
        chosen = port or free_port()
        with log.open("wb") as output:
            process = subprocess.Popen(
                command(f"127.0.0.1:{chosen}"),
                cwd=cwd,
                env=env,
                user=user,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            server = Server(name, chosen, process, log)
            try:
                _wait_until_ready(server, ready)
            except DemoError as error:
                if attempts_left and "address already in use" in str(error).lower():
                    continue
                raise
            yield server
            return
        finally:
            stop(process, stop_signal)


def stop(process: "subprocess.Popen[bytes]", stop_signal: signal.Signals = signal.SIGTERM) -> None:
    process.send_signal(stop_signal)
    try:
        process.wait(_STOP_WITHIN)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()  # does nothing to one that has ended
        process.wait()


def listening(command: Sequence[str]) -> Callable[[str], Sequence[str]]:
    return lambda address: [*command, f"--web.listen-address={address}"]


def _wait_until_ready(server: Server, probe: str | Callable[[int], bool]) -> None:
    deadline = time.monotonic() + _READY_WITHIN
    while time.monotonic() < deadline:
        try:
            ready = probe(server.port) if callable(probe) else server.get(probe, timeout=2).ok
        except requests.RequestException:
            ready = False
        server.check_alive()
        if ready:
            return
        time.sleep(0.1)
    raise server.failure(f"was not ready after {_READY_WITHIN:.0f} s")
