from grafana_foundation_sdk.builders import annotationslist, table
from grafana_foundation_sdk.builders.dashboard import Dashboard

from tools.dashboards import parts

OPENED = "rootward_incident_opened_timestamp_seconds"
FAULT_COLUMNS = {"component": "Component", "mechanism": "Mechanism", "kpi_cluster": "KPI cluster"}
_FEEDBACK = "rootward_feedback_incidents"
_JUDGED = f"sum(max by (outcome) ({_FEEDBACK}))"


def dashboard() -> Dashboard:
    return parts.board(
        "Incidents",
        "rootward-incidents",
        "Firing alerts, with the cause that Rootward found for each.",
        [
            parts.stat("Open incidents", "max(rootward_incidents_firing)", red_from=1).span(8),
            parts.stat("Right first time", f'max({_FEEDBACK}{{outcome="right"}}) / ({_JUDGED} > 0)')
            .description("Of the incidents for which a responder has said what the cause was.")
            .unit("percentunit")
            .no_value("No feedback yet")
            .span(8),
            parts.stat("Incidents with feedback", _JUDGED).no_value(parts.NO_INCIDENTS).span(8),
            _newest(),
            parts.graph(
                "Firing alerts",
                'count by (alertname) (ALERTS{alertstate="firing"})',
                "{{alertname}}",
            )
            .description("A marker is a cause's onset. It becomes a region when the alert ends.")
            .no_value("No alerts fired")
            .decimals(0)
            .span(16),
            parts.table(
                "Frequent causes",
                "max by (cause) (rootward_incident_causes)",
                {"cause": "Cause", "Value": "Incidents in 7 days"},
                first="Value",
            )
            .span(8)
            .height(8),
            annotationslist.Panel()
            .title("Diagnoses in the time range")
            .tags([parts.TAG])
            .limit(50)
            .only_from_this_dashboard(False)
            .only_in_time_range(True)
            .show_user(False)
            .show_time(True)
            .show_tags(True)
            .span(24)
            .height(14),
        ],
    )


def _newest() -> table.Panel:
    columns = {
        "Value": "Opened",
        "status": "Status",
        "alert": "Alert",
        "cause": "Cause",
        **FAULT_COLUMNS,
        "summary": "Diagnosis",
        "incident": "Graph",
    }
    labels = ", ".join([*columns, "url"][1:])
    page = {"title": "Open the report", "url": "${__data.fields.url:raw}", "targetBlank": True}
    graph = {
        "title": "Show the service graph",
        "url": "/d/rootward-graph?var-incident=${__value.raw}"
        "&${datasource:queryparam}&${__url_time_range}",
    }
    narrow = {"Opened": 140, "Status": 90, "Alert": 180, "Cause": 180, "Graph": 140}
    narrow |= dict.fromkeys(FAULT_COLUMNS.values(), 110)
    panel = (
        parts.table(
            "Newest incidents",
            f"1000 * max by ({labels}) ({OPENED})",
            columns,
            first="Value",
            hidden=["url"],
        )
        .description("The last ten at the end of the time range. A diagnosis links to its report.")
        .override_by_name("Opened", parts.properties({"unit": "dateTimeFromNow"}))
        .override_by_name("Diagnosis", parts.properties({"links": [page]}))
        .override_by_name("Graph", parts.properties({"links": [graph]}))
    )
    for name, width in narrow.items():
        panel.override_by_name(name, parts.properties({"custom.width": width}))
    return panel
