"""Lets a package put off its heavy imports until one of their names is used."""

from collections.abc import Callable
from importlib import import_module


def late_names(package: str, **homes: str) -> Callable[[str], object]:
    """A module's `__getattr__`, which takes each name from the submodule that is its home."""

    def look_up(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{homes[name]}"), name)

    return look_up
