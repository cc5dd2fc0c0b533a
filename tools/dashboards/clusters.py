from grafana_foundation_sdk.builders.dashboard import Dashboard

from tools.dashboards import parts

_SIZES = "max by (kpi_cluster) (rootward_kpi_cluster_size)"
_NONE = "No cluster yet, or the scrape lacks Rootward's token"


def dashboard() -> Dashboard:
    return parts.board(
        "KPI clusters",
        "rootward-clusters",
        "The largest groups of KPIs that normally move alike.",
        [
            parts.stat("Clusters shown", f"count({_SIZES})").no_value(_NONE).span(8),
            parts.stat("KPIs in them", f"sum({_SIZES})").no_value(_NONE).span(8),
            parts.stat("Last clustered", "1000 * max(rootward_kpi_clusters_timestamp_seconds)")
            .unit("dateTimeFromNow")
            .no_value(_NONE)
            .span(8),
            parts.graph("KPIs in each cluster", _SIZES, "{{kpi_cluster}}")
            .description("A tag stays with its shape, so a step means that KPIs changed habits.")
            .no_value(_NONE)
            .decimals(0)
            .span(16),
            parts.table(
                "Causes in each cluster",
                "max by (kpi_cluster) (rootward_kpi_cluster_incidents)",
                {"kpi_cluster": "Cluster", "Value": "Incidents in 7 days"},
                first="Value",
            )
            .span(8)
            .height(8),
            parts.table(
                "Members",
                "max by (kpi_cluster, kpi) (rootward_kpi_cluster_member)",
                {"kpi_cluster": "Cluster", "kpi": "KPI"},
                first="kpi_cluster",
            )
            .description("Up to ten of each cluster.")
            .filterable(True)
            .height(16),
        ],
    ).time("now-7d", "now")
