from grafana_foundation_sdk.builders import nodegraph
from grafana_foundation_sdk.builders.dashboard import Dashboard, QueryVariable
from grafana_foundation_sdk.models.dashboard import VariableRefresh, VariableSort

from tools.dashboards import parts
from tools.dashboards.incidents import FAULT_COLUMNS, OPENED

_CHOSEN = '{incident="$incident"}'


def dashboard() -> Dashboard:
    columns = {"alert": "Alert", "status": "Status", **FAULT_COLUMNS, "summary": "Diagnosis"}
    answer = f"max by ({', '.join(columns)}) ({OPENED}{_CHOSEN})"
    return parts.board(
        "Service graph",
        "rootward-graph",
        "The calls around one incident, with the path from its cause to its alert.",
        [parts.table("Incident", answer, columns).height(4), _graph()],
    ).with_variable(_choice())


def _choice() -> QueryVariable:
    """The newest comes first, and so is chosen."""
    return (
        QueryVariable("incident")
        .label("Incident")
        .datasource(parts.PROMETHEUS)
        .query(f"query_result(sort_desc(max by (incident) ({OPENED})))")
        .regex('/incident="([^"]+)"/')
        .refresh(VariableRefresh.ON_TIME_RANGE_CHANGED)
        .sort(VariableSort.DISABLED)
    )


def _graph() -> nodegraph.Panel:
    """Grafana draws from columns with fixed names, which the queries make out of labels.

    A label is text, so none can be a column that must be a number, such as `thickness`.
    """
    nodes = _labelled(
        f"max by (vertex, role) (rootward_incident_vertex{_CHOSEN})",
        id=("$1", "vertex", "(.*)"),
        title=("$1", "vertex", "(.*)"),
        mainstat=("$1", "role", "(.*)"),
        highlighted=("true", "role", "cause"),
    )
    calls = _labelled(
        f"max by (caller, callee, on_path) (rootward_incident_call{_CHOSEN})",
        source=("$1", "caller", "(.*)"),
        target=("$1", "callee", "(.*)"),
        color=("red", "on_path", "true"),
    )
    return (
        nodegraph.Panel()
        .title("Calls")
        .description("An arrow is a call. The trouble went back along the red ones.")
        .datasource(parts.PROMETHEUS)
        .with_target(parts.rows(nodes, "nodes"))
        .with_target(parts.rows(f'label_join({calls}, "id", "--", "caller", "callee")', "edges"))
        .span(24)
        .height(20)
    )


def _labelled(query: str, **labels: tuple[str, str, str]) -> str:
    """Add each label: its value, the label that it comes from, and what that one must match."""
    for name, (value, source, pattern) in labels.items():
        query = f'label_replace({query}, "{name}", "{value}", "{source}", "{pattern}")'
    return query
