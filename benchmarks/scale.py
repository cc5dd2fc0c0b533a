"""`rootward serve` on a real Prometheus that holds a large fleet. Linux only.

    python -m benchmarks.scale [SERVICES...]

The first alert is on the entry, which depends on every other service. The fetch beside it takes
the same PromQL queries from Prometheus's query log, one after another, and discards the answers.
Grafana and Slack are stand-ins.
"""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import requests

from benchmarks._load import idle, megabytes, stand_ins, wait_for_daily_jobs
from benchmarks.stored_fleet import STEP, StoredFleet
from benchmarks.tables import print_table
from rootward.demo import Server, prometheus
from rootward.demo.standins import SlackStandIn
from tests.support.history import answered, load
from tests.support.rootward import Rootward, eventually, rootward
from tests.support.webhooks import alert, webhook

_SIZES = (100, 1000, 10_000)
_GROUPS = 100
# In a larger fleet it shares few queries, and outlasts the stored samples.
_LARGEST_WITH_STORM = 1000
_IDLE_SECONDS = 30
_SAMPLES_LOADED_PER_SECOND = 100_000
_RULE = (
    "sum by (server) (rate(traces_service_graph_request_server_seconds_sum[2m]))"
    " / sum by (server) (rate(traces_service_graph_request_server_seconds_count[2m])) > 0.25"
)

Figures = Iterator[tuple[str, object]]


def main() -> None:
    sizes = [int(size) for size in sys.argv[1:]] or _SIZES
    columns = [dict(_measure(size)) for size in sizes]
    rows = ([name, *(column.get(name, "–") for column in columns)] for name in columns[0])
    print_table("At scale", ["Services", *sizes], rows)


def _measure(size: int) -> Figures:
    fleet = StoredFleet(size)
    yield from (("Calls", fleet.calls), ("Stored series", fleet.series))
    # Loading takes minutes, so the samples are dated for when it will be over.
    due = int(time.time() + 60 + fleet.series * fleet.samples / _SAMPLES_LOADED_PER_SECOND)
    with stand_ins() as (folder, grafana, slack):
        fleet.write(folder / "fleet.om", due)
        load(folder / "fleet.om", folder)
        (folder / "fleet.om").unlink()
        log = folder / "queries.log"
        with prometheus(folder, {"global": {"query_log_file": str(log)}}) as server:
            settings = {
                "prometheus": {"url": server.url, "timeout": "5m", "max_services": size},
                "grafana": {"url": grafana.url, "token": grafana.token},
                "slack": {"token": slack.token, "channel": slack.channel, "api_url": slack.url},
                "rediagnose_after": [],
            }
            with rootward(folder / "rootward", settings) as service:
                wait_for_daily_jobs(service)
                time.sleep(max(0.0, due - _IDLE_SECONDS - time.time()))
                memory, cpu = idle(service, _IDLE_SECONDS)
                yield from (("Idle memory, MB", memory), ("Idle CPU, % of a core", cpu))
                if time.time() > due + 6 * STEP:
                    raise SystemExit("Loading was too slow. Lower _SAMPLES_LOADED_PER_SECOND.")
                yield from _first_alert(service, server, slack, log, fleet)
                if size <= _LARGEST_WITH_STORM:
                    yield from _storm(service, server, fleet)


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
    yield "Peak memory so far, MB", megabytes(service, peak=True)
    report = _whole_report(service, incident)
    first = [suspect["service"] for suspect in report["suspects"][:1]]
    yield "The first suspect is the cause", first == [fleet.culprit]
    asked = [json.loads(line)["params"] for line in log.read_bytes()[logged:].splitlines()]
    started = time.monotonic()
    size = sum(_fetch(server, query) for query in asked)
    fetching = time.monotonic() - started
    yield "Their answers, MB", size / 1e6
    yield "Fetching the same queries, s", fetching
    yield "First message ÷ fetching", seconds / fetching


def _storm(service: Rootward, server: Server, fleet: StoredFleet) -> Figures:
    names = [each.name for each in fleet.services[1:]]
    chosen = [names[number * len(names) // _GROUPS] for number in range(_GROUPS)]
    before, started = answered(server), time.monotonic()
    sent = [service.send(_webhook(name, number)) for number, name in enumerate(chosen, start=1)]
    for incident in (each for incidents in sent for each in incidents):
        _whole_report(service, incident)
    yield f"Storm of {_GROUPS} groups, s", time.monotonic() - started
    yield "Queries in the storm", answered(server) - before
    yield "Peak memory after it, MB", megabytes(service, peak=True)


def _whole_report(service: Rootward, incident: str) -> dict[str, Any]:
    """One that was made without some of its series would be quick, and worthless."""
    report = eventually(lambda: service.incident(incident)["report"], "a report", timeout=900)
    if report["verdict"] == "no_data" or any("Could not read" in gap for gap in report["gaps"]):
        raise SystemExit(" ".join([report["summary"], *report["gaps"]]))
    return report


def _webhook(name: str, number: int = 0) -> dict[str, object]:
    firing = alert(name, start=time.time() - 30, server=name, number=str(number))
    firing["generatorURL"] = "/graph?" + urlencode({"g0.expr": _RULE})
    return webhook(firing | {"fingerprint": f"{number:016x}"}, group=str(number))


def _fetch(server: Server, query: dict[str, str]) -> int:
    """The answer's bytes."""
    path, form = ("query_range", query) if query["step"] else ("query", {"time": query["end"]})
    answer = requests.post(
        f"{server.url}/api/v1/{path}",
        form | {"query": query["query"]},
        headers={"Accept-Encoding": "identity"},
        timeout=600,
    )
    answer.raise_for_status()
    return len(answer.content)


if __name__ == "__main__":
    main()
