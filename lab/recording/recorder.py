"""Runs a schedule of faults on a stack, and saves the recording."""

import re
import socket
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import urllib3

from lab.errors import LabError
from lab.faults.catalog import FAULTS
from lab.monitoring.config import Route
from lab.monitoring.rules import PAGING, rule_groups, strict_group
from lab.recording.archive import write_recording
from lab.recording.inbox import inbox
from lab.recording.schedule import Step
from lab.stack import Stack, running_stack
from lab.truth import Injection, Truth
from lab.wiring import Wiring

# Long enough for the last fault's late alerts to arrive.
_AFTERMATH = 10.0


def record(
    folder: Path, wiring: Wiring, steps: Sequence[Step], seed: int, report: Callable[[str], None]
) -> None:
    """Record `steps` into a new or empty `folder`. `report` gets the progress."""
    _prepare(folder)
    with (
        inbox() as (url, webhooks),
        running_stack(wiring, [Route(url, PAGING)], seed=seed) as stack,
    ):
        start = time.time()
        report(f"Recording for {steps[-1].end + _AFTERMATH:.0f} s in {stack.prometheus.url}.")
        injections = inject_all(stack, steps, start, report)
        time.sleep(_AFTERMATH)
        truth = Truth(
            wiring=wiring.name, seed=seed, start=start, end=time.time(), injections=(*injections,)
        )
        # A replay looks an alert's rule up, so the rule of the false alarm is kept too.
        rules = [*rule_groups(wiring), strict_group(wiring)]
        write_recording(folder, _snapshot(stack), rules, list(webhooks), truth)
        for label in _local_labels(stack):
            report(f"Warning: the label {label} holds this machine's name or one of its paths.")


def _prepare(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(folder.iterdir()):
            raise LabError(f"{folder} is not empty. Record into a new folder.")
    except OSError as error:
        raise LabError(f"Cannot record into {folder}: {error.strerror}.") from error


def inject_all(
    stack: Stack, steps: Sequence[Step], start: float, report: Callable[[str], None]
) -> list[Injection]:
    """Inject and repair each fault at its time, counted from `start`."""
    injections = []
    for step in steps:
        _sleep_until(start + step.start)
        report(f"{time.time() - start:5.0f} s  {step.fault} on {step.target}")
        injections.append(_inject(stack, step))
    return injections


def _inject(stack: Stack, step: Step) -> Injection:
    fault, start = FAULTS[step.fault], time.time()
    with fault.inject(stack, step.target):
        _sleep_until(start + step.end - step.start)
    culprits = fault.culprits(stack, step.target)
    return Injection(
        fault=step.fault, target=step.target, start=start, end=time.time(), culprits=culprits
    )


def _sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.time()))


def _snapshot(stack: Stack) -> Path:
    """Have Prometheus write its samples as blocks, which are far smaller than its log."""
    url = f"{stack.prometheus.url}/api/v1/admin/tsdb/snapshot"
    name: str = urllib3.request("POST", url, timeout=120).json()["data"]["name"]
    return stack.prometheus_folder / "data" / "snapshots" / name


def _local_labels(stack: Stack) -> list[str]:
    """The labels, as `name=value`, that would tell on which machine the recording was made."""
    host, temporary = re.escape(socket.gethostname()), re.escape(tempfile.gettempdir())
    pattern = re.compile(rf"\b{host}\b|{temporary}/")
    series = stack.prometheus.get("/api/v1/series", **{"match[]": '{job!=""}'}, timeout=120)
    labels = {pair for each in series.json()["data"] for pair in each.items()}
    return sorted(f"{name}={value}" for name, value in labels if pattern.search(value))
