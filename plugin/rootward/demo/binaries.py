"""Finds the servers, or unpacks Prometheus and Alertmanager into a cache. Installs nothing."""

import fcntl
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Literal

import requests

from rootward.demo.errors import DemoError

Program = Literal["prometheus", "promtool", "alertmanager", "amtool"]
PackagedProgram = Literal["initdb", "postgres_exporter"]

_RELEASES = "https://github.com/prometheus"
# Debian's Alertmanager reads its templates from this folder, and has no flag for another. Our copy
# gets a path of the same length instead, to a descriptor that its launcher opens.
_DEBIAN_SHARE = b"/usr/share/prometheus/"
_OUR_SHARE = b"/proc/self/fd/9".ljust(len(_DEBIAN_SHARE), b"/")
_LAUNCHER = '#!/bin/sh\nexec "${{0%/*}}/usr/bin/{}" "$@" 9<"${{0%/*}}/usr/share/prometheus"\n'
_ARCHITECTURES = {"x86_64": "amd64", "aarch64": "arm64", "armv7l": "armv7"}
# Debian keeps PostgreSQL's server programs off the PATH, in a folder for each version.
_DEBIAN_POSTGRES = Path("/usr/lib/postgresql")
# The Debian package of each program that is never downloaded, and how else to get it.
_PACKAGES: dict[PackagedProgram, tuple[str, str]] = {
    "initdb": ("postgresql", "install PostgreSQL and put the folder of its initdb on PATH"),
    "postgres_exporter": (
        "prometheus-postgres-exporter",
        "put it on PATH (https://github.com/prometheus-community/postgres_exporter/releases)",
    ),
}


@dataclass(frozen=True)
class _Project:
    name: str
    version: str
    programs: tuple[Program, ...]

    @property
    def release(self) -> str:
        machine = platform.machine().lower()
        target = f"{platform.system().lower()}-{_ARCHITECTURES.get(machine, machine)}"
        return f"{self.name}-{self.version}.{target}"


_PROJECTS = (
    _Project("prometheus", "3.5.0", ("prometheus", "promtool")),
    _Project("alertmanager", "0.28.1", ("alertmanager", "amtool")),
)


def locate(program: Program) -> Path:
    """The path of `program`, fetched first if need be. Many processes may ask at once."""
    project = next(project for project in _PROJECTS if program in project.programs)
    folder = _cache() / project.name
    if found := _find(program) or _find(program, folder):
        return found
    with _one_fetch_at_a_time():
        if not _find(program, folder):
            # The folder appears whole or not at all.
            with tempfile.TemporaryDirectory(dir=_cache()) as scratch:
                unpacked = _from_apt(project, Path(scratch)) or _download(project, Path(scratch))
                shutil.rmtree(folder, ignore_errors=True)
                unpacked.rename(folder)
    return folder / program


def locate_packaged(program: PackagedProgram) -> Path:
    """The path of `program`, or an error that says how to install it."""
    package, otherwise = _PACKAGES[program]
    if found := find_packaged(program):
        return found
    raise DemoError(
        f"{program} is not installed. On Debian or Ubuntu, run `sudo apt-get install {package}`."
        f" Elsewhere, {otherwise}."
    )


def find_packaged(program: PackagedProgram) -> Path | None:
    """The path of `program` if it is installed."""
    versions = os.pathsep.join(map(str, sorted(_DEBIAN_POSTGRES.glob("*/bin"), reverse=True)))
    found = (
        shutil.which(program)
        or shutil.which(f"prometheus-{program.replace('_', '-')}")  # Debian's name for an exporter
        or shutil.which(program, path=versions)
    )
    return Path(found).absolute() if found else None


def _find(program: Program, folder: Path | None = None) -> Path | None:
    """Look in `folder`, or else on the PATH. The second name is Debian's for Alertmanager."""
    found = shutil.which(program, path=folder) or shutil.which(f"prometheus-{program}", path=folder)
    return Path(found).absolute() if found else None


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rootward").absolute()


