"""Real helm, kubectl and an API server. There is no kubelet, so `pod` stands in for one."""

import base64
import os
import re
import secrets
import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
import requests
import yaml

from rootward.demo.servers import free_port, running, write_yaml
from tests.support.rootward import rootward

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "deploy/Dockerfile").read_text().replace("\\\n", "")
IMAGE_VARIABLES = dict(re.findall(r"(\w+)=(\S+)", re.search(r"(?m)^ENV .*", DOCKERFILE)[0]))


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


class Clients:
    """helm and kubectl with a home of their own, so that they never see the developer's cluster."""

    def __init__(self, home):
        self.kubeconfig = write_yaml(home / "kubeconfig", {"apiVersion": "v1", "kind": "Config"})
        self.kubeconfig.chmod(0o600)
        self.env = {"PATH": os.environ["PATH"], "HOME": home, "KUBECONFIG": self.kubeconfig}

    def run(self, *command, given=None, cwd=ROOT, fails=False):
        """The command's output, or its errors if it `fails`. `given` goes to its input as YAML."""
        need(command[0])
        text = "" if given is None else yaml.safe_dump(given)
        done = subprocess.run(
            command, input=text, cwd=cwd, env=self.env, capture_output=True, text=True
        )
        assert bool(done.returncode) == fails, done.stdout + done.stderr
        return done.stderr if fails else done.stdout

    def get(self, namespace, kind, name):
        return yaml.safe_load(self.run("kubectl", "get", "-n", namespace, kind, name, "-oyaml"))

    def namespace(self, name, **secret):
        """Make a namespace that admits only restricted pods, with the Secret `rootward`."""
        labels = {"pod-security.kubernetes.io/enforce": "restricted"}
        items = [
            {"kind": "Namespace", "metadata": {"name": name, "labels": labels}},
            {"kind": "ServiceAccount", "metadata": {"name": "default"}},
            {"kind": "Secret", "metadata": {"name": "rootward"}, "stringData": secret},
        ]
        self.create(name, [{"apiVersion": "v1", **each} for each in items])

    def create(self, namespace, items, *flags, fails=False):
        given = {"apiVersion": "v1", "kind": "List", "items": items}
        return self.run(
            "kubectl", "create", "-n", namespace, "-f-", *flags, given=given, fails=fails
        )

    def mount(self, namespace, volume, folder):
        """Fill a folder below `folder` as a kubelet would. A claim's folder lasts as it does."""
        files, path = {}, folder / secrets.token_hex(4)
        if claim := volume.get("persistentVolumeClaim"):
            metadata = self.get(namespace, "pvc", claim["claimName"])["metadata"]
            assert "deletionTimestamp" not in metadata
            path = folder / metadata["uid"]
        elif source := volume.get("configMap"):
            files = self.get(namespace, "configmap", source["name"])["data"]
        elif source := volume.get("secret"):
            data = self.get(namespace, "secret", source["secretName"])["data"]
            paths = {each["key"]: each["path"] for each in source.get("items", [])}
            files = {paths.get(k, k): base64.b64decode(data[k]).decode() for k in paths or data}
        path.mkdir(exist_ok=True)
        for name, text in files.items():
            (path / name).write_text(text)
        return path

    def mounted(self, namespace, volumes, mounts, folder):
        """A function that moves a container's paths in a text to those of its volumes here."""
        here = {each["name"]: self.mount(namespace, each, folder) for each in volumes}
        paths = {each["mountPath"]: str(here[each["name"]]) for each in mounts}
        pattern = rf"(?<![\w/])({'|'.join(paths)})(?![\w-])"
        return lambda text: re.sub(pattern, lambda found: paths[found[0]], text)

    @contextmanager
    def pod(self, namespace, folder, prometheus):
        """Run `rootward serve` with the Deployment's volumes, settings and variables."""
        spec = self.get(namespace, "deployment", "rootward")["spec"]["template"]["spec"]
        [container] = spec["containers"]
        moved = self.mounted(namespace, spec["volumes"], container["volumeMounts"], folder)
        *command, config = container["args"]
        assert command == ["serve", "--config"]
        settings = yaml.safe_load(moved(Path(moved(config)).read_text()))
        env = {each["name"]: moved(each["value"]) for each in container.get("env", [])}
        env["ROOTWARD_DATA_DIR"] = moved(IMAGE_VARIABLES["ROOTWARD_DATA_DIR"])
        assert folder in Path(env["ROOTWARD_DATA_DIR"]).parents
        env["ROOTWARD_PROMETHEUS__URL"] = prometheus.url
        with rootward(folder / "pod", settings, env=env, wait_for="/healthz") as service:
            service.token = Path(settings["token_file"]).read_text()
            yield service


