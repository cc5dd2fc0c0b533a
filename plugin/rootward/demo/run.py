"""Runs the demo: starts the shop, records a baseline, injects a fault, and shows the diagnosis."""

import os
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import requests
from prometheus_client.parser import text_string_to_metric_families

from rootward.demo import monitoring
from rootward.demo.binaries import locate, locate_packaged
from rootward.demo.display import Display
from rootward.demo.errors import DemoError, Interrupted, interruptible
from rootward.demo.postgres import ShopDatabase, shop_database
from rootward.demo.servers import Server, alertmanager, free_port, prometheus, running
from rootward.demo.shop.processes import Shop, open_shop
from rootward.demo.shop.topology import (
    DATABASE,
    DEMO_FAULTS,
    LOCK,
    SHOP,
    DemoFault,
    ShopFault,
    ShopTopology,
)
from rootward.demo.standins import DemoGrafana, DemoSlack
from rootward.model import Report

_FOLLOW_UP_SECONDS = 8

_HISTORY_SECONDS = 45
# Rootward clusters the KPIs when it starts, so it starts once there is something to cluster.
_HISTORY_BEFORE_ROOTWARD = 35
_TIMEOUT_SECONDS = 90

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class _Destinations:
    """Where reports go. A stand-in is None when the user has configured the real service."""

    grafana: DemoGrafana | None
    slack: DemoSlack | None
    settings: Mapping[str, str]


@dataclass(frozen=True)
class _RootwardClient:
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


@dataclass(frozen=True)
class _DemoStack:
    display: Display
    shop: Shop
    database: ShopDatabase | None
    prometheus: Server
    alertmanager: Server
    rootward: _RootwardClient
    destinations: _Destinations

    def wait_for(self, what: str, poll: Callable[[], _Result | None]) -> _Result:
        servers = [self.database.server, self.database.exporter] if self.database else []
        servers += [self.prometheus, self.alertmanager, self.rootward.server]
        return _wait_for(what, poll, self.display, servers)


def run_demo(kind: DemoFault, service: str, *, keep: bool) -> None:
    """Raise `DemoError` if no diagnosis comes, and `SystemExit` when a signal cuts it short.

    `service` is the one that breaks or, for a lock, the one that queries the database.
    """
    topology, broken = (
        (SHOP.with_call(service, DATABASE), DATABASE) if kind == LOCK else (SHOP, service)
    )
    display = Display()
    shown = False
    try:
        with interruptible(), ExitStack() as stack:
            locate("prometheus")
            locate("alertmanager")
            if kind == LOCK:
                locate_packaged("initdb")
                locate_packaged("postgres_exporter")
            display.shop(topology, broken)
            demo = _set_up(stack, display, topology, with_database=kind == LOCK)
            incident = _break_and_follow(stack, demo, kind, broken)
            _show(demo, incident, broken)
            shown = True
            if keep:
                display.addresses(_addresses(demo, incident))
                while True:
                    signal.pause()
            display.note(f"Its report page, which --keep leaves open: {_page(demo, incident)}")
    except Interrupted as interruption:
        if not shown:
            display.note("Interrupted. Everything is stopped.", mark="✗", style="red")
            raise SystemExit(interruption.status) from None
    display.note("Everything is stopped.")
    if kind != LOCK:
        display.note(
            f"Next, try --fault {LOCK}, which locks a table in a real PostgreSQL.", mark="→"
        )


def _set_up(
    stack: ExitStack, display: Display, topology: ShopTopology, *, with_database: bool
) -> _DemoStack:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rootward-demo-")))
    sending_to = stack.enter_context(_destinations())
    # Alertmanager needs Rootward's port long before Rootward starts.
    reserved = stack.enter_context(socket.socket())
    reserved.bind(("127.0.0.1", port := free_port()))

    database, conninfos, exporters = None, {}, {}
    if with_database:
        with display.waiting("Starting PostgreSQL and postgres_exporter"):
            database = stack.enter_context(shop_database(folder))
        conninfos[DATABASE], exporters[DATABASE] = database.conninfo, database.exporter
    with display.waiting("Starting the shop, Prometheus and Alertmanager"):
        shop = stack.enter_context(open_shop(topology, folder, databases=conninfos))
        routing = monitoring.routing(f"http://127.0.0.1:{port}/webhook")
        manager = stack.enter_context(alertmanager(folder, routing))
        settings = monitoring.scraping(shop, f"127.0.0.1:{port}", exporters)
        settings |= monitoring.alerting(SHOP.entry, manager, folder)
        scraper = stack.enter_context(prometheus(folder, settings))
    _wait_for("the first scrape", lambda: monitoring.is_scraped(scraper), display, [scraper])
    first_scrape = time.monotonic()
    display.note(f"Prometheus scrapes the shop every second: {scraper.url}")

    with display.waiting(f"Recording {_HISTORY_SECONDS} s of normal life, and starting Rootward"):
        time.sleep(_HISTORY_BEFORE_ROOTWARD)
        reserved.close()
        service = stack.enter_context(_rootward(folder, port, scraper, sending_to))
        time.sleep(max(0, first_scrape + _HISTORY_SECONDS - time.monotonic()))
    display.note("Rootward is ready. It has been told nothing about the shop.")
    return _DemoStack(display, shop, database, scraper, manager, service, sending_to)


