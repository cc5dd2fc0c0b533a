"""`rootward serve`."""

import logging
import os
from pathlib import Path

import click


@click.command("serve")
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Settings as YAML. Variables such as ROOTWARD_PROMETHEUS__URL override them.",
)
def command(config: Path | None) -> None:
    """Receive alerts from Alertmanager, and send their causes to Grafana and Slack."""
    from rootward.config import load_settings
    from rootward.model import InputError

    try:
        settings = load_settings(config)
        from rootward.service import serve

        serve(settings)
    except InputError as error:
        raise click.ClickException(str(error)) from None
    logging.shutdown()
    os._exit(0)  # A plain exit would wait for the thread of a job that hangs.
