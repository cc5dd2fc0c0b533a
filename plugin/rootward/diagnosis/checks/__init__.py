"""The checks. Each is a module with a `METHOD`, its features, and a function `check`."""

from collections.abc import Iterator
from importlib import import_module

from rootward.diagnosis.context import Context, Feature, Finding

# In the order in which their sentences are shown.
_NAMES = (
    "mechanisms",
    "slices",
    "other_metrics",
    "anomalies",
    "changes",
    "logs",
    "origin",
    "hidden",
    "reach",
    "learned",
    "alert",
)
CHECKS = {name: import_module(f"{__name__}.{name}") for name in _NAMES}
_DECLARED = (value for check in CHECKS.values() for value in vars(check).values())
FEATURES = tuple(dict.fromkeys(each for each in _DECLARED if isinstance(each, Feature)))


def run_checks(context: Context) -> Iterator[Finding]:
    for module in CHECKS.values():
        for finding in module.check(context):
            yield finding if finding.method else finding._replace(method=module.METHOD)
