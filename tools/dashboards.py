"""Generates the JSON in grafana_dashboards/. Run it after a change: python tools/dashboards.py"""

from pathlib import Path

from grafana_foundation_sdk.builders import (
    annotationslist,
    common,
    dashboard,
    prometheus,
    timeseries,
)
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.models.common import DataSourceRef

FOLDER = Path(__file__).resolve().parent.parent / "grafana_dashboards"

_GRAFANA = DataSourceRef(type_val="grafana", uid="-- Grafana --")
_PROMETHEUS = DataSourceRef(type_val="prometheus", uid="${datasource}")
_TAG = "rootward"


def generate() -> dict[str, str]:
    """The text of each dashboard's file, by file name."""
    encoder = JSONEncoder(sort_keys=True, indent=2)
    boards = [incidents().build()]
    return {f"{board.uid}.json": encoder.encode(board) + "\n" for board in boards}


def incidents() -> dashboard.Dashboard:
    return (
        _dashboard("Incidents", uid="rootward-incidents")
        .description("Firing alerts, with the cause that Rootward found for each.")
        .with_panel(
            _graph("Firing alerts", 'count by (alertname) (ALERTS{alertstate="firing"})')
            .id(1)
            .description(
                "A marker is a cause's onset. It becomes a region when the alert resolves."
            )
            .no_value("No alerts fired")
            .decimals(0)
        )
        .with_panel(
            annotationslist.Panel()
            .id(2)
            .title("Diagnoses")
            .tags([_TAG])
            .limit(50)
            .only_from_this_dashboard(False)
            .only_in_time_range(True)
            .show_user(False)
            .show_time(True)
            .show_tags(True)
            .span(24)
            .height(14)
        )
        .with_panel(
            _graph("Open incidents", "max(rootward_incidents_firing)", legend="open")
            .id(3)
            .no_value("Prometheus does not scrape Rootward")
            .decimals(0)
            .span(12)
        )
        .with_panel(
            _graph(
                "Diagnoses in the last hour",
                "sum by (verdict) (increase(rootward_diagnoses_total[1h]))",
            )
            .id(4)
            .description("By verdict. An incident is diagnosed several times, as samples arrive.")
            .no_value("Prometheus does not scrape Rootward")
            .decimals(0)
            .span(12)
        )
    )


def _dashboard(title: str, *, uid: str) -> dashboard.Dashboard:
    """What every dashboard has: a choice of data source, and Rootward's annotations."""
    annotations = dashboard.AnnotationTarget().type("tags").tags([_TAG]).match_any(False).limit(100)
    return (
        dashboard.Dashboard(f"Rootward / {title}")
        .uid(uid)
        .tags([_TAG])
        .time("now-6h", "now")
        .refresh("30s")
        .with_variable(
            dashboard.DatasourceVariable("datasource").label("Data source").type("prometheus")
        )
        .annotation(
            dashboard.AnnotationQuery()
            .name("Root causes")
            .datasource(_GRAFANA)
            .enable(True)
            .icon_color("red")
            .target(annotations)
        )
    )


def _graph(title: str, query: str, *, legend: str = "__auto") -> timeseries.Panel:
    return (
        timeseries.Panel()
        .title(title)
        .datasource(_PROMETHEUS)
        .with_target(prometheus.Dataquery().ref_id("A").expr(query).legend_format(legend))
        .legend(common.VizLegendOptions().show_legend(True))
        .min(0)
        .fill_opacity(15)
        .span(24)
        .height(9)
    )


if __name__ == "__main__":
    for name, text in generate().items():
        (FOLDER / name).write_text(text, encoding="utf-8")
        print(f"Wrote {FOLDER / name}")
