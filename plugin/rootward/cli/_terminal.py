"""Prints untrusted text to a terminal safely."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import click


def printable(text: str) -> str:
    """Escape control characters, which a terminal would interpret instead of showing."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def show(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(printable(line))


def show_note(text: str) -> None:
    """Print to standard error, so that JSON on standard output stays valid."""
    click.echo(printable(text), err=True)


def warn(text: str) -> None:
    show_note(f"Warning: {text}")


def show_error(text: str) -> None:
    """Print an error in click's format, without ending the command."""
    click.ClickException(printable(text)).show()


@contextmanager
def plain_errors(*kinds: type[Exception]) -> Iterator[None]:
    """End the command with the message of such an error, and no traceback."""
    try:
        yield
    except kinds as error:
        raise click.ClickException("\n".join(map(printable, str(error).split("\n")))) from None
