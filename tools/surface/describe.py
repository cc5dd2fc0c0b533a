"""Describes the Python API, commands, settings, presets, routes and template variables."""

import dataclasses
import pkgutil
from collections.abc import Iterator
from importlib import import_module, resources
from typing import Any, Literal, get_args, get_origin
from unittest.mock import MagicMock

import click
from pydantic import BaseModel

from rootward import methods
from rootward.cli import main
from rootward.config import Settings
from rootward.prometheus.presets import Preset
from tools.surface.python_api import add_package
from tools.surface.values import Surface

_PACKAGES = ("rootward.model", "rootward.cases", "rootward.diagnosis", "rootward_exporters")
# Private classes move. Each is looked for in its present place, and then in that of 44ad3ce.
_API = ("rootward.service.http:HttpApi", "rootward.service._http:Routes")
_VIEW = ("rootward_exporters.view:IncidentView", "rootward_exporters._view:View")


def describe() -> Surface:
    surface = Surface()
    found = pkgutil.iter_modules(methods.__path__, f"{methods.__name__}.")
    for name in (*_PACKAGES, *(each.name for each in found if each.ispkg)):
        add_package(surface, import_module(name))
    _add_command(surface, "command rootward", main)
    _add_keys(surface, "settings", Settings)
    _add_keys(surface, "preset", Preset)
    _add_variables(surface, "template variables", _first(_VIEW))
    files = (each.name for each in resources.files("alert_templates").iterdir())
    surface.members["templates"] = sorted(name for name in files if name.endswith(".j2"))
    surface.members["routes"] = _routes()
    return surface


def _add_command(surface: Surface, path: str, command: click.Command) -> None:
    arguments, options = [], []
    for each in command.params:
        default = "" if each.required else "="
        if isinstance(each, click.Option):
            value = ("" if each.is_flag else " VALUE") + default
            options += [flag + value for flag in (*each.opts, *each.secondary_opts)]
        else:
            arguments.append(f"{each.name}{'...' if each.nargs < 0 else ''}{default}")
        if isinstance(each.type, click.Choice):
            surface.members[f"{path} {each.opts[0]}"] = list(map(str, each.type.choices))
    surface.signatures[path] = [*arguments, "/", "*", *options]
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            _add_command(surface, f"{path} {name}", command.get_command(context, name))


def _add_keys(surface: Surface, path: str, model: type[BaseModel]) -> None:
    """The keys of a YAML mapping, as keyword parameters, and the words that each one accepts."""
    fields = {each.alias or name: each for name, each in model.model_fields.items()}
    keys = (name + ("" if each.is_required() else "=") for name, each in fields.items())
    surface.signatures[path] = ["*", *keys]
    for name, field in fields.items():
        for hint in _nested(field.annotation):
            if get_origin(hint) is Literal:
                surface.members.setdefault(f"{path}.{name}", []).extend(map(str, get_args(hint)))
            elif isinstance(hint, type) and issubclass(hint, BaseModel):
                _add_keys(surface, f"{path}.{name}", hint)


def _add_variables(surface: Surface, path: str, view: type) -> None:
    fields = dataclasses.fields(view)
    surface.members[path] = [field.name for field in fields]
    for field in fields:
        for inner in filter(dataclasses.is_dataclass, _nested(field.type)):
            _add_variables(surface, f"{path}.{field.name}", inner)


def _routes() -> list[str]:
    api = _first(_API)(MagicMock(), MagicMock(), MagicMock(), MagicMock(), token=None)
    rules = api.app().url_map.iter_rules()
    return sorted(f"{verb} {rule}" for rule in rules for verb in rule.methods - {"HEAD", "OPTIONS"})


def _nested(hint: Any) -> Iterator[Any]:
    """A type, and all the types that it is made of."""
    yield hint
    for argument in get_args(hint):
        yield from _nested(argument)


def _first(places: tuple[str, str]) -> Any:
    try:
        return pkgutil.resolve_name(places[0])
    except ModuleNotFoundError:
        return pkgutil.resolve_name(places[1])
