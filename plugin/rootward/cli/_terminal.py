"""Users' text on a terminal."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click


def printable(text: str) -> str:
    """Spell out each character that a terminal would obey instead of showing."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def show(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))


def tell(text: str) -> None:
    """On the standard error, where it cannot spoil the JSON."""
    click.echo(printable(text), err=True)


def warn(text: str) -> None:
    tell(f"Warning: {text}")


def show_error(text: str) -> None:
    """As click would, but the command goes on."""
    click.ClickException(printable(text)).show()


@contextmanager
def plain_errors(*kinds: type[Exception]) -> Iterator[None]:
    """End the command with the message of such an error, and no traceback."""
    try:
        yield
    except kinds as error:
        raise click.ClickException("\n".join(map(printable, str(error).split("\n")))) from None
