import hashlib
import io
import os
import shutil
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
CHMOD = shutil.which("chmod")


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
    """A machine with nothing on it: an empty PATH and cache, and no root."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(binaries, "_POLICY", tmp_path / "policy-rc.d")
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
    """An apt-get that notes its arguments and the policy's answer, and installs Alertmanager."""
    log, program = tmp_path / "apt.log", path / "prometheus-alertmanager"
    script(
        path / "apt-get",
        f'"{binaries._POLICY}"; echo "$? $*" >> "{log}"\n'
        f'if [ "$1" = install ]; then : > "{program}"; {CHMOD} +x "{program}"; fi',
    )
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    return log


@pytest.mark.parametrize("name", ["alertmanager", "prometheus-alertmanager"])
def test_path_comes_first(path, apt_log, releases, name):
    program = script(path / name)
    assert locate("alertmanager") == program
    assert not apt_log.exists()
    assert not releases.asked


def test_root_installs_with_apt_says_so_and_starts_no_service(path, apt_log, capsys):
    assert locate("alertmanager") == path / "prometheus-alertmanager"
    update, install = apt_log.read_text().splitlines()
    assert update == "101 update"
    assert install.startswith("101 install --yes")
    assert install.endswith(" prometheus-alertmanager")
    assert "Installing prometheus-alertmanager with apt-get" in capsys.readouterr().err
    assert not binaries._POLICY.exists()


def test_the_machines_own_policy_is_put_back(apt_log):
    before = script(binaries._POLICY, "exit 0").read_text()
    locate("alertmanager")
    assert apt_log.read_text().startswith("101 ")
    assert binaries._POLICY.read_text() == before


def test_the_policy_is_put_back_after_an_install_that_was_killed(apt_log, tmp_path):
    before = script(tmp_path / "policy-rc.d.before-rootward", "exit 0").read_text()
    binaries._POLICY.write_text(binaries._FORBID_SERVICES)
    locate("alertmanager")
    assert binaries._POLICY.read_text() == before


def test_a_failed_apt_gives_way_to_the_download(path, apt_log, releases, capsys):
    script(path / "apt-get", "echo 'E: no such package' >&2; exit 100")
    releases.publish(ALERTMANAGER)
    assert locate("alertmanager").read_text() == "alertmanager"
    assert "E: no such package" in capsys.readouterr().err


def test_others_than_root_never_run_apt(apt_log, releases, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    releases.publish(ALERTMANAGER)
    assert locate("alertmanager").read_text() == "alertmanager"
    assert not apt_log.exists()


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
def test_a_missing_database_program_names_its_package(program, package):
    with pytest.raises(DemoError, match=f"{program} is not installed.*apt-get install {package}`"):
        binaries.locate_packaged(program)


def test_root_installs_postgresql_with_apt_and_finds_it_off_the_path(path, apt_log):
    (folder := binaries._DEBIAN_POSTGRES / "15/bin").mkdir(parents=True)
    initdb = folder / "initdb"
    script(
        path / "apt-get",
        f'case "$*" in *" postgresql") : > "{initdb}"; {CHMOD} +x "{initdb}"; esac',
    )
    assert binaries.locate_packaged("initdb") == initdb


def test_a_cache_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    with pytest.raises(DemoError, match="Set XDG_CACHE_HOME"):
        locate("prometheus")
