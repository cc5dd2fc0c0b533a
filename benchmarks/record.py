"""Record labelled case folders from the demo shop's real processes.

    python -m benchmarks.record OUT [--cases 77] [--seed 0] [--jobs 7] [--only SCENARIO]...

Each case opens a shop and a Prometheus of its own, lets them run, breaks the shop, and saves what
the collector reads. The seed fixes the plans; the timings are the machine's own. The alert is
added at a planned time rather than fired by a rule, so that quiet and faint cases have one too.
Cases that OUT already has are kept, so a run can be resumed.
"""

import hashlib
import json
import random
import shutil
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

import click

from benchmarks._shop import Call, Spec, open_shop
from rootward.cases import write_case
from rootward.demo.errors import DemoError
from rootward.demo.monitoring import is_scraped, scraping
from rootward.demo.servers import prometheus
from rootward.demo.shop.topology import SHOP, USER, ShopFault, ShopTopology
from rootward.model import Alert
from rootward.sources.prometheus.collector import Collector
from rootward.sources.prometheus.settings import PrometheusSettings

TOPOLOGIES = {
    "shop": SHOP,
    # Deep, with retries and a ledger that two services share.
    "bank": ShopTopology(
        {
            "gateway": Spec(0.012, (Call("auth"), Call("transfers", 0.8))),
            "auth": Spec(0.018),
            "transfers": Spec(
                0.030,
                (
                    Call("limits", 0.6),
                    Call("accounts"),
                    Call("notify", background=True),
                ),
            ),
            "limits": Spec(0.021, (Call("ledger", 0.5),)),
            "accounts": Spec(0.036, (Call("ledger", retries=1),)),
            "ledger": Spec(0.024, (Call("storage"),)),
            "storage": Spec(0.048),
            "notify": Spec(0.060),
        },
        rate=12,
    ),
    # Wide, with calls made in parallel and a cache that three services share.
    "media": ShopTopology(
        {
            "web": Spec(
                0.018,
                (
                    Call("feed"),
                    Call("search", 0.5),
                    Call("profile", 0.7),
                    Call("stats", background=True),
                ),
                parallel=True,
            ),
            "feed": Spec(0.045, (Call("ranker", 0.8), Call("cache")), parallel=True),
            "search": Spec(0.036, (Call("cache", 0.5), Call("index", retries=1))),
            "profile": Spec(0.024, (Call("cache"),)),
            "ranker": Spec(0.072),
            "index": Spec(0.054),
            "cache": Spec(0.006),
            "stats": Spec(0.015),
        },
        rate=12,
    ),
    # With a cycle: pricing asks trips about recent rides.
    "rides": ShopTopology(
        {
            "api": Spec(0.015, (Call("riders", 0.6), Call("trips"))),
            "riders": Spec(0.027),
            "trips": Spec(0.024, (Call("pricing", 0.7), Call("maps", 0.6))),
            "pricing": Spec(0.039, (Call("trips", 0.2), Call("receipts", background=True))),
            "maps": Spec(0.060),
            "receipts": Spec(0.030),
        },
        rate=14,
    ),
}
# From barely worth a page to an outage, in the units of `ShopFault`.
STRENGTHS = {
    "delay": (0.08, 1.2),
    "errors": (0.2, 0.9),
    "cpu": (0.5, 0.9),
    "leak": (1.5, 6),
    "crash": (1, 1),
    "network": (0.08, 1.2),
    "surge": (4, 6.5),
}
SCENARIOS = (*STRENGTHS, "two-faults", "distraction", "unmonitored", "quiet")


@dataclass
class Plan:
    """One case. Faults come at seconds from the onset, which follows `history` quiet seconds."""

    name: str
    system: str
    seed: int
    history: float
    until_alert: float
    after_alert: float
    signal: str = "latency"
    faults: list[tuple[float, ShopFault]] = field(default_factory=list)
    unmonitored: tuple[str, ...] = ()
    truth: dict = field(default_factory=dict)


def awaited(topology):
    """The services whose trouble reaches the users."""
    found = [topology.entry]
    for name in found:
        calls = [Call(**vars(each)) for each in topology.services[name].calls]
        found += [each.callee for each in calls if not each.background and each.callee not in found]
    return found


def callers(topology, callee):
    specs = topology.services.items()
    return [name for name, spec in specs if any(call.callee == callee for call in spec.calls)]


def draw_fault(rng, kind, services):
    low, high = STRENGTHS[kind]
    return ShopFault(kind, rng.choice(services), round(low * (high / low) ** rng.random(), 3))


