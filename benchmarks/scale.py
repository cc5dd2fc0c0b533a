"""`rootward serve` on a real Prometheus that holds a large fleet. Slack is a stand-in. Linux only.

    python -m benchmarks.scale [SERVICES...]

The first alert is on the entry, which depends on every other service. The fetch beside it takes
the same PromQL queries from Prometheus's query log, one after another, and discards the answers.
"""

import contextlib
import io
import json
import os
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

import requests

from benchmarks.stored_fleet import STEP, StoredFleet
from benchmarks.tables import print_table
from rootward.demo._servers import Server, prometheus
from rootward.demo.standins import SlackStandIn
from tests.support.history import answered, load
from tests.support.rootward import Rootward, eventually, rootward
from tests.support.webhooks import alert, webhook

_SIZES = (100, 1000)
_GROUPS = 100
_IDLE_SECONDS = 20
_SAMPLES_LOADED_PER_SECOND = 100_000
_RULE = (
    "sum by (server) (rate(traces_service_graph_request_server_seconds_sum[2m]))"
    " / sum by (server) (rate(traces_service_graph_request_server_seconds_count[2m])) > 0.25"
)

Figures = Iterator[tuple[str, object]]


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or _SIZES
    # The service's log is printed when it stops.
    with contextlib.redirect_stdout(io.StringIO()):
        columns = [dict(_measure(size)) for size in sizes]
    rows = ([name, *(column[name] for column in columns)] for name in columns[0])
    print_table("At scale", ["Services", *sizes], rows)


def _measure(size: int) -> Figures:
    fleet = StoredFleet(size)
    yield from (("Calls", fleet.calls), ("Stored series", fleet.series))
    # Loading takes minutes, so the samples are dated for when it will be over.
    due = int(time.time() + 45 + fleet.series * fleet.samples / _SAMPLES_LOADED_PER_SECOND)
    with tempfile.TemporaryDirectory() as name, SlackStandIn() as slack:
        folder = Path(name)
        fleet.write(folder / "fleet.om", due)
        load(folder / "fleet.om", folder)
        (folder / "fleet.om").unlink()
        log = folder / "queries.log"
        with prometheus(folder, {"global": {"query_log_file": str(log)}}) as server:
            settings = {
                "prometheus": {"url": server.url, "timeout": "5m"},
                "slack": {"token": slack.token, "channel": slack.channel, "api_url": slack.url},
                "rediagnose_after": [],
            }
            with rootward(folder / "rootward", settings) as service:
                time.sleep(max(0.0, due - _IDLE_SECONDS - time.time()))
                yield from _idle(service, server)
                if time.time() > due + 6 * STEP:
                    raise SystemExit("Loading was too slow. Lower _SAMPLES_LOADED_PER_SECOND.")
                yield from _first_alert(service, server, slack, log, fleet)
                yield from _storm(service, server, fleet)


def _idle(service: Rootward, server: Server) -> Figures:
    # The clustering at the start is no idleness.
    count = -1
    while count != (count := answered(server)) or _load(service, 2) > 0.3:
        time.sleep(2)
    yield "Idle CPU, % of a core", 100 * _load(service, _IDLE_SECONDS)
    yield "Idle memory, MB", _megabytes(service, "VmRSS")


def _first_alert(
    service: Rootward, server: Server, slack: SlackStandIn, log: Path, fleet: StoredFleet
) -> Figures:
    # Alertmanager's own message, for which Rootward would otherwise wait a few seconds.
    title = f"[FIRING:1] HighLatency ({fleet.services[0].name})"
    slack.say(attachments=[{"fallback": title, "title": title}])
    logged, before, started = log.stat().st_size, answered(server), time.monotonic()
    (incident,) = service.send(_webhook(fleet.services[0].name))
    eventually(lambda: slack.reports, "the message", timeout=600)
    seconds = time.monotonic() - started
    yield "Webhook to first message, s", seconds
    yield "Queries", answered(server) - before
    yield "Peak memory so far, MB", _megabytes(service, "VmHWM")
    suspects = service.incident(incident)["report"]["suspects"]
    yield "The first suspect is the cause", [s["service"] for s in suspects[:1]] == [fleet.culprit]
    asked = [json.loads(line)["params"] for line in log.read_bytes()[logged:].splitlines()]
    started = time.monotonic()
    for query in asked:
        _fetch(server, query)
    fetching = time.monotonic() - started
    yield "Fetching the same queries, s", fetching
    yield "First message ÷ fetching", seconds / fetching


def _storm(service: Rootward, server: Server, fleet: StoredFleet) -> Figures:
    names = [each.name for each in fleet.services[1:]]
    chosen = [names[number * len(names) // _GROUPS] for number in range(_GROUPS)]
    before, started = answered(server), time.monotonic()
    sent = [service.send(_webhook(name, number)) for number, name in enumerate(chosen, start=1)]
    for incident in (each for incidents in sent for each in incidents):
        eventually(lambda id_=incident: service.incident(id_)["report"], "the storm", timeout=900)
    yield f"Storm of {_GROUPS} groups, s", time.monotonic() - started
    yield "Queries in the storm", answered(server) - before
    yield "Peak memory after it, MB", _megabytes(service, "VmHWM")


def _webhook(name: str, number: int = 0) -> dict[str, object]:
    firing = alert(name, start=time.time() - 30, server=name, number=str(number))
    firing["generatorURL"] = "/graph?" + urlencode({"g0.expr": _RULE})
    return webhook(firing | {"fingerprint": f"{number:016x}"}, group=str(number))


def _fetch(server: Server, query: dict[str, str]) -> None:
    path, form = ("query_range", query) if query["step"] else ("query", {"time": query["end"]})
    requests.post(
        f"{server.url}/api/v1/{path}",
        form | {"query": query["query"]},
        headers={"Accept-Encoding": "identity"},
        timeout=600,
    ).raise_for_status()


def _processes(pid: int) -> Iterator[Path]:
    yield (folder := Path(f"/proc/{pid}"))
    for children in folder.glob("task/*/children"):
        with contextlib.suppress(OSError):
            for child in children.read_text().split():
                yield from _processes(int(child))


def _megabytes(service: Rootward, field: str) -> int:
    statuses = "".join((each / "status").read_text() for each in _processes(service.process.pid))
    return sum(map(int, re.findall(rf"{field}:\s+(\d+)", statuses))) // 1024


def _load(service: Rootward, seconds: float) -> float:
    """The share of a core that the service uses in the coming seconds."""

    def used() -> float:
        stats = ((each / "stat").read_text() for each in _processes(service.process.pid))
        ticks = sum(int(n) for stat in stats for n in stat.rpartition(")")[2].split()[11:15])
        return ticks / os.sysconf("SC_CLK_TCK")

    before = used()
    time.sleep(seconds)
    return (used() - before) / seconds


if __name__ == "__main__":
    main()
