"""`rootward serve`."""

import logging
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

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("rootward").setLevel(logging.INFO)
    # These warn of each retry and of each request that waits for a thread: noise in an outage.
    for name in ("urllib3.connectionpool", "waitress.queue"):
        logging.getLogger(name).setLevel(logging.ERROR)
    try:
        settings = load_settings(config)
        from rootward.service import serve

        serve(settings)
    except InputError as error:
        raise click.ClickException(str(error)) from None
