"""The Helm chart, as real helm renders it and a real API server takes it."""

import json
import re
import shlex
import textwrap
from contextlib import ExitStack
from importlib.metadata import version
from urllib.parse import urlsplit

import pytest
import requests
import yaml

from rootward.demo.servers import alertmanager, prometheus, write_yaml
from tests.deploy.cluster import DOCKERFILE, IMAGE_VARIABLES, ROOT, Clients, cluster
from tests.support.postgres import postgres
from tests.support.rootward import eventually
from tests.support.webhooks import webhook

CHART = ROOT / "deploy/helm"
KUSTOMIZE = ROOT / "tests/release/b1f7a5b/kubernetes"
STACK = (ROOT / "deploy/kube-prometheus-stack.yaml").read_text()
IMAGE = {"image": {"repository": "registry.example.com/rootward"}}
EVERYTHING = IMAGE | {
    "database": "postgresql",
    "replicas": 3,
    "settings": {"public_url": "https://rootward.example.com/", "templates": "/etc/rootward"},
    "files": {"slack_footer.j2": "{{ summary }}"},
    "serviceMonitor": {"enabled": True, "labels": {"release": "stack"}},
    "prometheusRule": {"enabled": True, "labels": {"release": "stack"}},
    "ingress": {"enabled": True, "className": "traefik", "tlsSecretName": "tls"},
    "imagePullSecrets": [{"name": "registry"}],
    "env": [{"name": "ROOTWARD_RETENTION", "value": "7d"}],
    "podLabels": {"team": "sre"},
    "podAnnotations": {"note": "a: b"},
    "nodeSelector": {"pool": "tools"},
    "tolerations": [{"key": "tools", "operator": "Exists"}],
}


def blocks(page, after):
    """The fenced blocks of a page of the manual, from the text `after` on."""
    text = (ROOT / page).read_text().split(after, 1)[1]
    return [textwrap.dedent(each) for each in re.findall(r"```\w+\n(.*?)```", text, re.S)]


@pytest.fixture
def render(tmp_path):
    def rendered(values, release="rootward", *, fails=False):
        command = ["helm", "template", release, CHART, "-n", "monitoring", "-f-"]
        text = Clients(tmp_path).run(*command, given=values, fails=fails)
        if fails:
            return text
        return {(each["kind"], each["metadata"]["name"]): each for each in yaml.safe_load_all(text)}

    return rendered


@pytest.fixture(scope="module")
def kube(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("cluster")) as clients:
        yield clients


@pytest.fixture(scope="module")
def metrics(tmp_path_factory):
    with prometheus(tmp_path_factory.mktemp("prometheus"), {}) as server:
        yield server


def install(kube, namespace, values, *, fails=False):
    command = ["helm", "upgrade", "--install", "rootward", CHART, "-n", namespace, "-f-"]
    return kube.run(*command, given=values, fails=fails)


def start_pod(kube, namespace, *, fails=False, **changes):
    """Ask for the Deployment's pod, as its controller would. Only a pod meets Pod Security."""
    template = kube.get(namespace, "deployment", "rootward")["spec"]["template"]
    pod = {"apiVersion": "v1", "kind": "Pod", "spec": template["spec"] | changes}
    pod["metadata"] = template["metadata"] | {"name": "rootward"}
    return kube.create(namespace, [pod], "--dry-run=server", fails=fails)


@pytest.mark.parametrize("values", [IMAGE, EVERYTHING], ids=["least", "everything"])
def test_helm_finds_no_fault(tmp_path, values):
    Clients(tmp_path).run(
        "helm", "lint", "--strict", CHART, "-f", write_yaml(tmp_path / "values.yaml", values)
    )


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"image": {"repository": ""}}, "Set image.repository"),
        ({"replicas": 2}, "Only one replica can use SQLite"),
        ({"database": "postgres"}, "postgresql"),
        ({"persistence": {"existingclaim": "old"}}, "existingclaim"),
        ({"setting": {}}, "setting"),
        ({"files": {"rootward.yaml": "shadow: true"}}, "rootward.yaml"),
        ({"ingress": {"enabled": True}}, "needs settings.public_url"),
        (EVERYTHING | {"settings": {"public_url": "https://example.com/rca"}}, "without a path"),
    ],
)
def test_a_mistake_in_the_values_is_named(render, values, error):
    assert error in render(IMAGE | values, fails=True)


