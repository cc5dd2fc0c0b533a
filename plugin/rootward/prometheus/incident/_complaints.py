"""Finds the rule behind each alert."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rootward.model import Alert, Symptom
from rootward.prometheus.api import QueryError, Reader
from rootward.prometheus.rules import (
    Derivation,
    Recording,
    Recordings,
    derive,
    expression_in,
    signal_in_name,
)


class _Rule(NamedTuple):
    expression: str
    pending: float
    labels: Mapping[str, str]


class Complaint(NamedTuple):
    """An alert with what its rule says. `labels` leaves out those that the rule added."""

    alert: Alert
    expression: str
    derivation: Derivation
    lookback: float | None
    labels: Mapping[str, str]

    @property
    def symptom(self) -> Symptom:
        """As far as it is known without a look at any series."""
        watch = next(iter(self.derivation.watches), None)
        named = signal_in_name(self.alert.name)
        signal = self.alert.labels.get("signal") or (watch.signal if watch else named)
        return Symptom(self.alert.starts_at.timestamp(), signal=signal, lookback=self.lookback)


class Rulebook:
    def __init__(self, groups: Sequence[Mapping[str, Any]] = ()) -> None:
        self._alerting: dict[str, list[_Rule]] = defaultdict(list)
        recordings = []
        for rule in (rule for group in groups for rule in group.get("rules") or ()):
            name, expression = str(rule["name"]), str(rule["query"])
            labels = {str(key): str(value) for key, value in (rule.get("labels") or {}).items()}
            if rule.get("type") == "recording":
                recordings.append(Recording(name, expression, labels))
            else:
                pending = float(rule.get("duration") or 0)
                self._alerting[name].append(_Rule(expression, pending, labels))
        self._recordings = Recordings(recordings)
        self._derived: dict[tuple[str, str], Derivation] = {}

    def complaint(self, alert: Alert) -> Complaint:
        linked = expression_in(alert.generator_url)
        # Rules may share a name, and then differ in their expressions or labels.
        rule = max(
            self._alerting.get(alert.name, ()),
            key=lambda rule: (
                rule.expression == linked,
                len(rule.labels.items() & alert.labels.items()),
            ),
            default=None,
        )
        expression = linked or (rule.expression if rule else "")
        derivation = self._derive(expression, alert.name) if expression else Derivation()
        given = rule.labels.items() if rule else ()
        # A label that the rule only copies from the series still tells which series it was.
        added = {name for name, value in given if f"$labels.{name}" not in value.split()}
        return Complaint(
            alert,
            expression,
            derivation,
            lookback=rule.pending + derivation.longest_range if rule else None,
            labels={name: value for name, value in alert.labels.items() if name not in added},
        )

    def _derive(self, expression: str, name: str) -> Derivation:
        if (expression, name) not in self._derived:
            self._derived[expression, name] = derive(expression, self._recordings, name)
        return self._derived[expression, name]


def read_rulebook(reader: Reader) -> Rulebook:
    """Many servers keep their rules elsewhere, and a diagnosis can do without them."""

    def work_out() -> Rulebook:
        try:
            return Rulebook(reader.wait(reader.rule_groups(), share=0.15))
        except (QueryError, ValueError, LookupError, TypeError, AttributeError):
            return Rulebook()

    return reader.once("rulebook", work_out, size=lambda _: 0)
