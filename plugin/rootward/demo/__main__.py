"""Runs only the shop, for the Compose file: `python -m rootward.demo open`, then `... break`."""

import json
import socket
import tempfile
from contextlib import suppress
from pathlib import Path

import click

from rootward.demo.errors import DemoError, Interrupted, interruptible
from rootward.demo.shop.processes import Shop, open_shop
from rootward.demo.shop.topology import DEMO_FAULTS, SHOP, FaultKind, ShopFault

_CONTROL_SOCKET = "rootward-shop.socket"


@click.group()
def main() -> None:
    """Run the demo's shop without Prometheus or Rootward."""


@main.command("open")
@click.option("--host", default="127.0.0.1", type=click.Choice(["127.0.0.1", "0.0.0.0"]))
@click.option("--first-port", type=click.IntRange(1, 65_000), help="The others follow it.")
def open_(host: str, first_port: int | None) -> None:
    """Run the shop until it is stopped."""
    try:
        with (
            suppress(Interrupted),
            interruptible(),
            tempfile.TemporaryDirectory(prefix="rootward-shop-") as folder,
            open_shop(SHOP, Path(folder), host=host, first_port=first_port) as shop,
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as control,
        ):
            _control_path().unlink(missing_ok=True)
            control.bind(str(_control_path()))
            for name, server in shop.servers.items():
                click.echo(f"{name:<10} {host}:{server.port}")
            while True:
                _inject(shop, control.recv(1000))
    except (DemoError, OSError) as error:
        raise click.ClickException(f"The shop cannot open: {error}") from None


@main.command("break")
@click.argument("service", type=click.Choice(list(SHOP.services)))
@click.option("--fault", type=click.Choice(list(DEMO_FAULTS)), default="release", show_default=True)
def break_(service: str, fault: FaultKind) -> None:
    """Break a service of the open shop. To mend it, open the shop anew."""
    strength, description = DEMO_FAULTS[fault]
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as control:
        try:
            control.sendto(json.dumps([fault, service, strength]).encode(), str(_control_path()))
        except OSError:
            raise click.ClickException("No shop is open. Run `open` first.") from None
    click.echo(f"Broke {service}: {description}.")


def _inject(shop: Shop, message: bytes) -> None:
    with suppress(DemoError):  # A service that has crashed takes no further fault.
        shop.inject(ShopFault(*json.loads(message)))


def _control_path() -> Path:
    return Path(tempfile.gettempdir(), _CONTROL_SOCKET)


if __name__ == "__main__":
    main()
