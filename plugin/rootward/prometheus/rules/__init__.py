"""Private: finds the series that an alerting rule tests. Nothing here touches the network."""

from rootward.prometheus.rules._analysis import RuleAnalysis, RuleSeries, analyse_rule
from rootward.prometheus.rules._generator_url import expression_in
from rootward.prometheus.rules._grafana import grafana_expression
from rootward.prometheus.rules._known_metrics import KnownMetrics
from rootward.prometheus.rules._recordings import Recording, Recordings
from rootward.prometheus.rules._rule_set import AlertingRule, Rules, served_rules
from rootward.prometheus.rules._signals import signal_in_name

__all__ = [
    "AlertingRule",
    "KnownMetrics",
    "Recording",
    "Recordings",
    "RuleAnalysis",
    "RuleSeries",
    "Rules",
    "analyse_rule",
    "expression_in",
    "grafana_expression",
    "served_rules",
    "signal_in_name",
]
