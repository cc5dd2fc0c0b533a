"""`rootward serve` as a process, and a way to wait for what it does."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests
import yaml

from rootward.demo.servers import free_port


def eventually(check, what="the condition", timeout=120):
    """Call `check` until it gives something true, and return that."""
    deadline = time.monotonic() + timeout
    while not (result := check()):
        assert time.monotonic() < deadline, f"Waited {timeout} s for {what}."
        time.sleep(0.1)
    return result


@dataclass
class Rootward:
    url: str
    process: subprocess.Popen
    log_file: Path
    token: str | None

    @property
    def log(self):
        return self.log_file.read_text()

    def request(self, method, path, **options):
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        return requests.request(method, self.url + path, headers=headers, timeout=60, **options)

    def get(self, path):
        return self.request("GET", path)

    def send(self, webhook):
        """Post a webhook, and return the ids of its incidents."""
        response = self.request("POST", "/webhook", json=webhook)
        assert response.status_code == 200, response.text
        return response.json()["incidents"]

    def send_until_accepted(self, webhook):
        """As Alertmanager does after a 503."""

        def attempt():
            return self.request("POST", "/webhook", json=webhook).json().get("incidents")

        return eventually(attempt, "a 200")

    def incidents(self):
        return self.get("/api/v1/incidents").json()["incidents"]

    def incident(self, incident_id):
        return self.get(f"/api/v1/incidents/{incident_id}").json()

    def counted(self, series):
        """The sum of the series of /metrics that begin like this."""
        lines = self.get("/metrics").text.splitlines()
        return sum(float(line.split()[-1]) for line in lines if line.startswith(series))

    def family(self):
        """The ids of the service's process and of its children."""
        listings = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        children = []
        for listing in listings:
            with suppress(OSError):  # Threads come and go.
                children += map(int, listing.read_text().split())
        return [self.process.pid, *children]

    def answers(self, path):
        assert self.process.poll() is None, "rootward serve has exited."
        try:
            return self.get(path).ok
        except requests.ConnectionError:
            return False


@contextmanager
def rootward(folder, settings, *, env=None, wait_for="/readyz"):
    """Run the service with `settings`, shaped like the YAML file, and its data in `folder`.

    With `wait_for=None`, do not wait for it. Use the same folder again for a restart.
    The log is printed, so a failed test shows it.
    """
    folder.mkdir(parents=True, exist_ok=True)
    settings = {"listen": unused_address(), "data_dir": str(folder / "data")} | settings
    config, log_file = folder / "rootward.yaml", folder / "rootward.log"
    config.write_text(yaml.safe_dump(settings))
    with log_file.open("w") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", "rootward", "serve", "--config", config],
            env=os.environ | (env or {}),
            stdout=log,
            stderr=log,
        )
    service = Rootward(f"http://{settings['listen']}", process, log_file, settings.get("token"))
    try:
        if wait_for:
            eventually(lambda: service.answers(wait_for), wait_for, timeout=300)
        yield service
    finally:
        process.kill()
        process.wait()
        print(service.log)


def unused_address():
    return f"127.0.0.1:{free_port()}"
