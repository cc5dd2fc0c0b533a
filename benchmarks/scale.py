"""`rootward serve` beside an earlier release, on a real Prometheus with a large fleet. Linux only.

    python -m benchmarks.scale [SERVICES...]

Both get the same alert on the entry, which depends on every other service. The release is given
the settings that it needs to read them all. Bytes and CPU time come from Prometheus's own metrics.
Grafana and Slack are stand-ins.
"""

import re
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

from benchmarks._load import megabytes, stand_ins, wait_for_daily_jobs
from benchmarks._release import RELEASE, release
from benchmarks.stored_fleet import STEP, StoredFleet
from benchmarks.tables import print_table
from rootward.demo.servers import Server, prometheus
from tests.support.history import answered, load
from tests.support.rootward import Rootward, eventually, rootward
from tests.support.standins.slack import SlackStandIn
from tests.support.webhooks import alert, webhook

_SIZES = (100, 1000, 10_000)
_GROUPS = 100
_SAMPLES_LOADED_PER_SECOND = 130_000
_RULE = (
    "sum by (server) (rate(traces_service_graph_request_server_seconds_sum[2m]))"
    " / sum by (server) (rate(traces_service_graph_request_server_seconds_count[2m])) > 0.25"
)

Figures = dict[str, float]


class Installation(NamedTuple):
    service: Rootward
    slack: SlackStandIn


def main() -> None:
    with release() as earlier:
        for size in [int(size) for size in sys.argv[1:]] or _SIZES:
            fleet = StoredFleet(size)
            with _serving(fleet) as (server, due):
                compare(fleet, server, due, earlier)


def compare(fleet: StoredFleet, server: Server, due: float, earlier: Mapping[str, str]) -> None:
    """`due` is when the alert fires, and `earlier` the environment that imports the release."""
    size = len(fleet.services)
    generous = {"timeout": "5m", "max_services": size}
    with _installed(server, {}, {}) as ours, _installed(server, generous, earlier) as theirs:
        time.sleep(max(0.0, due - time.time()))
        if time.time() > due + 4 * STEP:
            raise SystemExit("Loading was too slow. Lower _SAMPLES_LOADED_PER_SECOND.")
        new, old = (_first_alert(each, server, fleet) for each in (ours, theirs))
        new, old = new | _storm(ours, server, fleet), old | _storm(theirs, server, fleet)
        rows = [[name, old[name], new[name], new[name] / old[name]] for name in new]
    title = f"{size:,} services, {fleet.calls:,} calls and {fleet.series:,} stored series"
    print_table(title, ["Measure", RELEASE, "This checkout", "Ratio"], rows)


@contextmanager
def _serving(fleet: StoredFleet) -> Iterator[tuple[Server, float]]:
    # Loading takes minutes, so the samples are dated for when it will be over.
    due = int(time.time() + 60 + fleet.series * fleet.samples / _SAMPLES_LOADED_PER_SECOND)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fleet.write(folder / "fleet.om", due)
        load(folder / "fleet.om", folder)
        (folder / "fleet.om").unlink()
        with prometheus(folder, {}) as server:
            yield server, due


@contextmanager
def _installed(
    server: Server, limits: Mapping[str, object], env: Mapping[str, str]
) -> Iterator[Installation]:
    with stand_ins() as (folder, grafana, slack):
        settings = {
            "prometheus": {"url": server.url, **limits},
            "grafana": {"url": grafana.url, "token": grafana.token},
            "slack": {"token": slack.token, "channel": slack.channel, "api_url": slack.url},
            "rediagnose_after": [],
        }
        with rootward(folder, settings, env=dict(env)) as service:
            wait_for_daily_jobs(service)
            yield Installation(service, slack)


def _first_alert(installation: Installation, server: Server, fleet: StoredFleet) -> Figures:
    service, slack = installation
    # Alertmanager's own message, for which Rootward would otherwise wait a few seconds.
    title = f"[FIRING:1] HighLatency ({fleet.services[0].name})"
    slack.say(attachments=[{"fallback": title, "title": title}])
    before, started = work_of(server), time.monotonic()
    (incident,) = service.send(_webhook(fleet.services[0].name))
    eventually(lambda: slack.reports, "the message", timeout=600)
    figures = {"Webhook to first message, s": time.monotonic() - started}
    figures |= {name: total - before[name] for name, total in work_of(server).items()}
    figures["Peak memory, MB"] = megabytes(service, peak=True)
    report = _whole_report(service, incident)
    if [suspect["service"] for suspect in report["suspects"][:1]] != [fleet.culprit]:
        raise SystemExit(f"The cause is {fleet.culprit}, but the report says: {report['summary']}")
    return figures | {"Confidence in the true cause": report["suspects"][0]["confidence"]}


def _storm(installation: Installation, server: Server, fleet: StoredFleet) -> Figures:
    service, names = installation.service, [each.name for each in fleet.services[1:]]
    chosen = [names[number * len(names) // _GROUPS] for number in range(_GROUPS)]
    before, started = answered(server), time.monotonic()
    sent = [service.send(_webhook(name, number)) for number, name in enumerate(chosen, start=1)]
    for incident in (each for incidents in sent for each in incidents):
        _whole_report(service, incident)
    return {
        f"Storm of {_GROUPS} groups, s": time.monotonic() - started,
        "Queries in the storm": answered(server) - before,
        "Peak memory after it, MB": megabytes(service, peak=True),
    }


def work_of(server: Server) -> Figures:
    """What Prometheus has done since it started."""
    metrics = server.get("/metrics").text

    def total(pattern: str) -> float:
        return sum(map(float, re.findall(rf"^{pattern} (\S+)$", metrics, re.MULTILINE)))

    return {
        "Queries": answered(server),
        "Their answers, MB": total('.*response_size_bytes_sum{handler="/api.*') / 1e6,
        "Prometheus's CPU time, s": total("process_cpu_seconds_total"),
    }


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


if __name__ == "__main__":
    main()
