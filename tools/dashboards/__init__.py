"""Generates the JSON in grafana_dashboards/. Run it after a change: python -m tools.dashboards"""

from grafana_foundation_sdk.cog.encoder import JSONEncoder

from tools.dashboards import clusters, graph, health, incidents


def generate() -> dict[str, str]:
    """The text of each dashboard's file, by file name."""
    encoder = JSONEncoder(sort_keys=True, indent=2)
    boards = [module.dashboard().build() for module in (incidents, graph, clusters, health)]
    return {f"{board.uid}.json": encoder.encode(board) + "\n" for board in boards}
