"""Private: writes annotations and dashboards to Grafana."""

from rootward_exporters.grafana._api import Annotation, GrafanaApi
from rootward_exporters.grafana._check import check_grafana
from rootward_exporters.grafana._dashboards import push_dashboards
from rootward_exporters.grafana._exporter import GrafanaExporter

__all__ = ["Annotation", "GrafanaApi", "GrafanaExporter", "check_grafana", "push_dashboards"]