def _announce(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def _one_fetch_at_a_time() -> Iterator[None]:
    try:
        _cache().mkdir(parents=True, exist_ok=True)
        lock = (_cache() / "install.lock").open("w")
    except OSError as error:
        raise DemoError(
            f"Cannot write to {_cache()} ({error.strerror}). Set XDG_CACHE_HOME to a folder that"
            " you can write to, or put prometheus, promtool and alertmanager on PATH."
        ) from error
    with lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def _from_apt(project: _Project, scratch: Path) -> Path | None:
    """Unpack the system's own packages, with lists of our own. A failure is only announced."""
    if not shutil.which("apt-get"):
        return None
    _announce(f"Unpacking this system's {project.name} package into {_cache()}.")
    run = partial(subprocess.run, cwd=scratch, capture_output=True, text=True, check=True)
    (scratch / "partial").mkdir()
    apt_get = ["apt-get", "-o", f"Dir::State::Lists={scratch}", "-o", f"Dir::Cache={scratch}"]
    # Releases differ in which of the programs have a package of their own.
    packages = f'?name("^(prometheus-)?({"|".join(project.programs)})$")'
    unpacked = scratch / "debian"
    try:
        # One broken source fails the update, while the package may come from another.
        run([*apt_get, "update"], check=False)
        run([*apt_get, "download", packages])
        for package in scratch.glob("*.deb"):
            run(["dpkg-deb", "--extract", package, unpacked])
        for program in project.programs:
            if not (binary := _find(program, unpacked / "usr/bin")):
                raise FileNotFoundError(f"No package has {program}.")
            binary.write_bytes(binary.read_bytes().replace(_DEBIAN_SHARE, _OUR_SHARE))
            (unpacked / program).write_text(_LAUNCHER.format(binary.name))
            (unpacked / program).chmod(0o755)
        (unpacked / "usr/share/prometheus").mkdir(parents=True, exist_ok=True)
    except (subprocess.CalledProcessError, OSError) as error:
        _announce(f"That failed: {getattr(error, 'stderr', error)}")
        return None
    return unpacked


def _download(project: _Project, scratch: Path) -> Path:
    """Fetch, check and unpack the makers' release."""
    base = f"{_RELEASES}/{project.name}/releases/download/v{project.version}"
    name = f"{project.release}.tar.gz"
    _announce(f"Downloading {base}/{name} into {_cache()}.")
    try:
        published = _published_checksum(f"{base}/sha256sums.txt", name)
        with tempfile.TemporaryFile() as archive:
            if _fetch(f"{base}/{name}", archive) != published:
                raise ValueError("it does not match its published checksum")
            _unpack(project, archive, scratch / project.release)
    except (OSError, ValueError, KeyError, tarfile.TarError) as error:
        raise DemoError(
            f"Cannot get {name}: {error}. Try again, or put"
            f" {' and '.join(project.programs)} on PATH (https://prometheus.io/download/)."
        ) from error
    return scratch / project.release


def _published_checksum(url: str, name: str) -> str:
    response = requests.get(url, timeout=30)
    response.raise_for_status()
    for fields in map(str.split, response.text.splitlines()):
        if fields[1:] == [name]:
            return fields[0]
    raise ValueError("its makers publish no checksum for it")


def _fetch(url: str, into: IO[bytes]) -> str:
    """Save `url` and return its SHA-256."""
    digest = hashlib.sha256()
    with requests.get(url, stream=True, timeout=30) as response:
        response.raise_for_status()
        for chunk in response.iter_content(1 << 20):
            digest.update(chunk)
            into.write(chunk)
    into.seek(0)
    return digest.hexdigest()


def _unpack(project: _Project, archive: IO[bytes], folder: Path) -> None:
    # Only the programs are copied, so no path in the archive decides where anything lands.
    folder.mkdir()
    with tarfile.open(fileobj=archive) as tar:
        for program in project.programs:
            source = tar.extractfile(f"{project.release}/{program}")
            if source is None:
                raise ValueError(f"its {program} is not a file")
            with (folder / program).open("wb") as target:
                shutil.copyfileobj(source, target)
            (folder / program).chmod(0o755)
