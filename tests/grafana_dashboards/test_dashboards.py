import json
import re
from importlib.resources import files
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from rootward import grafana_dashboards
from rootward.cli import main
from rootward_exporters import ExporterContext
from tests.support.dashboards import boards, queries, shipped
from tests.support.exporting import destination, incident, publish, report
from tests.support.standins.grafana import GrafanaStandIn

SHIPPED = files(grafana_dashboards)


# The newer schema that the SDK prefers does not load in older releases of Grafana.
@pytest.mark.filterwarnings("ignore:Prefer using dashboardv2")
def test_the_shipped_json_is_current():
    from tools.dashboards import generate

    assert shipped() == generate(), "Run: python -m tools.dashboards"


def test_every_dashboard_asks_for_the_annotations_that_the_exporter_writes():
    with GrafanaStandIn() as grafana:
        exporter = destination(
            "grafana", {"url": grafana.url, "token": grafana.token}, ExporterContext()
        )
        publish(exporter, incident(), report("no_data"))
        [written] = grafana.annotations
    for board in boards():
        [query] = board["annotations"]["list"]
        assert query["enable"]
        assert query["datasource"] == {"type": "grafana", "uid": "-- Grafana --"}
        assert set() < set(query["target"]["tags"]) <= set(written["tags"])


def test_every_query_goes_to_the_data_source_that_the_user_picks():
    for board in boards():
        variable, *_ = board["templating"]["list"]
        sources = {panel["datasource"]["uid"] for panel in board["panels"] if panel.get("targets")}
        assert sources == {"${" + variable["name"] + "}"}


def test_no_label_becomes_a_column_that_the_node_graph_needs_as_a_number():
    graphs = [target for panel, target, _ in queries("1") if panel["type"] == "nodeGraph"]
    made = {name for target in graphs for name in re.findall(r'\), "(\w+)",', target["expr"])}
    assert {"id", "source", "target"} <= made
    assert not made & {"thickness", "nodeRadius"}


def test_the_provisioning_file_names_a_folder_of_files():
    provisioning = yaml.safe_load((SHIPPED / "provider.yaml").read_text())
    [provider] = provisioning["providers"]
    assert (provisioning["apiVersion"], provider["type"]) == (1, "file")
    assert provider["options"]["path"].startswith("/")


def test_the_documented_snippet_is_the_query_of_the_shipped_dashboards():
    page = (Path(__file__).parents[2] / "docs/grafana.md").read_text()
    snippet = json.loads(re.search(r"```json(.*?)```", page, re.DOTALL)[1])
    assert snippet.items() <= boards()[0]["annotations"]["list"][0].items()


def test_links_between_dashboards_lead_somewhere():
    linked = set(re.findall(r"/d/([\w-]+)", "".join(shipped().values())))
    assert set() < linked <= {board["uid"] for board in boards()}


def push(url="", token=""):
    variables = {"ROOTWARD_GRAFANA__URL": url, "ROOTWARD_GRAFANA__TOKEN": token}
    return CliRunner().invoke(main, ["dashboards", "push"], env=variables)


def test_pushing_twice_leaves_one_folder_with_every_dashboard():
    with GrafanaStandIn() as grafana:
        results = [push(grafana.url, grafana.token) for _ in range(2)]
    assert [result.exit_code for result in results] == [0, 0], results[0].output
    assert list(grafana.folders.values()) == ["Rootward"]
    for board in boards():
        assert grafana.dashboards[board["uid"]]["dashboard"]["panels"] == board["panels"]
        assert f"{grafana.url}/d/{board['uid']}" in results[1].output


def test_a_push_that_fails_says_what_to_do():
    assert "Set ROOTWARD_GRAFANA__URL" in push().output
    with GrafanaStandIn() as grafana:
        refused = push(grafana.url, "expired")
    assert (refused.exit_code, "Check the token" in refused.output) == (1, True)
