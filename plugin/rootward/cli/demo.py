"""`rootward demo`."""

import click

from rootward.demo.errors import DemoError
from rootward.demo.shop.topology import DEMO_FAULTS, LOCK, SHOP, DemoFault


@click.command("demo")
@click.option(
    "--fault",
    type=click.Choice([*DEMO_FAULTS, LOCK]),
    default="release",
    show_default=True,
    help="What goes wrong. A lock is in a real PostgreSQL, and needs it and postgres_exporter.",
)
@click.option(
    "--service",
    type=click.Choice(list(SHOP.services)),
    default="payments",
    show_default=True,
    help="Where it goes wrong. For a lock, the service that queries the database.",
)
@click.option("--keep", is_flag=True, help="Leave everything running until Ctrl-C.")
def command(fault: DemoFault, service: str, keep: bool) -> None:
    """Run a small shop, break it, and show the diagnosis.

    The shop, Prometheus, Alertmanager and Rootward are real processes on 127.0.0.1. Grafana and
    Slack are local stand-ins, unless their ROOTWARD_GRAFANA__ or ROOTWARD_SLACK__ variables
    are set.
    """
    from rootward.demo.run import run_demo

    try:
        run_demo(fault, service, keep=keep)
    except DemoError as error:
        raise click.ClickException(str(error)) from error
