"""A public surface, and its form as a file."""

import json
from dataclasses import asdict, dataclass, field


@dataclass(frozen=True)
class Surface:
    """Three tables, each keyed by what is described, such as a class or a command.

    A list in `members` may grow, and one in `closed` may not change. A list in `signatures` is
    written as in Python, with `/`, `*`, `*args` and `**kwargs`; `name=` has a default.
    """

    members: dict[str, list[str]] = field(default_factory=dict)
    closed: dict[str, list[str]] = field(default_factory=dict)
    signatures: dict[str, list[str]] = field(default_factory=dict)

    def to_json(self) -> str:
        """JSON with one entry on each line."""
        tables = []
        for name, table in asdict(self).items():
            lines = (f"  {json.dumps(key)}: {json.dumps(table[key])}" for key in sorted(table))
            tables.append(f' "{name}": {{\n' + ",\n".join(lines) + "\n }")
        return "{\n" + ",\n".join(tables) + "\n}"
