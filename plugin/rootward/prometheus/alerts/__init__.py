"""Private: matches a firing alert to its rule, and to the service or node that it is about."""

from rootward.prometheus.alerts._components import AlertedComponent, ComponentResolver, namespace_in
from rootward.prometheus.alerts._grafana_rules import GrafanaRules
from rootward.prometheus.alerts._labels import common_labels, without_exporter
from rootward.prometheus.alerts._rule_index import MatchedAlert, RuleIndex, read_rule_index
from rootward.prometheus.alerts._selection import resolve_alerts
from rootward.prometheus.alerts._states import AlertedState, StateIndex

__all__ = [
    "AlertedComponent",
    "AlertedState",
    "ComponentResolver",
    "GrafanaRules",
    "MatchedAlert",
    "RuleIndex",
    "StateIndex",
    "common_labels",
    "namespace_in",
    "read_rule_index",
    "resolve_alerts",
    "without_exporter",
]
