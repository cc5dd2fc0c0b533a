"""Checks the connection to Prometheus, its coverage, its scopes and its alerting rules."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rootward.integration import SetupCheck
from rootward.model import InputError, Service
from rootward.model.wording import scope_text
from rootward.sources.prometheus.client.session import QueryError
from rootward.sources.prometheus.collector import Collector, Overview
from rootward.sources.prometheus.doctor.account import (
    CoverageAccount,
    account_of,
    counted,
    first_names,
)
from rootward.sources.prometheus.doctor.chart import check_chart
from rootward.sources.prometheus.doctor.coverage import CoverageCollector
from rootward.sources.prometheus.doctor.rules import RuleCheck, check_rules
from rootward.sources.prometheus.rules.recordings import served_rules
from rootward.sources.prometheus.settings import PrometheusSettings

# A time with no samples, at which the server validates a query at no cost.
_BEFORE_ALL_DATA = 1e9


class Checkup(NamedTuple):
    """What `doctor` found. There is no `account` if Prometheus could not be read."""

    checks: Sequence[SetupCheck]
    rules: Sequence[RuleCheck] = ()
    account: CoverageAccount | None = None
    components: Sequence[Service] = ()


def check_prometheus(settings: PrometheusSettings) -> Checkup:
    now = time.time()
    try:
        collector = CoverageCollector(settings)
        overview, coverage = collector.overview(now), collector.coverage(now)
    except InputError as error:
        fix = "Correct the file, or take it out of prometheus.presets."
        return Checkup([SetupCheck("presets", "problem", str(error), fix)])
    except QueryError as error:
        section = "grafana" if settings.is_through_grafana else "prometheus"
        fix = f"Check the `{section}` settings, and that this machine can reach the server."
        return Checkup([SetupCheck("prometheus", "problem", str(error), fix)])
    account = account_of(coverage, overview)
    of_rules, rules = _check_served_rules(collector, overview)
    checks = [*_check_overview(overview), *account.checks, *check_scopes(collector, now), *of_rules]
    checks += check_chart(overview)
    return Checkup(checks, rules, account, [*overview.services, *overview.components])


def _check_overview(overview: Overview) -> Iterator[SetupCheck]:
    sampling = f", with a sample every {overview.interval:g} s" if overview.interval else ""
    way = (
        f' through Grafana\'s data source "{overview.data_source}"' if overview.data_source else ""
    )
    yield SetupCheck("prometheus", "ok", f"Connected{way}{sampling}.")
    for gap in overview.gaps:
        yield SetupCheck(
            "topology", "warning", gap.text, "Diagnoses will list this gap until it is closed."
        )


def check_scopes(collector: Collector, now: float) -> Iterator[SetupCheck]:
    try:
        scopes = collector.scopes(now)
    except QueryError as error:
        text = f"Could not read which clusters or environments there are. {error}"
        fix = "Until then no diagnosis is sure. Raise prometheus.timeout, or see scope_labels."
        yield SetupCheck("topology", "warning", text, fix)
        return
    if names := [f"[{scope_text(scope)}]" for scope in scopes]:
        yield SetupCheck(
            "topology", "ok", f"Each alert is kept to its scope: {first_names(names)}."
        )


def _check_served_rules(
    collector: Collector, overview: Overview
) -> tuple[list[SetupCheck], list[RuleCheck]]:
    elsewhere = "Where another server evaluates them, check them with `doctor --rules FILE...`."
    try:
        checks = check_rules(served_rules(collector.rule_groups()), known=collector.known_metrics())
        checks = [_verified(collector, check) for check in checks]
    except (QueryError, InputError) as error:
        return [SetupCheck("rules", "unchecked", str(error), elsewhere)], []
    if not checks:
        return [
            SetupCheck("rules", "unchecked", "This server has no alerting rules.", elsewhere)
        ], []
    return list(_summarise(checks, overview.metrics)), checks


def _verified(collector: Collector, check: RuleCheck) -> RuleCheck:
    try:
        for rule_series in check.series:
            collector.instant(rule_series.query, _BEFORE_ALL_DATA)
    except QueryError as error:
        if not error.rejected:
            raise
        fix = "Record the series with a recording rule, and alert on that."
        return RuleCheck(check.alert, (), f"Its series cannot be read. {error} {fix}")
    return check


def _summarise(checks: Sequence[RuleCheck], metrics: frozenset[str]) -> Iterator[SetupCheck]:
    good = sum(check.problem is None for check in checks)
    text = f"Rootward can examine the series behind {good:,} of {counted(len(checks), 'rule')}."
    if good == len(checks):
        yield SetupCheck("rules", "ok", text)
    else:
        yield SetupCheck(
            "rules", "warning", text, "Each of the others is listed below with its fix."
        )
    lacking = sorted({check.alert for check in checks if _lacks_metrics(check, metrics)})
    if lacking:
        yield SetupCheck(
            "rules",
            "warning",
            f"Prometheus has none of the metrics of {first_names(lacking)}.",
            "Some metrics appear only with trouble. For the others, check the name and the scrape.",
        )


def _lacks_metrics(check: RuleCheck, metrics: frozenset[str]) -> bool:
    read = {metric for rule_series in check.series for metric in rule_series.metrics}
    # Azure lists names in lower case.
    return bool(read and metrics) and metrics.isdisjoint([*read, *map(str.lower, read)])
