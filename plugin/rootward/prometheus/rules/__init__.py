"""Private: finds the series that an alerting rule tests. Nothing here touches the network."""

from rootward.prometheus.rules._analysis import RuleAnalysis, RuleSeries, analyse_rule
from rootward.prometheus.rules._generator_url import expression_in
from rootward.prometheus.rules._grafana import grafana_expression
from rootward.prometheus.rules._recordings import Recording, Recordings
from rootward.prometheus.rules._signals import signal_in_name

__all__ = [
    "Recording",
    "Recordings",
    "RuleAnalysis",
    "RuleSeries",
    "analyse_rule",
    "expression_in",
    "grafana_expression",
    "signal_in_name",
]