def plan_case(number, seed):
    rng = random.Random(f"{seed} {number}")
    turn, position = divmod(number, len(SCENARIOS))
    scenario = SCENARIOS[position]
    systems = [
        name
        for name, topology in TOPOLOGIES.items()
        if scenario != "distraction" or len(awaited(topology)) < len(topology.services)
    ]
    plan = Plan(
        name=f"{number:03}-{scenario}",
        system=systems[(turn + position) % len(systems)],
        seed=rng.getrandbits(32),
        history=30 * 4 ** rng.random(),
        until_alert=rng.uniform(5, 22),
        after_alert=rng.uniform(1, 8),
    )
    topology = TOPOLOGIES[plan.system]
    if scenario == "quiet":
        plan.signal = rng.choice(["latency", "errors"])
        plan.truth = {"kind": "quiet", "service": None, "fault": None}
        return plan
    cause = draw_cause(rng, scenario, topology)
    plan.faults.append((0, cause))
    plan.signal = "errors" if cause.kind in ("errors", "crash") else "latency"
    plan.truth = {"kind": "fault", **describe(cause)}
    if scenario == "two-faults":
        kind = rng.choice(["errors"] if plan.signal == "errors" else ["delay", "cpu"])
        second = draw_fault(rng, kind, [s for s in awaited(topology)[1:] if s != cause.service])
        plan.faults.append((rng.uniform(0, 3), second))
        plan.truth |= {"also": second.service, "also_fault": second.kind}
    elif scenario == "distraction":
        kind = rng.choice(["delay", "errors", "cpu", "leak"])
        aside = [name for name in topology.services if name not in awaited(topology)]
        loud = ShopFault(kind, rng.choice(aside), STRENGTHS[kind][1])
        plan.faults.append((rng.uniform(-12, 3), loud))
        plan.truth["distraction"] = describe(loud)
    elif scenario == "unmonitored":
        plan.unmonitored = (cause.service,)
        plan.truth |= {
            "kind": "faint",
            "service": None,
            "nearest": callers(topology, cause.service),
        }
    return plan


def draw_cause(rng, scenario, topology):
    services = awaited(topology)
    if scenario == "surge":
        return draw_fault(rng, scenario, [topology.entry])
    if scenario == "network":  # the users' own link is not a call between services
        return draw_fault(rng, scenario, services[1:])
    if scenario in STRENGTHS:
        return draw_fault(rng, scenario, services)
    if scenario == "unmonitored":
        services = [name for name in services if not topology.services[name].calls]
    below_the_entry = [name for name in services if name != topology.entry]
    return draw_fault(rng, rng.choice(["delay", "errors", "cpu"]), below_the_entry)


def describe(fault):
    return {"service": fault.service, "fault": fault.kind, "strength": fault.strength}


def record(plan, folder, stopping):
    def wait_until(moment):
        if stopping.wait(max(0, moment - time.time())):
            raise DemoError("interrupted")

    topology = TOPOLOGIES[plan.system]
    with (
        tempfile.TemporaryDirectory(prefix="rootward-record-") as scratch,
        open_shop(topology, Path(scratch), seed=plan.seed, unmonitored=plan.unmonitored) as shop,
        prometheus(Path(scratch), scraping(monitored(shop, plan))) as server,
    ):
        deadline = time.time() + 60
        while not is_scraped(server):
            if time.time() > deadline:
                raise server.failure("did not scrape the shop")
            wait_until(time.time() + 0.3)
        onset = time.time() + plan.history
        for offset, fault in sorted(plan.faults, key=lambda timed: timed[0]):
            wait_until(onset + offset)
            shop.inject(replace(fault, service=USER) if fault.kind == "surge" else fault)
        wait_until(onset + plan.until_alert + plan.after_alert)
        alert = make_alert(topology.entry, plan.signal, onset + plan.until_alert)
        snapshot = Collector(PrometheusSettings(url=server.url)).collect([alert], time.time())
    if not snapshot.series:
        raise DemoError(" ".join(gap.text for gap in snapshot.gaps))
    began = iso(onset) if plan.faults else None
    shutil.rmtree(folder, ignore_errors=True)  # What an interrupted run left.
    write_case(folder, snapshot, [alert])
    # Last, since it marks the case as whole.
    (folder / "truth.json").write_text(json.dumps(plan.truth | {"began": began}) + "\n")


def monitored(shop, plan):
    servers = {name: each for name, each in shop.servers.items() if name not in plan.unmonitored}
    return replace(shop, servers=servers)


def make_alert(service, signal, fired_at):
    name = {"latency": "HighLatency", "errors": "HighErrorRatio"}[signal]
    labels = {"alertname": name, "service": service, "signal": signal, "severity": "page"}
    fingerprint = hashlib.sha256(json.dumps(labels).encode()).hexdigest()[:16]
    return Alert(fingerprint=fingerprint, status="firing", labels=labels, starts_at=iso(fired_at))


def iso(moment):
    return f"{datetime.fromtimestamp(moment, UTC):%FT%TZ}"


@click.command(help=__doc__.split("\n\n", 2)[2])
@click.argument("out", type=click.Path(file_okay=False, path_type=Path))
@click.option("--cases", default=77, type=click.IntRange(1), show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--jobs", default=7, type=click.IntRange(1), show_default=True, help="Shops at once.")
@click.option("--only", multiple=True, type=click.Choice(SCENARIOS), help="Skip other scenarios.")
def main(out, cases, seed, jobs, only):
    plans = {}
    for number in range(cases):
        plan = plan_case(number, seed)
        folder = out / plan.system / plan.name
        wanted = not only or SCENARIOS[number % len(SCENARIOS)] in only
        if wanted and not (folder / "truth.json").exists():
            plans[folder] = plan
    failures = 0
    stopping = threading.Event()
    with ThreadPoolExecutor(jobs) as pool:
        try:
            runs = {pool.submit(record, plans[f], f, stopping): f for f in plans}
            for done, run in enumerate(as_completed(runs), 1):
                error = run.exception()
                failures += error is not None
                click.echo(f"{done}/{len(runs)} {runs[run]}{f' FAILED: {error}' if error else ''}")
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)
    if failures:
        raise click.ClickException(f"{failures} cases failed. Run again to record them.")


if __name__ == "__main__":
    main()
