"""The real service, with marked secrets, among peers that fail and quote what they were sent."""

import base64
import io
import json
import os
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import yaml
from pydantic import SecretStr

from rootward.config.keys import alternatives, keys_of
from rootward.config.settings import Settings
from tests.support.rootward import eventually, rootward, unused_address
from tests.support.webhooks import alert, webhook

MARK = "m4rked"
BASIC = base64.b64encode(f"me:{MARK}-password".encode()).decode()
FAILURES = [400, 401, 200, 302, "rubbish", "hang up"]


class Tattler(BaseHTTPRequestHandler):
    """Prometheus, Grafana, Slack and a webhook's receiver in one."""

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        sent = [self.headers.get("Authorization"), self.headers.get("X-Api-Key"), self.path]
        quote = " ".join(filter(None, sent))
        self.server.quotes.append(quote)
        self.server.bodies.append(body)
        failure = self.server.failure
        if failure == "rubbish":
            self.wfile.write(f"{quote}\r\n\r\n".encode())
        elif failure != "hang up":
            self._send(failure, quote)

    do_GET = do_POST = do_PATCH = answer  # noqa: N815

    def _send(self, status, quote):
        reply = {"ok": False, "error": quote, "message": quote, "status": "error"}
        if status == 200:
            empty = {"resultType": "vector", "result": []}
            reply |= {"status": "success", "data": empty, "warnings": [quote]}
        self.send_response(status, quote)
        self.send_header("Content-Type", "application/json")
        if status == 302 and not self.path.startswith("/login"):
            self.send_header("Location", f"/login?from={quote.replace(' ', '+')}")
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def peers():
    with ThreadingHTTPServer(("127.0.0.1", 0), Tattler) as server:
        server.failure, server.quotes, server.bodies = FAILURES[0], [], []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def settings(peers, tmp_path):
    url = f"http://127.0.0.1:{peers.server_port}"
    (tmp_path / "slack-token").write_text(f"xoxb-{MARK}-slack\n")
    return {
        "token": f"{MARK}-own",
        "rediagnose_after": [],
        "prometheus": {
            "url": url,
            "username": "me",
            "password": f"{MARK}-password",
            "headers": {"X-Api-Key": f"{MARK}-header"},
            "timeout": "5s",
        },
        "grafana": {"url": url, "token": f"{MARK}-grafana"},
        "slack": {
            "api_url": f"{url}/api/",
            "token_file": str(tmp_path / "slack-token"),
            "channel": "C1",
            "routes": [{"matchers": "via=hook", "webhook_url": f"{url}/services/{MARK}-hook"}],
        },
        "webhook": {"url": f"{url}/in?key={MARK}-query", "token": f"{MARK}-bearer"},
    }


def leaks(outputs):
    """The text around the first secret in each output that has one."""
    found = {}
    for name, output in outputs.items():
        text = output if isinstance(output, str) else output.decode(errors="replace")
        for secret in (MARK, BASIC[:16]):
            if (at := text.find(secret)) >= 0:
                found[name] = text[max(0, at - 150) : at + 50]
    return found


def fail_to_deliver(service, name, **labels):
    [incident] = service.send(webhook(alert(name, **labels), group=name))

    def tried_all():
        states = [each["status"] for each in service.incident(incident)["deliveries"].values()]
        return len(states) == 3 and "pending" not in states

    eventually(tried_all, f"the deliveries of {name}")
    page = f"/incidents/{incident}"
    case = zipfile.ZipFile(io.BytesIO(service.get(f"{page}/case.zip").content))
    outputs = {file: case.read(file) for file in case.namelist()}
    outputs |= {path: service.get(path).text for path in (page, f"/api/v1{page}")}
    return {f"{name}: {where}": output for where, output in outputs.items()}


def test_no_secret_is_in_anything_that_the_service_emits(tmp_path, settings, peers):
    outputs = {}
    with rootward(tmp_path / "rootward", settings) as service:
        for peers.failure in FAILURES:
            outputs |= fail_to_deliver(service, f"bot-{peers.failure}")
            outputs |= fail_to_deliver(service, f"hook-{peers.failure}", via="hook")
        for path in ("/incidents", "/api/v1/incidents", "/metrics", "/readyz", "/absent"):
            outputs[path] = service.get(path).text
        outputs["refusal"] = service.request("POST", "/webhook", data="{").text
    outputs |= {"log": service.log, "what the peers got": b"".join(peers.bodies)}
    stored = (tmp_path / "rootward/data").rglob("*")
    outputs |= {file.name: file.read_bytes() for file in stored if file.is_file()}

    quoted = " ".join(peers.quotes)
    uses = ["header", "grafana", "slack", "hook", "query", "bearer"]
    assert [use for use in uses if f"{MARK}-{use}" not in quoted] == []
    assert BASIC in quoted
    assert leaks(outputs) == {}


def test_a_short_secret_is_hidden_too(tmp_path, settings, peers):
    settings["prometheus"]["headers"] = {"X-Api-Key": "q~z"}
    settings["grafana"]["token"] = settings["webhook"]["token"] = "q~z"
    (tmp_path / "slack-token").write_text("q~z")
    outputs = {}
    with rootward(tmp_path / "rootward", settings) as service:
        for peers.failure in (400, 200):
            outputs |= fail_to_deliver(service, f"bot-{peers.failure}")

    assert "Bearer q~z" in " ".join(peers.quotes)
    texts = {name: text for name, text in outputs.items() if isinstance(text, str)}
    assert [name for name, text in (texts | {"log": service.log}).items() if "q~z" in text] == []


@pytest.mark.parametrize("command", [["serve"], ["doctor"], ["dashboards", "push"]], ids=" ".join)
def test_no_secret_is_in_a_commands_error(tmp_path, settings, command):
    address = f"me:{MARK}-database@{unused_address()}/rootward?password={MARK}-again"
    file = tmp_path / "rootward.yaml"
    more = {"listen": unused_address(), "database_url": f"postgresql://{address}"}
    file.write_text(yaml.safe_dump(settings | more))
    done = subprocess.run(
        [sys.executable, "-m", "rootward", *command, "--config", file],
        env=os.environ | {"COLUMNS": "1000"},
        capture_output=True,
        text=True,
        timeout=240,
    )
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
    assert leaks({"output": done.stdout + done.stderr}) == {}


def test_every_setting_that_sounds_secret_is_typed_as_one():
    """That type is what gives a setting its `_file` twin, and keeps it out of logs."""

    def is_secret(key):
        hint = Settings
        for name in key:
            hint = hint.model_fields[name].annotation
        return SecretStr in alternatives(hint)

    words = ("token", "password", "secret", "webhook_url", "database_url")
    assert {is_secret(key) for key in keys_of(Settings) if key[-1].endswith(words)} == {True}
