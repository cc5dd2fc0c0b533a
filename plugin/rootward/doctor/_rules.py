"""Checks which series Rootward will fetch for each alerting rule."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rootward.prometheus.rules import Recording, Recordings, RuleSeries, analyse_rule


class AlertRule(NamedTuple):
    name: str
    expression: str


@dataclass
class Rules:
    alerts: list[AlertRule] = field(default_factory=list)
    recordings: list[Recording] = field(default_factory=list)


class RuleCheck(NamedTuple):
    """The `series` that a rule tests, or a `problem`, which names the cause and the fix."""

    alert: str
    series: tuple[RuleSeries, ...]
    problem: str | None


def check_rules(*sources: Rules) -> list[RuleCheck]:
    """A rule may use the recording rules of any of the sources."""
    recordings = Recordings(rule for source in sources for rule in source.recordings)
    checks = []
    for name, expression in (rule for source in sources for rule in source.alerts):
        analysis = analyse_rule(expression, recordings, name)
        checks.append(RuleCheck(name, analysis.series, analysis.problem))
    return checks
