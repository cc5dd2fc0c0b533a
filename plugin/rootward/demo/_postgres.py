"""Creates and runs a throwaway PostgreSQL, and postgres_exporter with its default collectors."""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Self

from rootward.demo._binaries import locate_packaged
from rootward.demo._errors import DemoError
from rootward.demo._servers import Server, listening, running, stop


@dataclass(frozen=True)
class PostgresCluster:
    """A data directory in `folder`, and how to serve it on loopback as the system user `user`."""

    SUPERUSER: ClassVar = "postgres"
    # On SIGTERM the server would wait for its clients to leave.
    STOP_SIGNAL: ClassVar = signal.SIGINT

    programs: Path
    folder: Path
    user: str | None

    @classmethod
    def create(cls, initdb: Path, folder: Path, password: str | None = None) -> Self:
        """Fill the empty `folder`. Without a password, the server trusts every local client."""
        user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if user:
            shutil.chown(folder, user)
        cluster = cls(initdb.resolve().parent, folder, user)
        if password:
            (secret := folder / "password").write_text(password)
            if user:
                shutil.chown(secret, user)
            cluster._initdb("--auth=scram-sha-256", f"--pwfile={secret}")
        else:
            cluster._initdb("--auth=trust")
        return cluster

    def command(self, port: int) -> list[str]:
        data = str(self.folder / "data")
        return [str(self.programs / "postgres"), "-D", data, "-F", "-k", "", *_address(port)]

    def is_ready(self, port: int) -> bool:
        probe = [str(self.programs / "pg_isready"), "-q", "-U", self.SUPERUSER, *_address(port)]
        return subprocess.call(probe, env=_environment()) == 0

    def _initdb(self, *options: str) -> None:
        common = ["data", "-U", self.SUPERUSER, "-E", "UTF8", "--no-sync"]
        with tempfile.TemporaryFile("w+", errors="replace") as errors:
            process = subprocess.Popen(
                [self.programs / "initdb", *common, *options],
                cwd=self.folder,
                env=_environment(),
                user=self.user,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
            try:
                if process.wait() == 0:
                    return
            finally:
                stop(process)  # if killed, it would leave a child that writes to the folder
            errors.seek(0)
            message = f"PostgreSQL's initdb failed: {errors.read().strip()}"
        if self.user and "Permission denied" in message:
            message += (
                f"\nPostgreSQL runs as {self.user}, since it refuses to run as root."
                " Set TMPDIR to a folder that every user can enter, such as /tmp."
            )
        raise DemoError(message)


@contextmanager
def postgres(folder: Path, password: str) -> Iterator[Server]:
    """Run an empty PostgreSQL, whose files are in `folder / "postgres"`."""
    (home := folder / "postgres").mkdir(mode=0o700)
    if os.geteuid() == 0:
        folder.chmod(0o711)  # the server's user must pass through it
    cluster = PostgresCluster.create(locate_packaged("initdb"), home, password)
    with running(
        "PostgreSQL",
        lambda address: cluster.command(int(address.rpartition(":")[2])),
        folder,
        ready=cluster.is_ready,
        env=_environment(),
        cwd=home,
        user=cluster.user,
        stop_signal=cluster.STOP_SIGNAL,
    ) as server:
        yield server


def postgres_exporter(folder: Path, url: str) -> AbstractContextManager[Server]:
    command = listening([str(locate_packaged("postgres_exporter"))])
    env = _environment() | {"DATA_SOURCE_NAME": f"{url}?sslmode=disable"}
    return running("postgres_exporter", command, folder, ready="/metrics", env=env)


def _address(port: int) -> list[str]:
    return ["-h", "127.0.0.1", "-p", str(port)]


def _environment() -> dict[str, str]:
    """Ours, without the variables that could lead a program to the user's own database."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PG", "DATA_SOURCE_"))}
    return kept | {"LC_ALL": "C"}  # PostgreSQL refuses a locale that is not installed
