"""`rootward dashboards`."""

import json
from importlib.resources import files
from pathlib import Path

import click

from rootward.cli.terminal import plain_errors


@click.group("dashboards")
def command() -> None:
    """Put Rootward's dashboards into Grafana."""


@command.command()
@click.option("--config", type=click.Path(path_type=Path), metavar="FILE", help="Settings as YAML.")
@click.option("--folder", default="Rootward", show_default=True, help="The folder in Grafana.")
def push(config: Path | None, folder: str) -> None:
    """Create the dashboards, or overwrite them.

    Needs ROOTWARD_GRAFANA__URL, and a ROOTWARD_GRAFANA__TOKEN that may write dashboards.
    """
    from rootward.config.loading import load_settings
    from rootward.model import DeliveryError, InputError
    from rootward_exporters.grafana.api import push_dashboards

    shipped = sorted(files("rootward.grafana_dashboards").iterdir(), key=lambda file: file.name)
    boards = [json.loads(file.read_bytes()) for file in shipped if file.name.endswith(".json")]
    with plain_errors(InputError, DeliveryError):
        grafana = load_settings(config, needs_prometheus=False).grafana
        for board, address in zip(boards, push_dashboards(grafana, boards, folder), strict=True):
            click.echo(f"{board['title']:<26}{address}")
