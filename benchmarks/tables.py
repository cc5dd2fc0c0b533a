"""Results as Markdown, ready for the docs."""

from collections.abc import Iterable, Sequence
from math import isnan


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(_text, row))} |", flush=True)


def _text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return "–" if isnan(cell) else f"{cell:.2f}"
