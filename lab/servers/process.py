"""A server process that can be stopped and started again on the same port."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

import psutil

from lab.errors import LabError, UnavailableError
from rootward.demo.servers import free_port

HOST = "127.0.0.1"
_READY_WITHIN = 180.0
_STOP_WITHIN = 15.0


def program(name: str, package: str, *folders: Path) -> Path:
    """Find a program on PATH or in `folders`. `package` is the Debian package that has it."""
    for path in (None, *folders, "/usr/sbin"):
        if found := shutil.which(name, path=path):
            return Path(found)
    raise UnavailableError(f"{name} is not installed. Debian has it in the package {package}.")


@contextmanager
def unprivileged_folder(name: str) -> Iterator[tuple[Path, str | None]]:
    """A temporary folder for a server that must not run as root, and the user to run it as."""
    with tempfile.TemporaryDirectory(prefix=f"lab-{name}-") as folder:
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            shutil.chown(folder, user)
        yield Path(folder), user


def run(*command: str | Path, folder: Path | None = None, user: str | None = None) -> None:
    """Run a program to its end."""
    result = subprocess.run(command, cwd=folder, user=user, capture_output=True, text=True)
    if result.returncode:
        raise LabError(f"{Path(command[0]).name} failed: {result.stderr.strip()}")


@dataclass
class Process:
    """Runs for the length of a `with` block. By default it is ready once its port is open."""

    name: str
    command: Sequence[str | Path]
    port: int
    folder: Path
    env: Mapping[str, str] = field(default_factory=dict)
    user: str | None = None
    is_ready: Callable[[], bool] | None = None
    stop_signal: signal.Signals = signal.SIGTERM
    _child: "subprocess.Popen[bytes] | None" = field(default=None, init=False)

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def address(self) -> str:
        return f"{HOST}:{self.port}"

    @property
    def url(self) -> str:
        return f"http://{self.address}"

    @property
    def log(self) -> Path:
        return self.folder / f"{self.name}.log"

    def start(self) -> None:
        """Start it, and wait until it is ready."""
        with self.log.open("ab") as output:
            self._child = subprocess.Popen(
                self.command,
                cwd=self.folder,
                env={**os.environ, **self.env},
                user=self.user,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        deadline = time.monotonic() + _READY_WITHIN
        while not (self.is_ready or self._is_listening)():
            if (status := self._child.poll()) is not None:
                raise self._failure(f"stopped with status {status}")
            if time.monotonic() > deadline:
                raise self._failure(f"was not ready after {_READY_WITHIN:.0f} s")
            time.sleep(0.1)

    def stop(self) -> None:
        """Ask it to stop, and kill whatever is left of it."""
        family = self.family()
        try:
            if self._child:
                self._child.send_signal(self.stop_signal)
                with suppress(subprocess.TimeoutExpired):
                    self._child.wait(_STOP_WITHIN)
        finally:
            self._end(family)

    def replace(self) -> None:
        """Start it again, and only then kill the old process. The two must share their port."""
        old, family = self._child, self.family()
        try:
            self.start()
        finally:
            _signal_all(family, signal.SIGKILL)
            if old:
                old.wait()

    def kill(self) -> None:
        self._end(self.family())

    @contextmanager
    def stopped(self) -> Iterator[None]:
        """Stop it for the length of a `with` block."""
        self.stop()
        try:
            yield
        finally:
            self.start()

    @contextmanager
    def frozen(self) -> Iterator[None]:
        """Suspend it for the length of a `with` block. Its port stays open."""
        family = self.family()
        try:
            _signal_all(family, signal.SIGSTOP)
            yield
        finally:
            _signal_all(family, signal.SIGCONT)

    def family(self) -> list[psutil.Process]:
        """The process and its descendants, while it runs."""
        if self._child is None or self._child.poll() is not None:
            return []
        parent = psutil.Process(self._child.pid)
        return [parent, *parent.children(recursive=True)]

    def _end(self, family: Sequence[psutil.Process]) -> None:
        _signal_all(family, signal.SIGKILL)
        if self._child:
            self._child.wait()

    def _is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0

    def _failure(self, what: str) -> LabError:
        tail = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
        return LabError(f"{self.name} {what}. The end of its log:\n{tail}")


def exporter(
    package: str, folder: Path, *flags: str, env: Mapping[str, str] | None = None
) -> Process:
    """One of Debian's exporters, each of which is named as its package is."""
    port = free_port()
    command = [str(program(package, package)), f"--web.listen-address={HOST}:{port}", *flags]
    return Process(package, command, port, folder, env or {})


def _signal_all(family: Sequence[psutil.Process], number: signal.Signals) -> None:
    for member in family:
        with suppress(psutil.NoSuchProcess):
            member.send_signal(number)
