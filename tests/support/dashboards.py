"""The shipped dashboards, and their queries as Grafana would send them."""

import json
import re
from importlib.resources import files
from string import Template


def shipped():
    paths = files("rootward.grafana_dashboards").iterdir()
    return {path.name: path.read_text("utf-8") for path in paths if path.name.endswith(".json")}


def boards():
    return [json.loads(text) for text in shipped().values()]


def queries(incident):
    """Each panel with each of its targets, and the expression with its variables filled in."""
    variables = {"incident": incident, "__range": "6h", "__rate_interval": "1m"}
    for panel in (panel for board in boards() for panel in board["panels"]):
        for target in panel.get("targets", []):
            yield panel, target, Template(target["expr"]).safe_substitute(variables)


def labels_shown(panel, target):
    """The labels that a panel's legend or columns count on."""
    steps = panel.get("transformations", [])
    columns = {name for step in steps for name in step["options"]["renameByName"]}
    return {*re.findall(r"{{(\w+)}}", target.get("legendFormat", "")), *columns} - {"Value"}
