"""Checks everything that the settings point at. Nothing is posted or stored."""

import time
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from rootward.config.settings import Settings
from rootward.integration import SetupCheck
from rootward.model import InputError
from rootward.service.publishing import exporter_context, find_exporters
from rootward.service.store.database import open_read_only
from rootward.sources.grafana.doctor import check_grafana_rules
from rootward.sources.loki.doctor import check_loki
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.doctor.account import CoverageAccount, account_of
from rootward.sources.prometheus.doctor.checks import (
    check_overview,
    check_scopes,
    check_served_rules,
)
from rootward.sources.prometheus.doctor.coverage import CoverageCollector
from rootward.sources.prometheus.doctor.rules import RuleCheck
from rootward_exporters.checks import check_exporters


class Installation(NamedTuple):
    """What was found. There is no `account` if Prometheus could not be read."""

    checks: Sequence[SetupCheck]
    rules: Sequence[RuleCheck] = ()
    account: CoverageAccount | None = None


def check_installation(settings: Settings) -> Installation:
    found = _prometheus(settings)
    checks = [*found.checks, *_store(settings), *_exporters(settings), _learning()]
    return found._replace(checks=sorted(checks, key=lambda check: check.subject == "rules"))


def _prometheus(settings: Settings) -> Installation:
    now = time.time()
    try:
        collector = CoverageCollector(settings.prometheus)
        overview, coverage = collector.overview(now), collector.coverage(now)
    except InputError as error:
        fix = "Correct the file, or take it out of prometheus.presets."
        return Installation([SetupCheck("presets", "problem", str(error), fix)])
    except QueryError as error:
        section = "grafana" if settings.prometheus.is_through_grafana else "prometheus"
        fix = f"Check the `{section}` settings, and that this machine can reach the server."
        return Installation([SetupCheck("prometheus", "problem", str(error), fix)])
    account = account_of(coverage, overview)
    of_rules, rules = check_served_rules(collector, overview)
    checks = [
        *check_overview(overview),
        *account.checks,
        *check_scopes(collector, now),
        *check_loki(settings, [*overview.services, *overview.components]),
        *of_rules,
    ]
    return Installation(checks, rules, account)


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


def _exporters(settings: Settings) -> Iterator[SetupCheck]:
    try:
        find_exporters(settings)
    except InputError as error:
        fix = "Correct the section under `exporters`, or `rootward serve` will not start."
        yield SetupCheck("exporters", "problem", str(error), fix)
    findings = list(check_exporters(settings.exporter_section, exporter_context(settings)))
    yield from findings
    yield from check_grafana_rules(settings.grafana)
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
        " model. `pip install 'rootward[learn]'` adds a nonlinear one, trained daily.",
    )
