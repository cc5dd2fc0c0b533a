from grafana_foundation_sdk.builders import timeseries
from grafana_foundation_sdk.builders.dashboard import Dashboard

from tools.dashboards import parts

# Every process has the `process_` metrics; this picks Rootward's, whatever its job is called.
_OURS = "and on (job, instance) rootward_database_up"
_CRASHES = "sum(increase(rootward_diagnosis_crashes_total[$__range]))"
_UNDELIVERED = "sum(max by (exporter, status) (rootward_incidents_undelivered))"
_DROPPED = "sum by (queue) (increase(rootward_job_failures_total[1h]))"
_DURATIONS = "sum by (le) (rate(rootward_diagnosis_duration_seconds_bucket[1h]))"


def dashboard() -> Dashboard:
    return parts.board(
        "Health",
        "rootward-health",
        "Whether Rootward takes alerts in, diagnoses them and delivers its reports.",
        [
            parts.stat("Replicas", "count(rootward_database_up)"),
            parts.stat("Without their database", "sum(1 - rootward_database_up)", red_from=1),
            parts.stat("Diagnoses crashed", _CRASHES, red_from=1).description("In the time range."),
            parts.stat("Reports undelivered", _UNDELIVERED, red_from=1)
            .description("Each incident's page shows the error.")
            .no_value("No exporter is set up"),
            _hourly("Webhooks", "outcome"),
            _hourly("Diagnoses", "verdict").description(
                "An incident is diagnosed several times, as samples arrive."
            ),
            parts.graph("Time to diagnose", f"histogram_quantile(0.9, {_DURATIONS}) >= 0", "p90")
            .description("Over the last hour, with the time to read Prometheus.")
            .no_value("No diagnoses")
            .unit("s"),
            parts.graph(
                "Wait for a diagnosis", "max(rootward_diagnosis_wait_seconds)", "longest"
            ).unit("s"),
            _hourly("Clusterings", "outcome"),
            _hourly("Deliveries", "exporter", "outcome").no_value("No exporter is set up"),
            parts.graph("Memory", f"process_resident_memory_bytes {_OURS}", "{{instance}}").unit(
                "bytes"
            ),
            parts.graph(
                "CPU", f"rate(process_cpu_seconds_total[$__rate_interval]) {_OURS}", "{{instance}}"
            ).unit("percentunit"),
            parts.graph("Jobs dropped in the last hour", _DROPPED, "{{queue}}")
            .description("Jobs that crashed at every try. The log says why.")
            .decimals(0),
        ],
    )


def _hourly(what: str, *labels: str) -> timeseries.Panel:
    query = f"sum by ({', '.join(labels)}) (increase(rootward_{what.lower()}_total[1h]))"
    legend = " ".join(f"{{{{{label}}}}}" for label in labels)
    return parts.graph(f"{what} in the last hour", query, legend).decimals(0)
