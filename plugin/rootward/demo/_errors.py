"""The one error that the demo reports to its user."""


class DemoError(Exception):
    """A program could not be installed, started or reached. The message says which, and why."""
