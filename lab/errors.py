"""The errors that the lab reports to its user."""


class LabError(Exception):
    """Something could not be started, injected or read. The message says what, and why."""


class UnavailableError(LabError):
    """This machine lacks a program or a permission. Tests skip on it."""
