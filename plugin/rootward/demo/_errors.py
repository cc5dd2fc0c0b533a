"""The one error that the demo reports to its user."""


class DemoError(Exception):
    """A program could not be got, started or heard from. The message says which, and why."""
