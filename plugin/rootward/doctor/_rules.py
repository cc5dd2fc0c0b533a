"""What Rootward will examine for each alerting rule."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rootward.prometheus.rules import Recording, Recordings, Watch, derive


class AlertRule(NamedTuple):
    name: str
    expression: str


@dataclass
class Rules:
    alerts: list[AlertRule] = field(default_factory=list)
    recordings: list[Recording] = field(default_factory=list)


class RuleCheck(NamedTuple):
    """A rule has `watches`, or a `problem`, which names the cause and the fix."""

    alert: str
    watches: tuple[Watch, ...]
    problem: str | None


def check_rules(*sources: Rules) -> list[RuleCheck]:
    """A rule may use the recording rules of any of the sources."""
    recordings = Recordings(rule for source in sources for rule in source.recordings)
    checks = []
    for name, expression in (rule for source in sources for rule in source.alerts):
        derivation = derive(expression, recordings, name)
        checks.append(RuleCheck(name, derivation.watches, derivation.problem))
    return checks
