"""What can be checked of deploy/ without a container engine or a cluster."""

import configparser
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import yaml

from rootward.config.loading import load_settings
from rootward.demo.binaries import locate
from rootward.demo.monitoring import rules as demo_rules
from rootward.demo.shop.topology import SHOP
from rootward.model import InputError
from tests.deploy.cluster import DOCKERFILE, IMAGE_VARIABLES, ROOT
from tests.support import dashboards
from tests.support.standins.grafana import GrafanaStandIn
from tests.support.standins.server import Reply

DEPLOY = ROOT / "deploy"
COMPOSE = DEPLOY / "compose"
SERVICES = yaml.safe_load((COMPOSE / "compose.yaml").read_text())["services"]


def read(path):
    return yaml.safe_load(path.read_text())


def run(program, *arguments):
    if program in ("promtool", "amtool"):
        program = locate(program)
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    done = subprocess.run([program, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def mounts(service):
    """The source of each of a Compose service's volumes, by its path in the container."""
    return dict(volume.split(":")[1::-1] for volume in SERVICES[service].get("volumes", []))


@pytest.fixture
def settings_in_the_image(monkeypatch, tmp_path):
    """Read the settings as the container would. Secret files must be under `secrets`."""
    (tmp_path / "secret").write_text("postgresql://db/rootward")

    def load(variables, secrets="/nowhere"):
        def moved(value):
            return re.sub(rf"{secrets}/[\w-]+", str(tmp_path / "secret"), value)

        for name, value in (IMAGE_VARIABLES | variables).items():
            if name.startswith("ROOTWARD_") and value:
                monkeypatch.setenv(name, moved(value))
        (tmp_path / "rootward.yaml").write_text("")
        return load_settings(tmp_path / "rootward.yaml")

    return load


def test_the_image_gets_all_that_the_package_is_built_from():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    folders = set(re.findall(r"= (\w+)", setup["options"]["package_dir"]))
    admitted = set(re.findall(r"(?m)^!(.*)", (ROOT / ".dockerignore").read_text()))
    assert admitted == folders | {"README.md", "pyproject.toml", "setup.cfg", "setup.py"}


def test_the_image_has_every_extra_but_torch_and_the_developers_tools():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    installed = re.search(r'"\.\[(.*?)\]"', DOCKERFILE)[1].split(",")
    assert set(installed) == set(setup["options.extras_require"]) - {"learn", "dev"}


def test_the_image_is_not_root_and_does_not_start_with_its_door_open(settings_in_the_image):
    assert re.findall(r"(?m)^USER (.*)", DOCKERFILE) == ["10001:10001"]
    prometheus = {"ROOTWARD_PROMETHEUS__URL": "http://prometheus:9090"}
    with pytest.raises(InputError, match="Set ROOTWARD_TOKEN"):
        settings_in_the_image(prometheus)
    settings = settings_in_the_image(prometheus | {"ROOTWARD_TOKEN": "abc"})
    assert f"EXPOSE {settings.listen.port}\n" in DOCKERFILE
    assert f":{settings.listen.port}/healthz" in DOCKERFILE
    assert f"VOLUME {settings.data_dir}\n" in DOCKERFILE


def test_compose_accepts_its_file():
    assert "grafana" in run("docker-compose", "-f", COMPOSE / "compose.yaml", "config")


def test_compose_mounts_files_that_exist_and_publishes_only_to_loopback():
    sources = [source for name in SERVICES for source in mounts(name).values()]
    assert [s for s in sources if s.startswith(".") and not (COMPOSE / s).exists()] == []
    ports = [port for service in SERVICES.values() for port in service.get("ports", [])]
    assert {port.split(":")[0] for port in ports} == {"127.0.0.1"}
    [provider] = read(ROOT / "grafana_dashboards/provider.yaml")["providers"]
    home = Path(SERVICES["grafana"]["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"])
    assert str(home.parent) == provider["options"]["path"]
    assert (COMPOSE / mounts("grafana")[str(home.parent)] / home.name).exists()


def test_every_address_in_compose_is_a_service_and_its_port(settings_in_the_image):
    variables = SERVICES["rootward"]["environment"]
    settings = settings_in_the_image(variables, secrets="/var/lib/rootward")
    assert variables["ROOTWARD_GRAFANA__TOKEN_FILE"] == SERVICES["grafana-token"]["command"][1]
    assert mounts("rootward").items() <= mounts("grafana-token").items()
    assert urlsplit(settings.public_url).port == settings.listen.port

    listening = {
        f"{name}:{port.split(':')[2]}"
        for name, service in SERVICES.items()
        for port in service.get("ports", [])
    }
    text = "".join(path.read_text() for path in COMPOSE.glob("*.y*ml"))
    assert set(re.findall(r"\b(?!localhost|shop)[a-z]+:\d{4}\b", text)) == listening


def test_composes_prometheus_watches_the_shop_as_the_demo_does(tmp_path):
    first_port = int(SERVICES["shop"]["command"][-1])
    assert read(COMPOSE / "prometheus.yml")["scrape_configs"][1]["static_configs"] == [
        {"targets": [f"shop:{first_port + place}"], "labels": {"job": job}}
        for place, job in enumerate([*SHOP.services, "ingress"])
    ]
    assert read(COMPOSE / "shop-alerts.yaml")["groups"][0]["rules"] == demo_rules(SHOP.entry)
    for target, source in mounts("prometheus").items():
        shutil.copy(COMPOSE / source, tmp_path / Path(target).name)
    assert "2 rule files found" in run("promtool", "check", "config", tmp_path / "prometheus.yml")


@pytest.mark.parametrize(
    ("alert", "receiver"), [("HighLatency", "rootward"), ("RootwardDown", "nobody")]
)
def test_composes_alertmanager_sends_rootward_the_shops_alerts(alert, receiver):
    file = f"--config.file={COMPOSE / 'alertmanager.yml'}"
    assert run("amtool", "config", "routes", "test", file, f"alertname={alert}").strip() == receiver


def test_the_token_script_waits_for_grafana_and_reuses_its_account(tmp_path):
    accounts, starting = [], [Reply({}, 503)]

    def service_accounts(request):
        if request.method == "GET":
            return starting.pop() if starting else Reply({"serviceAccounts": accounts})
        if request.path == "/api/serviceaccounts":
            accounts.append({"id": 7, **request.body})
            return Reply(accounts[-1], 201)
        return Reply({"key": f"key for {request.path}"})

    with GrafanaStandIn() as grafana:
        grafana.inject(service_accounts)
        for _ in range(2):
            run(sys.executable, COMPOSE / "grafana_token.py", grafana.url, tmp_path / "token")
    assert accounts == [{"id": 7, "name": "rootward", "role": "Editor"}]
    assert (tmp_path / "token").read_text() == "key for /api/serviceaccounts/7/tokens"


def test_rootwards_own_alerts_use_only_series_that_a_dashboard_shows():
    """The demo's test finds data behind every panel, so none of these names is a slip."""
    names = set(re.findall(r"rootward_\w+", (DEPLOY / "alerts.yaml").read_text()))
    queries = " ".join(query for *_, query in dashboards.queries(""))
    assert set() < names <= set(re.findall(r"rootward_\w+", queries))


def test_rootwards_own_alerts_fire_when_they_should_and_only_then():
    run("promtool", "check", "rules", DEPLOY / "alerts.yaml")
    cases = Path(__file__).with_name("alerts_test.yaml")
    run("promtool", "test", "rules", cases)
    [group] = read(DEPLOY / "alerts.yaml")["groups"]
    tested = set(re.findall(r'alertname="(\w+)"', cases.read_text()))
    assert tested == {rule["alert"] for rule in group["rules"]}
