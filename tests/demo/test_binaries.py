import hashlib
import io
import os
import shutil
import subprocess
import tarfile
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from rootward.demo import binaries
from rootward.demo.binaries import locate
from rootward.demo.errors import DemoError

PROMETHEUS, ALERTMANAGER = binaries._PROJECTS
TOOLS = {name: shutil.which(name) for name in ("cat", "cp", "dpkg-deb")}


def script(path, body=""):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


class Releases:
    """The makers' download site, on loopback."""

    def __init__(self, root):
        self.root = root
        self.asked = []

    def publish(self, project, *, programs=None, checksum=None):
        folder = self.root / project.name / "releases/download" / f"v{project.version}"
        folder.mkdir(parents=True, exist_ok=True)
        archive = folder / f"{project.release}.tar.gz"
        with tarfile.open(archive, "w:gz") as tar:
            for name in programs or project.programs:
                member = tarfile.TarInfo(f"{project.release}/{name}")
                member.size = len(name)
                tar.addfile(member, io.BytesIO(name.encode()))
        checksum = checksum or hashlib.sha256(archive.read_bytes()).hexdigest()
        sums = f"{'0' * 64}  another.tar.gz\n{checksum}  {archive.name}\n"
        (folder / "sha256sums.txt").write_text(sums)
        return folder


@pytest.fixture(autouse=True)
def path(tmp_path, monkeypatch):
    """A machine with nothing on it: an empty PATH and cache."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(binaries, "_DEBIAN_POSTGRES", tmp_path / "postgresql")
    return tmp_path / "bin"


@pytest.fixture(autouse=True)
def releases(tmp_path, monkeypatch):
    site = Releases(tmp_path / "site")

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            site.asked.append(self.path)

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site.root)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setattr(binaries, "_RELEASES", f"http://127.0.0.1:{server.server_port}")
        yield site
        server.shutdown()


@pytest.fixture
def apt_log(path, tmp_path, monkeypatch):
    """An apt-get that notes its arguments, and downloads an Alertmanager built like Debian's."""
    if not TOOLS["dpkg-deb"]:
        pytest.skip("dpkg-deb is not installed")
    root, package, log = tmp_path / "package", tmp_path / "alertmanager.deb", tmp_path / "apt.log"
    for folder in ("DEBIAN", "usr/bin", "usr/share/prometheus/alertmanager"):
        (root / folder).mkdir(0o755, parents=True)
    (root / "DEBIAN/control").write_text("Package: test\nVersion: 1\nArchitecture: all\n")
    template = "usr/share/prometheus/alertmanager/default.tmpl"
    (root / template).write_text("the package's template")
    for name in ("prometheus-alertmanager", "amtool"):
        script(root / "usr/bin" / name, f'{TOOLS["cat"]} /{template}; echo " $1"')
    monkeypatch.setenv("PATH", os.defpath)
    subprocess.run([TOOLS["dpkg-deb"], "--build", root, package], check=True, capture_output=True)
    monkeypatch.setenv("PATH", str(path))
    script(path / "dpkg-deb", f'PATH={os.defpath} exec {TOOLS["dpkg-deb"]} "$@"')
    download = f'if [ "$5" = download ]; then {TOOLS["cp"]} "{package}" .; fi'
    script(path / "apt-get", f'echo "$5" >> "{log}"; {download}')
    return log


@pytest.mark.parametrize("name", ["alertmanager", "prometheus-alertmanager"])
def test_path_comes_first(path, apt_log, releases, name):
    program = script(path / name)
    assert locate("alertmanager") == program
    assert not apt_log.exists()
    assert not releases.asked


@pytest.mark.parametrize("user", [0, 1000])
def test_apts_package_runs_from_the_cache_and_is_not_installed(
    apt_log, tmp_path, monkeypatch, user
):
    monkeypatch.setattr(os, "geteuid", lambda: user)
    for program in map(locate, ["alertmanager", "amtool"]):
        assert tmp_path / "cache" in program.parents
        assert subprocess.check_output([program, "a b"]) == b"the package's template a b\n"
    assert apt_log.read_text().split() == ["update", "download"]


def test_a_failed_apt_gives_way_to_the_download(path, apt_log, releases, capsys):
    script(path / "apt-get", "echo 'E: no such package' >&2; exit 100")
    releases.publish(ALERTMANAGER)
    assert locate("alertmanager").read_text() == "alertmanager"
    assert "E: no such package" in capsys.readouterr().err


def test_many_callers_share_one_download(releases, tmp_path):
    releases.publish(PROMETHEUS)
    wanted = ["prometheus", "promtool"] * 4
    with ThreadPoolExecutor(len(wanted)) as pool:
        found = list(pool.map(locate, wanted))
    assert [program.read_text() for program in found] == wanted
    assert all(os.access(each, os.X_OK) and tmp_path / "cache" in each.parents for each in found)
    assert sum(asked.endswith(".tar.gz") for asked in releases.asked) == 1


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda site: site.publish(PROMETHEUS, checksum="f" * 64), "does not match its published"),
        (lambda site: (site.publish(PROMETHEUS) / "sha256sums.txt").write_text(""), "no checksum"),
        (lambda site: site.publish(PROMETHEUS, programs=["prometheus"]), "promtool' not found"),
        (lambda site: None, "404"),
    ],
)
def test_a_bad_release_is_refused_and_leaves_nothing(releases, tmp_path, spoil, reason):
    spoil(releases)
    with pytest.raises(DemoError, match=f"{reason}.* on PATH"):
        locate("prometheus")
    assert [each.name for each in (tmp_path / "cache/rootward").iterdir()] == ["install.lock"]
    releases.publish(PROMETHEUS)
    assert locate("prometheus").read_text() == "prometheus"


@pytest.mark.parametrize(
    ("program", "package"),
    [("initdb", "postgresql"), ("postgres_exporter", "prometheus-postgres-exporter")],
)
def test_a_missing_database_program_names_its_package(apt_log, program, package):
    with pytest.raises(DemoError, match=f"{program} is not installed.*apt-get install {package}`"):
        binaries.locate_packaged(program)
    assert not apt_log.exists()


def test_postgresql_is_found_off_the_path():
    (folder := binaries._DEBIAN_POSTGRES / "15/bin").mkdir(parents=True)
    initdb = script(folder / "initdb")
    assert binaries.locate_packaged("initdb") == initdb


def test_a_cache_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    with pytest.raises(DemoError, match="Set XDG_CACHE_HOME"):
        locate("prometheus")
