"""A class name has one meaning in the whole project."""

import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Public names that a release already has in these places.
RELEASED = {
    "Model": [
        "plugin/rootward/methods/aerca/model.py",
        "plugin/rootward/methods/donut.py",
    ]
}


def test_no_class_name_is_used_twice():
    places = defaultdict(list)
    for path in sorted([*ROOT.glob("plugin/**/*.py"), *ROOT.glob("exporters/**/*.py")]):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(path.relative_to(ROOT).as_posix())
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == RELEASED