def test_the_objects_fit_each_other_and_the_image(render):
    objects = render(EVERYTHING, "other")
    specs = {kind: each.get("spec") for (kind, _), each in objects.items()}
    service, pod = objects["Service", "other-rootward"], specs["Deployment"]["template"]
    [container], [port] = pod["spec"]["containers"], specs["Service"]["ports"]
    assert container["image"].endswith(f":{version('rootward')}")
    assert yaml.safe_load((CHART / "Chart.yaml").read_text())["version"] == version("rootward")
    assert f"USER {pod['spec']['securityContext']['runAsUser']}:" in DOCKERFILE
    listening = int(IMAGE_VARIABLES["ROOTWARD_LISTEN"].partition(":")[2])
    assert container["ports"] == [{"name": port["targetPort"], "containerPort": listening}]
    for selector in (specs["Service"]["selector"], specs["PodDisruptionBudget"]["selector"]):
        assert selector.get("matchLabels", selector).items() <= pod["metadata"]["labels"].items()

    monitor, labels = specs["ServiceMonitor"], service["metadata"]["labels"]
    assert monitor["selector"]["matchLabels"].items() <= labels.items()
    assert monitor["endpoints"][0]["port"] == port["name"]
    down = specs["PrometheusRule"]["groups"][0]["rules"][0]["expr"]
    assert f'job="{labels[monitor["jobLabel"]]}"' in down
    for kind in ("ServiceMonitor", "PrometheusRule"):
        assert objects[kind, "other-rootward"]["metadata"]["labels"]["release"] == "stack"

    [rule] = specs["Ingress"]["rules"]
    backend = rule["http"]["paths"][0]["backend"]["service"]
    assert backend == {"name": "other-rootward", "port": {"name": port["name"]}}
    assert [rule["host"]] == specs["Ingress"]["tls"][0]["hosts"] == ["rootward.example.com"]


def test_the_dashboards_and_alerts_arrive_unchanged(render):
    objects = render(EVERYTHING)
    boards = objects["ConfigMap", "rootward-dashboards"]
    assert boards["metadata"]["labels"]["grafana_dashboard"] == "1"
    assert {name: json.loads(text) for name, text in boards["data"].items()} == {
        file.name: json.loads(file.read_text()) for file in ROOT.glob("grafana_dashboards/*.json")
    }
    alerts = yaml.safe_load((ROOT / "deploy/alerts.yaml").read_text())
    assert objects["PrometheusRule", "rootward"]["spec"] == alerts


def test_new_settings_restart_the_pods(render):
    def pod(**settings):
        return render(IMAGE | {"settings": settings})["Deployment", "rootward"]["spec"]["template"]

    assert pod() == pod() != pod(shadow=True)


def test_postgresql_runs_restricted_and_sqlites_data_outlives_the_release(kube, metrics, tmp_path):
    with postgres() as url:
        kube.namespace("both", **{"token": "a-token", "database-url": url})
        install(kube, "both", IMAGE)
        start_pod(kube, "both")
        assert "restricted" in start_pod(kube, "both", securityContext={}, fails=True)
        claim = kube.get("both", "pvc", "rootward")["metadata"]["uid"]

        install(kube, "both", EVERYTHING)
        start_pod(kube, "both")
        with kube.pod("both", tmp_path, metrics) as service:
            assert service.send(webhook())
        assert list(tmp_path.rglob("*.db")) == []

    install(kube, "both", IMAGE)
    kube.run("helm", "uninstall", "rootward", "-n", "both")
    install(kube, "both", IMAGE)
    kept = kube.get("both", "pvc", "rootward")["metadata"]
    assert (kept["uid"], kept.get("deletionTimestamp")) == (claim, None)


def stack_values():
    """The shipped values in the hands of a user who pages by default, and discards tests."""
    text = STACK
    own = {
        "# Your routes that discard alerts go here.": '- {receiver: "null", matchers: [env=test]}',
        "# Your other routes go here.": "- {receiver: team, matchers: [namespace=team]}",
        '- name: "null"': '- name: "null"\n      - name: pager\n      - name: team',
    }
    for place, entry in own.items():
        assert place in text
        text = text.replace(place, entry)
    values = yaml.safe_load(text)["alertmanager"]
    values["config"]["route"] |= {
        "receiver": "pager",
        "group_by": ["namespace"],
        "group_wait": "0s",
    }
    return values


