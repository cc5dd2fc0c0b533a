"""The destinations, to which reports are sent.

Each of those in `BUILT_IN` is a folder with two modules:

- `settings.py` has `SECTION`, the class of the settings under the folder's name.
- `exporter.py` has `build(settings, context)`, which returns an `Exporter` or None, and
  `check(settings)` for `doctor`. With `TEMPLATES`, its words can be overridden and previewed.
"""

from rootward.integration import ExporterContext

__all__ = ["BUILT_IN", "ExporterContext"]

BUILT_IN = ("slack", "grafana", "webhook", "notify", "pagerduty")