@contextmanager
def _destinations() -> Iterator[_Destinations]:
    def given(section: str) -> dict[str, str]:
        prefix = f"ROOTWARD_{section}__"
        named = {name.upper(): value for name, value in os.environ.items() if value.strip()}
        return {name: value for name, value in named.items() if name.startswith(prefix)}

    with ExitStack() as stack:
        grafana = None if given("GRAFANA") else stack.enter_context(DemoGrafana())
        slack = None if given("SLACK") else stack.enter_context(DemoSlack())
        settings = given("GRAFANA") | given("SLACK")
        if grafana:
            settings["ROOTWARD_GRAFANA__URL"] = grafana.url
            settings["ROOTWARD_GRAFANA__TOKEN"] = grafana.token
        if slack:
            settings["ROOTWARD_SLACK__API_URL"] = f"{slack.url}/api/"
            settings["ROOTWARD_SLACK__TOKEN"] = slack.token
            settings["ROOTWARD_SLACK__CHANNEL"] = slack.channel
        yield _Destinations(grafana, slack, settings)


@contextmanager
def _rootward(
    folder: Path, port: int, prometheus: Server, sending_to: _Destinations
) -> Iterator[_RootwardClient]:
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
        "ROOTWARD_REDIAGNOSE_AFTER": str(_FOLLOW_UP_SECONDS),
    }
    serve = [sys.executable, "-P", "-m", "rootward", "serve"]
    with running("Rootward", lambda _: serve, folder, ready="/readyz", port=port, env=env) as up:
        yield _RootwardClient(up)


def _break_and_follow(
    stack: ExitStack, demo: _DemoStack, kind: DemoFault, broken: str
) -> dict[str, Any]:
    """The incident as it stands after its follow-up diagnosis has been sent."""
    service, display = demo.rootward, demo.display

    def has_no_alert() -> bool:
        return not (monitoring.active_alerts(demo.prometheus) or service.firing_incident())

    if not has_no_alert():
        demo.wait_for("an alert to pass that this busy machine set off", has_no_alert)
    diagnoses_before = service.diagnoses()
    description = _break(stack, demo, kind, broken)
    display.note(f"Broke {broken}: {description}.", mark="!", style="bold red")

    opened = demo.wait_for("an alert", service.firing_incident)
    names = " and ".join(alert["labels"]["alertname"] for alert in opened["alerts"])
    display.note(f"{names} fired on {SHOP.entry}, and Alertmanager told Rootward.")
    first = demo.wait_for("the diagnosis", lambda: service.incident(opened["id"])["report"])
    display.note(f"First diagnosis: {first['summary']}")

    def outage() -> dict[str, Any]:
        incident = service.incident(opened["id"])
        return service.incident(incident["merged_into"]) if incident["merged_into"] else incident

    def rediagnosed() -> bool:
        incident = outage()
        rules = {alert["labels"]["alertname"] for alert in incident["alerts"]}
        is_done = service.diagnoses() >= diagnoses_before + 2 * len(rules)
        return is_done or incident["status"] == "resolved"

    def sent() -> dict[str, Any] | None:
        time.sleep(1)  # a diagnosis is counted just before it is stored
        incident = outage()
        statuses = [delivery["status"] for delivery in incident["deliveries"].values()]
        return None if "pending" in statuses else incident

    demo.wait_for("a second look, with more samples", rediagnosed)
    return demo.wait_for("the message and the annotation", sent)


def _break(stack: ExitStack, demo: _DemoStack, kind: DemoFault, broken: str) -> str:
    """Inject the fault, and return its description."""
    if kind == LOCK:
        assert demo.database is not None
        stack.enter_context(demo.database.table_locked())
        return "a transaction locks a table, and stays open"
    strength, description = DEMO_FAULTS[kind]
    demo.shop.inject(ShopFault(kind, broken, strength))
    return description


def _show(demo: _DemoStack, incident: dict[str, Any], broken: str) -> None:
    display, slack, grafana = demo.display, demo.destinations.slack, demo.destinations.grafana
    report = Report.model_validate(incident["report"])
    display.diagnosis(report)
    for message in slack.reports[-1:] if slack else []:
        display.slack_message(message)
    for annotation in grafana.annotations[-1:] if grafana else []:
        display.annotation(annotation)
    if report.verdict == "no_data":
        raise demo.rootward.server.failure("made no diagnosis")
    display.outcome(report, broken)
    for name, stand_in in [("slack", slack), ("grafana", grafana)]:
        if error := incident["deliveries"][name]["error"]:
            display.note(f"Not sent to {name.title()}: {error}", mark="✗", style="red")
        elif stand_in is None:
            display.note(f"Sent to your {name.title()}.")


def _page(demo: _DemoStack, incident: dict[str, Any]) -> str:
    return f"{demo.rootward.server.url}/incidents/{incident['id']}"


def _addresses(demo: _DemoStack, incident: dict[str, Any]) -> dict[str, str]:
    stand_ins = filter(None, [demo.destinations.slack, demo.destinations.grafana])
    return {
        "Incident": _page(demo, incident),
        "Prometheus": demo.prometheus.url,
        "Alertmanager": demo.alertmanager.url,
        "Shop": demo.shop.servers[SHOP.entry].url,
        **{f"{stand_in.product} stand-in": stand_in.url for stand_in in stand_ins},
    }


def _wait_for(
    what: str, poll: Callable[[], _Result | None], display: Display, servers: list[Server]
) -> _Result:
    deadline = time.monotonic() + _TIMEOUT_SECONDS
    with display.waiting(f"Waiting for {what}"):
        while time.monotonic() < deadline:
            for server in servers:
                server.check_alive()
            with suppress(requests.RequestException):
                if found := poll():
                    return found
            time.sleep(0.5)
    waited = f"Waited {_TIMEOUT_SECONDS} s for {what}."
    raise DemoError(f"{waited} {servers[-1].failure('is still running')}")
