"""`python -m lab` runs a stack until Ctrl-C."""

import signal
import sys
import time

import click

from lab.errors import LabError
from lab.faults import postgres, stores
from lab.monitoring.config import Route
from lab.stack import running_stack
from lab.wiring import small
from rootward.demo import DemoError, Interrupted, interruptible

_FAULTS = {
    "postgres-lock": postgres.table_locked,
    "postgres-lock-no-timeouts": postgres.table_locked_without_timeouts,
    "postgres-stopped": stores.stopped,
}
_SECONDS = click.FloatRange(min=0)


@click.command()
@click.option("--webhook", metavar="URL", help="Where Alertmanager sends the alerts.")
@click.option("--fault", type=click.Choice(list(_FAULTS)), help="A fault to inject.")
@click.option("--after", type=_SECONDS, default=60, help="Seconds of health before the fault.")
@click.option("--lasting", type=_SECONDS, default=60, help="Seconds until it is repaired.")
def main(webhook: str | None, fault: str | None, after: float, lasting: float) -> None:
    """Run the lab until Ctrl-C."""
    wiring = small()
    try:
        with interruptible(), running_stack(wiring, [Route(webhook)] if webhook else []) as stack:
            click.echo(f"Prometheus: {stack.prometheus.url}")
            click.echo(f"Alertmanager: {stack.alertmanager.url}")
            for name, replica in stack.apps.items():
                click.echo(f"{name}: {replica.process.url}/metrics")
            for name, store in stack.stores.items():
                click.echo(f"{name}: http://{store.metrics_address}/metrics")
            if fault:
                time.sleep(after)
                with _FAULTS[fault](stack, wiring.stores[0].name):
                    click.echo(f"Injected {fault}.")
                    time.sleep(lasting)
                click.echo(f"Repaired {fault}.")
            signal.pause()
    except (LabError, DemoError) as error:
        raise click.ClickException(str(error)) from error
    except Interrupted as interruption:
        sys.exit(interruption.status)


if __name__ == "__main__":
    main()
