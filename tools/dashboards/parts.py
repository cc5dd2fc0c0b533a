"""What the dashboards are built from.

Replicas all report what is in the store, so queries take the `max` of that. They each count their
own work, so queries take the `sum` of counters.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from grafana_foundation_sdk.builders import common, dashboard, prometheus, timeseries
from grafana_foundation_sdk.builders import stat as stats
from grafana_foundation_sdk.builders import table as tables
from grafana_foundation_sdk.models.common import DataSourceRef
from grafana_foundation_sdk.models.dashboard import (
    DataTransformerConfig,
    DynamicConfigValue,
    Threshold,
)

TAG = "rootward"
PROMETHEUS = DataSourceRef(type_val="prometheus", uid="${datasource}")
NOT_SCRAPED = "Prometheus does not scrape Rootward"
NO_INCIDENTS = "No incident yet, or the scrape lacks Rootward's token"

_GRAFANA = DataSourceRef(type_val="grafana", uid="-- Grafana --")


def board(title: str, uid: str, description: str, panels: Sequence[Any]) -> dashboard.Dashboard:
    """A dashboard with a choice of data source, Rootward's annotations, and links to the others."""
    marks = dashboard.AnnotationTarget().type("tags").tags([TAG]).match_any(False).limit(100)
    built = (
        dashboard.Dashboard(f"Rootward / {title}")
        .uid(uid)
        .description(description)
        .tags([TAG])
        .time("now-6h", "now")
        .refresh("30s")
        .link(
            dashboard.DashboardLink("Rootward")
            .type("dashboards")
            .tags([TAG])
            .placement(None)  # The default hides the links in a menu.
            .include_vars(True)
            .keep_time(True)
        )
        .with_variable(
            dashboard.DatasourceVariable("datasource").label("Data source").type("prometheus")
        )
        .annotation(
            dashboard.AnnotationQuery()
            .name("Root causes")
            .datasource(_GRAFANA)
            .enable(True)
            .icon_color("red")
            .target(marks)
        )
    )
    for number, panel in enumerate(panels, start=1):
        built.with_panel(panel.id(number))
    return built


def rows(query: str, name: str = "A") -> prometheus.Dataquery:
    """A row for each series, as it stands at the end of the time range."""
    return prometheus.Dataquery().ref_id(name).expr(query).instant().format("table")


def graph(title: str, query: str, legend: str) -> timeseries.Panel:
    return (
        timeseries.Panel()
        .title(title)
        .datasource(PROMETHEUS)
        .with_target(prometheus.Dataquery().ref_id("A").expr(query).range().legend_format(legend))
        .legend(common.VizLegendOptions().show_legend(True))
        .no_value(NOT_SCRAPED)
        .min(0)
        .fill_opacity(15)
        .span(12)
        .height(8)
    )


def stat(title: str, query: str, *, red_from: float | None = None) -> stats.Panel:
    steps = [Threshold(None, "text")] + ([Threshold(red_from, "red")] if red_from else [])
    return (
        stats.Panel()
        .title(title)
        .datasource(PROMETHEUS)
        .with_target(prometheus.Dataquery().ref_id("A").expr(query).instant())
        .reduce_options(common.ReduceDataOptions().calcs(["lastNotNull"]))
        .thresholds(dashboard.ThresholdsConfig().mode("absolute").steps(steps))
        .graph_mode("none")
        .no_value(NOT_SCRAPED)
        .decimals(0)
        .span(6)
        .height(4)
    )


def table(
    title: str,
    query: str,
    columns: Mapping[str, str],
    *,
    first: str = "",
    hidden: Sequence[str] = (),
) -> tables.Panel:
    """`columns` has a heading for each label, and for `Value`. The highest `first` is on top."""
    order = {name: place for place, name in enumerate(columns)}
    arrangement = {
        "excludeByName": {"Time": True} | ({} if "Value" in columns else {"Value": True}),
        "indexByName": order,
        "renameByName": dict(columns),
    }
    panel = (
        tables.Panel()
        .title(title)
        .datasource(PROMETHEUS)
        .with_target(rows(query))
        .with_transformation(DataTransformerConfig("organize", options=arrangement))
        .show_header(True)
        .span(24)
        .height(10)
    )
    if first:
        panel.sort_by([common.TableSortByFieldState().display_name(columns[first]).desc(True)])
    for name in hidden:
        # Newer releases have the option in another place.
        hide = {"custom.hidden": True, "custom.hideFrom.viz": True}
        panel.override_by_name(name, properties(hide))
    return panel


def properties(values: Mapping[str, object]) -> list[DynamicConfigValue]:
    return [DynamicConfigValue(name, value) for name, value in values.items()]