@contextmanager
def cluster(folder):
    """Yield clients of an empty cluster, which has stand-ins for the Operator's two kinds."""
    need("etcd", "kube-apiserver", "kubectl", "helm", "openssl")
    clients, token, key = Clients(folder), secrets.token_hex(16), folder / "accounts.key"
    clients.run("openssl", "genrsa", "-out", key, "2048")
    (folder / "tokens.csv").write_text(f"{token},admin,admin,system:masters\n")
    certificate, peer = folder / "apiserver.crt", f"http://127.0.0.1:{free_port()}"

    def etcd(address):
        return [
            "etcd",
            f"--data-dir={folder / 'etcd'}",
            f"--listen-client-urls=http://{address}",
            f"--advertise-client-urls=http://{address}",
            f"--listen-peer-urls={peer}",
            f"--initial-advertise-peer-urls={peer}",
            f"--initial-cluster=default={peer}",
        ]

    def api_server(address):
        return [
            "kube-apiserver",
            f"--etcd-servers={store.url}",
            "--bind-address=127.0.0.1",
            "--advertise-address=127.0.0.1",
            "--endpoint-reconciler-type=none",
            f"--secure-port={address.partition(':')[2]}",
            f"--cert-dir={folder}",
            f"--token-auth-file={folder / 'tokens.csv'}",
            "--authorization-mode=RBAC",
            "--service-cluster-ip-range=10.0.0.0/24",
            "--service-account-issuer=rootward-tests",
            f"--service-account-key-file={key}",
            f"--service-account-signing-key-file={key}",
        ]

    def is_ready(port):
        with requests.Session() as session:
            session.trust_env = False
            url = f"https://127.0.0.1:{port}/readyz"
            return certificate.exists() and session.get(url, verify=certificate, timeout=10).ok

    with ExitStack() as stack:
        store = stack.enter_context(running("etcd", etcd, folder, ready="/health"))
        api = stack.enter_context(running("kube-apiserver", api_server, folder, ready=is_ready))
        server = {"server": f"https://{api.address}", "certificate-authority": str(certificate)}
        config = {
            "clusters": [{"name": "test", "cluster": server}],
            "users": [{"name": "test", "user": {"token": token}}],
            "contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
            "current-context": "test",
        }
        write_yaml(clients.kubeconfig, config)
        clients.create("default", [_definition("ServiceMonitor"), _definition("PrometheusRule")])
        clients.run("kubectl", "wait", "--for=condition=Established", "crd", "--all")
        yield clients


def _definition(kind):
    plural, group = f"{kind.lower()}s", "monitoring.coreos.com"
    schema = {"openAPIV3Schema": {"type": "object", "x-kubernetes-preserve-unknown-fields": True}}
    return {
        "apiVersion": "apiextensions.k8s.io/v1",
        "kind": "CustomResourceDefinition",
        "metadata": {"name": f"{plural}.{group}"},
        "spec": {
            "group": group,
            "scope": "Namespaced",
            "names": {"kind": kind, "plural": plural},
            "versions": [{"name": "v1", "served": True, "storage": True, "schema": schema}],
        },
    }
