"""Describes the names that a package lists in `__all__`."""

import inspect
import re
from collections.abc import Callable
from enum import Enum
from types import ModuleType
from typing import Any, Literal, Protocol, get_args, get_origin

from tools.surface.values import Surface

# The published schema of a report allows no other values.
_CLOSED_FIELDS = {"rootward.model.Suspect.kind", "rootward.model.Report.verdict"}
_SPECIAL_METHODS = {"__call__", "__contains__", "__getitem__", "__iter__", "__len__"}


def add_package(surface: Surface, package: ModuleType) -> None:
    surface.members[package.__name__] = sorted(package.__all__)
    for name in package.__all__:
        path, value = f"{package.__name__}.{name}", getattr(package, name)
        if inspect.isclass(value):
            _add_class(surface, path, value)
        elif inspect.isfunction(inspect.unwrap(value)):
            surface.signatures[path] = _signature(value)


def _add_class(surface: Surface, path: str, cls: type) -> None:
    if issubclass(cls, Enum):
        surface.members[path] = [f"{name}={each.value}" for name, each in cls.__members__.items()]
        return
    attributes = _attributes(cls)
    if Protocol in cls.__bases__:  # Other programs implement it, so it cannot gain a method.
        surface.closed[path] = sorted(attributes)
    else:
        surface.members[path] = sorted(attributes)
        if inspect.isfunction(cls.__init__) or not issubclass(cls, Exception):
            surface.signatures[path] = _signature(cls)
    if issubclass(cls, tuple):  # Programs unpack it.
        surface.closed[path] = list(cls._fields)
    if issubclass(cls, Exception):  # Programs catch it by its bases.
        surface.members[f"{path} bases"] = [base.__name__ for base in cls.__mro__[1:-1]]
    for name, hint in attributes.items():
        member = f"{path}.{name}"
        if get_origin(hint) is Literal:
            table = surface.closed if member in _CLOSED_FIELDS else surface.members
            table[member] = sorted(map(str, get_args(hint)))
        static = inspect.getattr_static(cls, name, None)
        if inspect.isfunction(static) or isinstance(static, classmethod | staticmethod):
            surface.signatures[member] = _signature(getattr(cls, name))
        elif path in surface.members:  # A property that becomes a method breaks its readers.
            surface.members.setdefault(f"{path} values", []).append(name)


def _attributes(cls: type) -> dict[str, Any]:
    """The public attributes that the class's own package defines, each with its type if given."""
    found: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        if base.__module__.partition(".")[0] != cls.__module__.partition(".")[0]:
            continue
        found |= dict.fromkeys(vars(base)) | inspect.get_annotations(base)
        initialiser = vars(base).get("__init__")
        if inspect.isfunction(initialiser) and initialiser.__code__.co_filename.endswith(".py"):
            assigned = re.findall(r"self\.(\w+)\b(?!\()", inspect.getsource(initialiser))
            found = dict.fromkeys(assigned) | found
    return {
        name: hint
        for name, hint in sorted(found.items())
        if name in _SPECIAL_METHODS or not (name.startswith("_") or name == "model_config")
    }


def _signature(function: Callable[..., Any]) -> list[str]:
    signature = inspect.signature(function)
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else 0)
        for each in signature.parameters.values()
    ]
    words = str(inspect.Signature(bare))[1:-1].replace("=0", "=")
    return words.split(", ") if words else []
