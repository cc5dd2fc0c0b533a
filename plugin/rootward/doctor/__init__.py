"""Private: what `rootward doctor` checks. Findings are values, and the command prints them."""

from rootward.doctor._rule_files import read_rule_file, rule_files_in
from rootward.doctor._rules import RuleCheck, check_rules
from rootward.prometheus.rules import Rules
from rootward_exporters import SetupCheck

__all__ = ["RuleCheck", "Rules", "SetupCheck", "check_rules", "read_rule_file", "rule_files_in"]
