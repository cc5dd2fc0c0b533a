"""Checks which series Rootward will fetch for each alerting rule."""

from typing import NamedTuple

from rootward.prometheus.rules import KnownMetrics, Recordings, Rules, RuleSeries, analyse_rule


class RuleCheck(NamedTuple):
    """The `series` that a rule tests, or a `problem`, which names the cause and the fix."""

    alert: str
    series: tuple[RuleSeries, ...]
    problem: str | None


def check_rules(*sources: Rules, known: KnownMetrics | None = None) -> list[RuleCheck]:
    """A rule may use the recording rules of any of the sources."""
    recordings = Recordings(rule for source in sources for rule in source.recordings)
    checks = []
    for name, expression, *_ in (rule for source in sources for rule in source.alerts):
        analysis = analyse_rule(expression, recordings, name, known)
        checks.append(RuleCheck(name, analysis.series, analysis.problem))
    return checks
