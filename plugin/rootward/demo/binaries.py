"""Gets the servers: from PATH, else from apt, else (Prometheus, Alertmanager) from their makers."""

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
from pathlib import Path
from typing import IO, Literal

import requests

from rootward.demo.errors import DemoError

Program = Literal["prometheus", "promtool", "alertmanager"]
PackagedProgram = Literal["initdb", "postgres_exporter"]

_RELEASES = "https://github.com/prometheus"
# Debian's packages ask this script before they start a service; 101 means "do not".
_POLICY = Path("/usr/sbin/policy-rc.d")
_FORBID_SERVICES = "#!/bin/sh\n# Written by Rootward for the length of one install.\nexit 101\n"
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
    debian_package: str
    programs: tuple[Program, ...]

    @property
    def release(self) -> str:
        machine = platform.machine().lower()
        target = f"{platform.system().lower()}-{_ARCHITECTURES.get(machine, machine)}"
        return f"{self.name}-{self.version}.{target}"


_PROJECTS = (
    _Project("prometheus", "3.5.0", "prometheus", ("prometheus", "promtool")),
    _Project("alertmanager", "0.28.1", "prometheus-alertmanager", ("alertmanager",)),
)


def locate(program: Program) -> Path:
    """The path of `program`, installed first if need be. Many processes may ask at once."""
    project = next(project for project in _PROJECTS if program in project.programs)
    if found := _find(program, project):
        return found
    with _one_installer_at_a_time():
        if not _find(program, project) and _can_use_apt():
            _install_with_apt(project.debian_package)
        return _find(program, project) or _download(project) / program


def locate_packaged(program: PackagedProgram) -> Path:
    """The path of `program`, installed first with apt if that is needed and allowed."""
    package, otherwise = _PACKAGES[program]
    if not find_packaged(program) and _can_use_apt():
        with _one_installer_at_a_time():
            if not find_packaged(program):
                _install_with_apt(package)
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


def _find(program: Program, project: _Project) -> Path | None:
    found = (
        shutil.which(program)
        or shutil.which(f"prometheus-{program}")  # Debian's name for Alertmanager
        or shutil.which(program, path=_cache() / project.release)
    )
    return Path(found).absolute() if found else None


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "rootward"


def _announce(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def _one_installer_at_a_time() -> Iterator[None]:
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


def _can_use_apt() -> bool:
    return os.geteuid() == 0 and shutil.which("apt-get") is not None


def _install_with_apt(package: str) -> None:
    """Try apt. A failure is only announced, and the caller decides what follows."""
    _announce(f"Installing {package} with apt-get. No system service will be started.")
    install = ["install", "--yes", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=120"]
    with _services_forbidden():
        # One broken source fails the update, while the package may come from another.
        _apt_get("update")
        result = _apt_get(*install, package)
    if result.returncode:
        _announce(f"apt-get could not install {package}:\n{result.stderr.strip()[-600:]}")


def _apt_get(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        ["apt-get", *arguments],
        env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


@contextmanager
def _services_forbidden() -> Iterator[None]:
    original = _POLICY.with_name(f"{_POLICY.name}.before-rootward")
    # An install that was killed has left our script in place and the original aside.
    ours = _POLICY.is_file() and _POLICY.read_bytes() == _FORBID_SERVICES.encode()
    if os.path.lexists(_POLICY) and not ours:
        _POLICY.rename(original)
    try:
        _POLICY.write_text(_FORBID_SERVICES)
        _POLICY.chmod(0o755)
        yield
    finally:
        _POLICY.unlink(missing_ok=True)
        if os.path.lexists(original):
            original.rename(_POLICY)


def _download(project: _Project) -> Path:
    """Fetch, check and unpack a release. Its folder appears whole or not at all."""
    base = f"{_RELEASES}/{project.name}/releases/download/v{project.version}"
    name = f"{project.release}.tar.gz"
    folder = _cache() / project.release
    _announce(f"Downloading {base}/{name} into {_cache()}.")
    with tempfile.TemporaryDirectory(dir=_cache()) as scratch, tempfile.TemporaryFile() as archive:
        unpacked = Path(scratch, project.release)
        try:
            published = _published_checksum(f"{base}/sha256sums.txt", name)
            if _fetch(f"{base}/{name}", archive) != published:
                raise ValueError("it does not match its published checksum")
            _unpack(project, archive, unpacked)
        except (OSError, ValueError, KeyError, tarfile.TarError) as error:
            raise DemoError(
                f"Cannot get {name}: {error}. Try again, or put"
                f" {' and '.join(project.programs)} on PATH (https://prometheus.io/download/)."
            ) from error
        shutil.rmtree(folder, ignore_errors=True)
        unpacked.rename(folder)
    return folder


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