def test_the_manuals_values_and_the_stacks_bring_every_namespaces_alerts(kube, metrics, tmp_path):
    kube.namespace("stack", token="a-token", other="a secret of Rootward's alone")
    install(kube, "stack", yaml.safe_load(blocks("docs/deploy.md", "## Kubernetes")[0]))
    start_pod(kube, "stack")
    values = stack_values()
    spec, config = values["alertmanagerSpec"], yaml.safe_dump(values["config"])
    moved = kube.mounted("stack", spec["volumes"], spec["volumeMounts"], tmp_path)
    assert list(tmp_path.rglob("other")) == []
    url = urlsplit(re.search(r"url: (\S+)", config)[1])
    assert kube.get("stack", "service", url.hostname)["spec"]["ports"][0]["port"] == url.port

    receivers = {
        "alertname=Slow namespace=shop": {"rootward", "pager"},
        "alertname=Slow namespace=team": {"rootward", "team"},
        "alertname=NodeDown": {"rootward", "pager"},
        "alertname=Slow env=test": {"null"},
        "alertname=Watchdog severity=none": {"null"},
        "alertname=InfoInhibitor namespace=shop severity=none": {"pager"},
        "alertname=RootwardDown": {"pager"},
    }
    alerts = {text: dict(pair.split("=") for pair in text.split()) for text in receivers}
    with kube.pod("stack", tmp_path, metrics) as service:
        here = yaml.safe_load(moved(config).replace(f"http://{url.netloc}", service.url))
        with alertmanager(tmp_path, here) as server:
            body = [{"labels": labels} for labels in alerts.values()]
            requests.post(f"{server.url}/api/v2/alerts", json=body, timeout=60).raise_for_status()
            routed = server.get("/api/v2/alerts").json()
            eventually(lambda: service.counted('rootward_webhooks_total{outcome="stored"}') >= 3)
        arrived = [alert["labels"] for each in service.incidents() for alert in each["alerts"]]
        assert requests.get(f"{service.url}/api/v1/incidents", timeout=60).status_code == 401
    for text, labels in alerts.items():
        [found] = [each["receivers"] for each in routed if each["labels"] == labels]
        assert {each["name"] for each in found} == receivers[text], text
        assert (labels in arrived) == ("rootward" in receivers[text]), text


@pytest.mark.parametrize("variant", ["base", "postgres"])
def test_the_changelogs_step_keeps_the_data_of_kustomize(kube, metrics, tmp_path, variant):
    with ExitStack() as stack:
        url = stack.enter_context(postgres()) if variant == "postgres" else "unused"
        kube.namespace(variant, **{"token": "a-token", "database-url": url})
        built = kube.run("kubectl", "kustomize", KUSTOMIZE / variant)
        objects = list(yaml.safe_load_all(built.replace(": monitoring\n", f": {variant}\n")))
        kube.create(variant, objects)
        with kube.pod(variant, tmp_path, metrics) as service:
            [incident] = service.send(webhook())

        # Whoever skips the step is stopped before anything changes.
        assert "cannot be imported" in install(kube, variant, IMAGE, fails=True)

        values, commands = blocks("CHANGELOG.md", "Helm chart replaces")[:2]
        values = yaml.safe_load(values)
        values["settings"] = yaml.safe_load((KUSTOMIZE / "base/rootward.yaml").read_text())
        if variant == "postgres":
            values |= {"database": "postgresql", "replicas": 3}
        write_yaml(tmp_path / "values.yaml", values)
        (tmp_path / "deploy").symlink_to(ROOT / "deploy")
        for command in commands.strip().replace("monitoring", variant).splitlines():
            kube.run(*shlex.split(command), cwd=tmp_path)

        start_pod(kube, variant)
        with kube.pod(variant, tmp_path, metrics) as service:
            assert [each["id"] for each in service.incidents()] == [incident]
    old = yaml.safe_load((KUSTOMIZE / "service-monitor.yaml").read_text())["spec"]["selector"]
    labels = kube.get(variant, "service", "rootward")["metadata"]["labels"]
    assert old["matchLabels"].items() <= labels.items()
