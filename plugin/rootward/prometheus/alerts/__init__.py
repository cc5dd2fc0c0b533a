"""Private: matches a firing alert to its rule, and to the service or node that it is about."""

from rootward.prometheus.alerts._components import AlertedComponent, ComponentResolver, namespace_in
from rootward.prometheus.alerts._rule_index import MatchedAlert, RuleIndex, read_rule_index

__all__ = [
    "AlertedComponent",
    "ComponentResolver",
    "MatchedAlert",
    "RuleIndex",
    "namespace_in",
    "read_rule_index",
]
