"""A program written against a release keeps working. Each folder here pins one release."""

import json
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from types import SimpleNamespace
from typing import Literal, NamedTuple

import pytest

import rootward.model
from rootward.cli import main
from tools.surface import Surface, breaks, describe
from tools.surface.python_api import add_package

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/surface.json"))


def pinned(release="44ad3ce"):
    return Surface(**json.loads((HERE / release / "surface.json").read_text()))


def surface_of(**names):
    package = SimpleNamespace(__name__="rootward.model", __all__=list(names), **names)
    add_package(surface := Surface(), package)
    return surface


def changes(before, after, name="x"):
    found = breaks(surface_of(**{name: before}), surface_of(**{name: after}))
    return [line.partition(": ")[2] for line in found]


@pytest.mark.parametrize("release", RELEASES)
def test_nothing_public_is_broken(release):
    assert list(breaks(pinned(release), describe())) == []


def test_a_lost_name_and_a_renamed_flag_are_noticed(monkeypatch):
    names = [name for name in rootward.model.__all__ if name != "SURE"]
    monkeypatch.setattr(rootward.model, "__all__", names)
    [flag] = (each for each in main.get_command(None, "analyze").params if "--json" in each.opts)
    monkeypatch.setattr(flag, "opts", ["--as-json"])
    assert list(breaks(pinned(), describe())) == [
        "rootward.model: SURE is gone",
        "command rootward analyze: --json is gone",
    ]


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (lambda a, b=1, d=3, *, e=4, c=2: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda z, b=1, *, c=2: 0, ["a is gone", "z is now required"]),
        (lambda b=1, a=0, *, c=2: 0, ["a has moved", "b has moved"]),
        (lambda a, *, b=1, c=2: 0, ["b has moved"]),
        (lambda a, /, b=1, *, c=2: 0, ["a can no longer be passed by name"]),
        (lambda a, b, *, c=2: 0, ["b is now required"]),
        (lambda a, b=1, *, c=2, d: 0, ["d is now required"]),
        (7, ["can no longer be called"]),
    ],
)
def test_a_function_may_only_gain_optional_parameters(after, expected):
    assert changes(lambda a, b=1, *, c=2: 0, after) == expected


def test_a_tuple_may_not_grow():
    class Before(NamedTuple):
        name: str

    class After(NamedTuple):
        name: str
        kind: str = ""

    assert changes(Before, After) == ["['name'] became ['name', 'kind']"]


def test_an_enum_may_grow_and_not_shrink():
    small, large = StrEnum("Small", ["A"]), StrEnum("Large", ["A", "B"])
    assert changes(small, large) == []
    assert changes(large, small) == ["B=b is gone"]


def test_only_the_values_that_the_schema_closes_may_not_grow():
    @dataclass
    class Before:
        kind: Literal["node"]

    @dataclass
    class After:
        kind: Literal["node", "database"]

    assert changes(Before, After, "Change") == []
    assert changes(Before, After, "Suspect") == ["['node'] became ['database', 'node']"]


def test_a_property_may_not_become_a_method():
    class Before:
        step = property(lambda self: 1)

    class After:
        def step(self):
            return 1

    assert changes(Before, After) == ["step is gone"]


def test_the_file_holds_the_whole_surface():
    surface = describe()
    assert Surface(**json.loads(surface.to_json())) == surface
