"""Checks everything that the settings point at. Nothing is posted or stored."""

from collections.abc import Iterator
from importlib.util import find_spec

import rootward_exporters
from rootward import sources
from rootward.config.settings import Settings
from rootward.integration import SetupCheck
from rootward.model import InputError
from rootward.service.publishing import find_exporters
from rootward.service.store.database import open_read_only
from rootward.sources.prometheus.doctor.checks import Checkup, check_prometheus
from rootward_exporters.destinations import check_destinations


def check_installation(settings: Settings) -> Checkup:
    found = check_prometheus(settings.prometheus)
    checks = [
        *found.checks,
        *sources.Sources(settings.sections(sources.BUILT_IN)).check(found.components),
        *_store(settings),
        *_destinations(settings),
        _learning(),
    ]
    return found._replace(checks=sorted(checks, key=lambda check: check.subject == "rules"))


def _store(settings: Settings) -> Iterator[SetupCheck]:
    try:
        with open_read_only(settings) as reader:
            if reader is None:
                yield SetupCheck("database", "ok", "None yet: `rootward serve` will create it.")
                return
            pending = "" if reader.is_current else " `rootward serve` will upgrade its tables."
            yield SetupCheck("database", "ok", f"{reader.backend} can be read.{pending}")
            failures = reader.failures()
    except InputError as error:
        yield SetupCheck("database", "problem", str(error), "Check database_url and data_dir.")
        return
    for failure in failures:
        text = f"The last delivery, of incident {failure.incident_id}, failed: {failure.error}"
        if failure.retrying:
            fix = "It is being retried. If this stays, check that the receiver is up."
            yield SetupCheck(failure.exporter, "warning", text, fix)
        else:
            fix = "Correct the cause. It is tried again every few minutes, and at each start."
            yield SetupCheck(failure.exporter, "problem", text, fix)


def _destinations(settings: Settings) -> Iterator[SetupCheck]:
    try:
        find_exporters(settings)
    except InputError as error:
        fix = "Correct the section under `exporters`, or `rootward serve` will not start."
        yield SetupCheck("exporters", "problem", str(error), fix)
    sections = settings.sections(rootward_exporters.BUILT_IN)
    findings = list(check_destinations(sections, settings.exporter_context))
    yield from findings
    if settings.shadow:
        yield SetupCheck("exporters", "ok", "Shadow mode is on: diagnoses are stored, not posted.")
    elif not settings.exporters and all(each.subject == "templates" for each in findings):
        yield SetupCheck(
            "exporters",
            "warning",
            "None is set up, so diagnoses appear only on Rootward's own pages.",
            "Set slack.token and slack.channel, or grafana.url and grafana.token.",
        )


def _learning() -> SetupCheck:
    if find_spec("torch"):
        return SetupCheck("learning", "ok", "PyTorch is installed.")
    return SetupCheck(
        "learning",
        "ok",
        "PyTorch is not installed, so a call graph that labels do not give is learned with a linear"
        " model. `pip install '.[learn]'` adds a nonlinear one, trained daily.",
    )
