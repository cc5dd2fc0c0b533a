"""`rootward serve`."""

import gc
import logging
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import click

from rootward.cli.terminal import plain_errors
from rootward.config.loading import load_settings
from rootward.model import InputError
from rootward.service.http.server import Listener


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
        # Grafana does not retry, so from here on a webhook waits instead of being refused.
        with closing(Listener(settings.listen)) as listener:
            with _without_garbage_collector():
                from rootward.service.serve import serve
            serve(settings, listener)
    logging.shutdown()
    os._exit(0)  # A plain exit would wait for the thread of a job that hangs.


@contextmanager
def _without_garbage_collector() -> Iterator[None]:
    """It takes a seventh of the time of imports, which leave it next to nothing."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
