"""Runs `rootward serve` for the demo, and reads its state through its API."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from prometheus_client.parser import text_string_to_metric_families

from rootward.demo._servers import Server, running
from rootward.demo.standins import GrafanaStandIn, SlackStandIn

FOLLOW_UP_SECONDS = 8


@dataclass(frozen=True)
class DemoDestinations:
    """Where reports go. A stand-in is None when the user has configured the real service."""

    grafana: GrafanaStandIn | None
    slack: SlackStandIn | None
    settings: Mapping[str, str]


@contextmanager
def destinations(environment: Mapping[str, str]) -> Iterator[DemoDestinations]:
    def given(section: str) -> dict[str, str]:
        prefix = f"ROOTWARD_{section}__"
        named = {name.upper(): value for name, value in environment.items() if value.strip()}
        return {name: value for name, value in named.items() if name.startswith(prefix)}

    with ExitStack() as stack:
        grafana = None if given("GRAFANA") else stack.enter_context(GrafanaStandIn())
        slack = None if given("SLACK") else stack.enter_context(SlackStandIn())
        settings = given("GRAFANA") | given("SLACK")
        if grafana:
            settings["ROOTWARD_GRAFANA__URL"] = grafana.url
            settings["ROOTWARD_GRAFANA__TOKEN"] = grafana.token
        if slack:
            settings["ROOTWARD_SLACK__API_URL"] = slack.url
            settings["ROOTWARD_SLACK__TOKEN"] = slack.token
            settings["ROOTWARD_SLACK__CHANNEL"] = slack.channel
        yield DemoDestinations(grafana, slack, settings)


@dataclass(frozen=True)
class RootwardClient:
    server: Server

    def firing_incident(self) -> dict[str, Any] | None:
        incidents = self.server.get("/api/v1/incidents").json()["incidents"]
        return next((each for each in incidents if each["status"] == "firing"), None)

    def incident(self, incident_id: str) -> dict[str, Any]:
        return dict(self.server.get(f"/api/v1/incidents/{incident_id}").json())

    def diagnoses(self) -> float:
        """The number of diagnoses since Rootward started."""
        families = text_string_to_metric_families(self.server.get("/metrics").text)
        samples = (sample for family in families for sample in family.samples)
        return sum(each.value for each in samples if each.name == "rootward_diagnoses_total")


@contextmanager
def rootward(
    folder: Path, port: int, prometheus: Server, sending_to: DemoDestinations
) -> Iterator[RootwardClient]:
    # The user's other settings stay out: the demo must not write to their real database.
    inherited = {k: v for k, v in os.environ.items() if not k.upper().startswith("ROOTWARD_")}
    no_proxy = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    env = {
        **inherited,
        **sending_to.settings,
        "no_proxy": no_proxy if no_proxy == "*" else f"127.0.0.1,{no_proxy or ''}",
        "ROOTWARD_LISTEN": f"127.0.0.1:{port}",
        "ROOTWARD_PUBLIC_URL": f"http://127.0.0.1:{port}",
        "ROOTWARD_DATA_DIR": str(folder / "rootward"),
        "ROOTWARD_PROMETHEUS__URL": prometheus.url,
        "ROOTWARD_REDIAGNOSE_AFTER": str(FOLLOW_UP_SECONDS),
    }
    serve = [sys.executable, "-P", "-m", "rootward", "serve"]
    with running("Rootward", lambda _: serve, folder, ready="/readyz", port=port, env=env) as up:
        yield RootwardClient(up)
