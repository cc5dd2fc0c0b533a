"""What a user gets from a wheel, away from the checkout."""

import configparser
import json
import os
import shutil
import subprocess
import sys
import time
from importlib import metadata
from pathlib import Path

import pytest
import requests
from packaging.requirements import Requirement

from rootward.demo.servers import free_port, prometheus, running
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.slack import SlackStandIn

ROOT = Path(__file__).parents[2]
DATA_SUFFIXES = {".css", ".j2", ".json", ".typed", ".yaml"}
WEBHOOK = {
    "version": "4",
    "groupKey": "{}:{}",
    "status": "firing",
    "alerts": [
        {
            "status": "firing",
            "labels": {"alertname": "HighLatency", "service": "web", "signal": "latency"},
            "startsAt": "2023-11-14T22:42:20Z",
            "fingerprint": "0123456789abcdef",
        }
    ],
}


def options(key):
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    return setup["options"][key].strip().splitlines()


def source_folders():
    pairs = (line.split(" = ") for line in options("package_dir"))
    return {package: ROOT / folder for package, folder in pairs}


def sources():
    """Where each source file belongs in site-packages."""
    return {
        Path(*package.split("."), path.relative_to(folder))
        for package, folder in source_folders().items()
        for path in folder.rglob("*")
        if path.suffix in {".py", *DATA_SUFFIXES}
    }


def run(*command, **keywords):
    result = subprocess.run(command, capture_output=True, text=True, check=False, **keywords)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the wheel in it, built from a copy that is then deleted."""
    scratch = tmp_path_factory.mktemp("install")
    copy, site = scratch / "checkout", scratch / "site"
    left_out = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "dist")
    shutil.copytree(ROOT, copy, ignore=left_out)
    run(sys.executable, "-m", "build", "--wheel", "--outdir", scratch, copy)
    shutil.rmtree(copy)
    (wheel,) = scratch.glob("*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    return site


@pytest.fixture
def away(site, tmp_path):
    """Keywords that run a command on the wheel's files, with the checkout out of reach."""
    # Without `site`, Python reads no .pth file, and so knows nothing of the editable install.
    libraries = [path for path in sys.path if path.endswith("site-packages")]
    return {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])},
    }


def python(*arguments):
    return [sys.executable, "-S", "-P", *arguments]


def test_the_wheel_holds_every_source_and_nothing_else(site):
    assert {path for path in sources() if not (site / path).is_file()} == set()
    for data in ["alert_templates/*.j2", "**/presets/*.yaml", "grafana_dashboards/*.json"]:
        assert list(site.glob(f"rootward/{data}")), data
    top_level = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert top_level == {"bin", "rootward", "rootward_exporters"}


def test_the_base_install_needs_no_torch(site):
    needed = list(metadata.distributions(path=[str(site)]))
    names = set()
    for distribution in needed:
        for each in map(Requirement, distribution.requires or []):
            if each.name not in names and (not each.marker or each.marker.evaluate({"extra": ""})):
                names.add(each.name)
                needed.append(metadata.distribution(each.name))
    assert "llvmlite" in names  # reached only through numba, so the walk went deep
    assert "torch" not in names


def test_the_commands_come_from_the_wheel(site, away):
    where = run(*python("-c", "import rootward; print(rootward.__file__)"), **away)
    assert Path(where.strip()).is_relative_to(site)
    for command in ["serve", "demo", "analyze"]:
        assert f"rootward {command}" in run(
            *python(site / "bin/rootward", command, "--help"), **away
        )


def test_analyze_works_from_the_wheel(site, away, tmp_path):
    rows = [
        f"{1_700_000_000 + 15 * row},{web + slow},{db + slow}"
        for row in range(120)
        for web, db, slow in [(0.05 + row * 7 % 11 / 2000, 0.02 + row * 5 % 13 / 4000, row >= 110)]
    ]
    (tmp_path / "metrics.csv").write_text("\n".join(["time,web/latency,db/latency", *rows]))
    (tmp_path / "calls.csv").write_text("caller,callee\nweb,db\n")
    (tmp_path / "alert.json").write_text(json.dumps(WEBHOOK))
    report = json.loads(run(*python(site / "bin/rootward", "analyze", "--json", "."), **away))
    assert report["suspects"][0]["service"] == "db"


def test_serve_posts_from_the_wheels_templates(site, away, tmp_path):
    with SlackStandIn() as slack, GrafanaStandIn() as grafana, prometheus(tmp_path, {}) as empty:
        port = free_port()
        env = away["env"] | {
            "ROOTWARD_LISTEN": f"127.0.0.1:{port}",
            "ROOTWARD_DATA_DIR": str(tmp_path / "rootward"),
            "ROOTWARD_PROMETHEUS__URL": empty.url,
            "ROOTWARD_GRAFANA__URL": grafana.url,
            "ROOTWARD_GRAFANA__TOKEN": grafana.token,
            "ROOTWARD_SLACK__API_URL": slack.url,
            "ROOTWARD_SLACK__TOKEN": slack.token,
            "ROOTWARD_SLACK__CHANNEL": slack.channel,
        }
        serve = python(site / "bin/rootward", "serve")
        with running(
            "Rootward", lambda _: serve, tmp_path, ready="/readyz", port=port, env=env
        ) as server:
            requests.post(f"{server.url}/webhook", json=WEBHOOK, timeout=30).raise_for_status()
            deadline = time.monotonic() + 120
            while not (slack.messages and grafana.annotations):
                assert time.monotonic() < deadline, server.log.read_text()
                time.sleep(0.2)
        assert "HighLatency" in json.dumps(slack.messages)
        assert "HighLatency" in grafana.annotations[0]["text"]
