"""`rootward serve`."""

import logging
import os
from pathlib import Path

import click

from rootward.cli.terminal import plain_errors
from rootward.config.loading import load_settings
from rootward.model import InputError


@click.command("serve")
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Settings as YAML. Variables such as ROOTWARD_PROMETHEUS__URL override them.",
)
def command(config: Path | None) -> None:
    """Receive alerts from Alertmanager, and send their causes to Grafana and Slack."""
    with plain_errors(InputError):
        settings = load_settings(config)
        from rootward.service.serve import serve  # Slow to load, so the settings come first.

        serve(settings)
    logging.shutdown()
    os._exit(0)  # A plain exit would wait for the thread of a job that hangs.
