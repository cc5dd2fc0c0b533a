"""Results as Markdown, ready for the docs."""

from collections.abc import Iterable, Mapping, Sequence
from math import isnan, nan


def print_table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(_text, row))} |", flush=True)


def print_beside(
    title: str, release: str, old: Mapping[str, float], new: Mapping[str, float]
) -> None:
    rows = [[name, old[name], new[name], new[name] / (old[name] or nan)] for name in new]
    print_table(title, ["Measure", release, "This checkout", "Ratio"], rows)


def _text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return "–" if isnan(cell) else f"{cell:.2f}"
