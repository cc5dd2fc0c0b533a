"""The demo from start to end: open the shop, let it run, break it, and wait for the answer."""

import os
import signal
import socket
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import requests

from rootward.demo import _monitoring as monitoring
from rootward.demo._binaries import locate
from rootward.demo._display import Display
from rootward.demo._errors import DemoError
from rootward.demo._interruption import Interrupted, interruptible
from rootward.demo._rootward import Destinations, Rootward, destinations, rootward
from rootward.demo._servers import Server, alertmanager, free_port, prometheus
from rootward.demo._shop import Shop, open_shop
from rootward.demo._topology import DEMO_FAULTS, SHOP, Fault, FaultKind
from rootward.model import Report

_HISTORY_SECONDS = 45
# Rootward clusters the KPIs when it starts, so it starts once there is something to cluster.
_HISTORY_BEFORE_ROOTWARD = 35
_PATIENCE_SECONDS = 90

_Found = TypeVar("_Found")


@dataclass(frozen=True)
class _Stage:
    display: Display
    shop: Shop
    prometheus: Server
    alertmanager: Server
    rootward: Rootward
    destinations: Destinations

    def wait_for(self, what: str, look: Callable[[], _Found | None]) -> _Found:
        servers = [self.prometheus, self.alertmanager, self.rootward.server]
        return _wait_for(what, look, self.display, servers)


def run_demo(kind: FaultKind, service: str, *, keep: bool) -> None:
    """Raise `DemoError` if no diagnosis comes, and `SystemExit` when a signal cuts it short."""
    display = Display()
    shown = False
    try:
        with interruptible(), ExitStack() as stack:
            locate("prometheus")
            locate("alertmanager")
            display.shop(SHOP, service)
            stage = _set_up(stack, display)
            incident = _break_and_follow(stage, kind, service)
            _show(stage, incident, service)
            shown = True
            if keep:
                display.addresses(_addresses(stage, incident))
                while True:
                    signal.pause()
            display.note(f"Its report page, which --keep leaves open: {_page(stage, incident)}")
    except Interrupted as interruption:
        if not shown:
            display.note("Interrupted. Everything is stopped.", mark="✗", style="red")
            raise SystemExit(interruption.status) from None
    display.note("Everything is stopped.")


def _set_up(stack: ExitStack, display: Display) -> _Stage:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="rootward-demo-")))
    sending_to = stack.enter_context(destinations(os.environ))
    # Alertmanager needs Rootward's port long before Rootward starts.
    reserved = stack.enter_context(socket.socket())
    reserved.bind(("127.0.0.1", port := free_port()))

    with display.waiting("Starting the shop, Prometheus and Alertmanager"):
        shop = stack.enter_context(open_shop(SHOP, folder))
        routing = monitoring.routing(f"http://127.0.0.1:{port}/webhook")
        manager = stack.enter_context(alertmanager(folder, routing))
        settings = monitoring.scraping(shop, f"127.0.0.1:{port}")
        settings |= monitoring.alerting(SHOP.entry, manager, folder)
        scraper = stack.enter_context(prometheus(folder, settings))
    _wait_for("the first scrape", lambda: monitoring.is_scraped(scraper), display, [scraper])
    first_scrape = time.monotonic()
    display.note(f"Prometheus scrapes the shop every second: {scraper.url}")

    with display.waiting(f"Recording {_HISTORY_SECONDS} s of normal life, and starting Rootward"):
        time.sleep(_HISTORY_BEFORE_ROOTWARD)
        reserved.close()
        service = stack.enter_context(rootward(folder, port, scraper, sending_to))
        time.sleep(max(0, first_scrape + _HISTORY_SECONDS - time.monotonic()))
    display.note("Rootward is ready. It has been told nothing about the shop.")
    return _Stage(display, shop, scraper, manager, service, sending_to)


def _break_and_follow(stage: _Stage, kind: FaultKind, broken: str) -> dict[str, Any]:
    """The incident as it stands after its follow-up diagnosis has been sent."""
    service, display = stage.rootward, stage.display

    def is_calm() -> bool:
        return not (monitoring.active_alerts(stage.prometheus) or service.firing_incident())

    if not is_calm():
        stage.wait_for("an alert to pass that this busy machine set off", is_calm)
    diagnoses_before = service.diagnoses()
    strength, description = DEMO_FAULTS[kind]
    stage.shop.inject(Fault(kind, broken, strength))
    display.note(f"Broke {broken}: {description}.", mark="!", style="bold red")

    opened = stage.wait_for("an alert", service.firing_incident)
    names = " and ".join(alert["labels"]["alertname"] for alert in opened["alerts"])
    display.note(f"{names} fired on {SHOP.entry}, and Alertmanager told Rootward.")
    first = stage.wait_for("the diagnosis", lambda: service.incident(opened["id"])["report"])
    display.note(f"First diagnosis: {first['summary']}")

    def looked_again() -> bool:
        resolved = service.incident(opened["id"])["status"] == "resolved"
        return resolved or service.diagnoses() >= diagnoses_before + 2

    def sent() -> dict[str, Any] | None:
        time.sleep(1)  # a diagnosis is counted just before it is stored
        incident = service.incident(opened["id"])
        statuses = [delivery["status"] for delivery in incident["deliveries"].values()]
        return None if "pending" in statuses else incident

    stage.wait_for("a second look, with more samples", looked_again)
    return stage.wait_for("the message and the annotation", sent)


def _show(stage: _Stage, incident: dict[str, Any], broken: str) -> None:
    display, slack, grafana = stage.display, stage.destinations.slack, stage.destinations.grafana
    report = Report.model_validate(incident["report"])
    display.diagnosis(report)
    for message in slack.reports[-1:] if slack else []:
        display.slack_message(message)
    for annotation in grafana.annotations[-1:] if grafana else []:
        display.annotation(annotation)
    if report.verdict == "no_data":
        raise stage.rootward.server.failure("made no diagnosis")
    display.outcome(report, broken)
    for name, stand_in in [("slack", slack), ("grafana", grafana)]:
        if error := incident["deliveries"][name]["error"]:
            display.note(f"Not sent to {name.title()}: {error}", mark="✗", style="red")
        elif stand_in is None:
            display.note(f"Sent to your {name.title()}.")


def _page(stage: _Stage, incident: dict[str, Any]) -> str:
    return f"{stage.rootward.server.url}/incidents/{incident['id']}"


def _addresses(stage: _Stage, incident: dict[str, Any]) -> dict[str, str]:
    stand_ins = filter(None, [stage.destinations.slack, stage.destinations.grafana])
    return {
        "Incident": _page(stage, incident),
        "Prometheus": stage.prometheus.url,
        "Alertmanager": stage.alertmanager.url,
        "Shop": stage.shop.servers[SHOP.entry].url,
        **{f"{stand_in.product} stand-in": stand_in.page_url for stand_in in stand_ins},
    }


def _wait_for(
    what: str, look: Callable[[], _Found | None], display: Display, servers: list[Server]
) -> _Found:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    with display.waiting(f"Waiting for {what}"):
        while time.monotonic() < deadline:
            for server in servers:
                server.check_alive()
            with suppress(requests.RequestException):
                if found := look():
                    return found
            time.sleep(0.5)
    waited = f"Waited {_PATIENCE_SECONDS} s for {what}."
    raise DemoError(f"{waited} {servers[-1].failure('is still running')}")
