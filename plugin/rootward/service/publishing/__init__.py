"""Private: loads the exporters, and delivers incidents to them with retries."""

from rootward.service.publishing._exporters import exporter_context, find_exporters, load_exporters
from rootward.service.publishing._publisher import Publisher

__all__ = ["Publisher", "exporter_context", "find_exporters", "load_exporters"]
