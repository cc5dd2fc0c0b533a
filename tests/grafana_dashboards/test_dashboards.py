import json
from importlib.resources import files

import pytest
import yaml

from rootward import grafana_dashboards
from rootward.demo.standins import GrafanaStandIn
from rootward_exporters import ExporterContext, grafana_exporter
from tests.support.exporting import incident, publish, report

SHIPPED = files(grafana_dashboards)


def shipped():
    paths = [path for path in SHIPPED.iterdir() if path.name.endswith(".json")]
    return {path.name: path.read_text("utf-8") for path in paths}


# The newer schema that the SDK prefers does not load in older releases of Grafana.
@pytest.mark.filterwarnings("ignore:Prefer using dashboardv2")
def test_the_shipped_json_is_current():
    from tools.dashboards import generate

    assert shipped() == generate(), "Run: python tools/dashboards.py"


def test_every_dashboard_asks_for_the_annotations_that_the_exporter_writes():
    with GrafanaStandIn() as grafana:
        exporter = grafana_exporter({"url": grafana.url, "token": grafana.token}, ExporterContext())
        publish(exporter, incident(), report("no_data"))
        [written] = grafana.annotations
    for board in map(json.loads, shipped().values()):
        [query] = board["annotations"]["list"]
        assert query["enable"]
        assert query["datasource"] == {"type": "grafana", "uid": "-- Grafana --"}
        assert set() < set(query["target"]["tags"]) <= set(written["tags"])


def test_every_query_goes_to_the_data_source_that_the_user_picks():
    for board in map(json.loads, shipped().values()):
        [variable] = board["templating"]["list"]
        sources = {panel["datasource"]["uid"] for panel in board["panels"] if panel.get("targets")}
        assert sources == {"${" + variable["name"] + "}"}


def test_the_provisioning_file_names_a_folder_of_files():
    provisioning = yaml.safe_load((SHIPPED / "provider.yaml").read_text())
    [provider] = provisioning["providers"]
    assert (provisioning["apiVersion"], provider["type"]) == (1, "file")
    assert provider["options"]["path"].startswith("/")
