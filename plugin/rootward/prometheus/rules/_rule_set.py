"""The rules of a server or a file, and how the rules API lists them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rootward.model import InputError
from rootward.prometheus.rules._recordings import Recording


class AlertingRule(NamedTuple):
    """A rule's `alert`, its `expr`, its `for` in seconds, and its `labels`."""

    name: str
    expression: str
    pending: float = 0.0
    labels: Mapping[str, str] = {}


@dataclass
class Rules:
    alerts: list[AlertingRule] = field(default_factory=list)
    recordings: list[Recording] = field(default_factory=list)


def served_rules(groups: Sequence[Mapping[str, Any]]) -> Rules:
    """The rules in an answer of the rules API. Raises `InputError`."""
    rules = Rules()
    try:
        for rule in (rule for group in groups for rule in group.get("rules") or ()):
            name, expression = str(rule["name"]), str(rule["query"])
            labels = {str(key): str(value) for key, value in (rule.get("labels") or {}).items()}
            if rule.get("type") == "recording":
                rules.recordings.append(Recording(name, expression, labels))
            else:
                pending = float(rule.get("duration") or 0)
                rules.alerts.append(AlertingRule(name, expression, pending, labels))
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("The server's list of rules is not in Prometheus's form.") from None
    return rules
