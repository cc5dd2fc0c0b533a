"""Lays the calls near an incident out on a grid, and draws them as SVG boxes and curves."""

import re
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import NamedTuple

from rootward.model import Report

_MAX_LINE_LENGTH = 15
# How many characters are shown before the first one in which two names differ.
_CONTEXT_LENGTH = 5

COLUMNS = 3
_MIDDLE = COLUMNS // 2
_MAX_ON_ROUTES = 12
_MAX_WITH_NEIGHBOURS = 10

# For each service, its neighbours and their row offset: 1 for a callee, -1 for a caller.
_Neighbours = dict[str, dict[str, int]]

_WIDTH, _HEIGHT = 104, 46
_GUTTER, _GAP = 18, 32
# Room for an arrow's head, which starts where its line ends.
_HEAD = 7


class GridCell(NamedTuple):
    row: int
    column: int


@dataclass(frozen=True)
class ServiceBox:
    x: int
    y: int
    name: str
    lines: list[str]
    role: str
    is_alerted: bool
    is_on_path: bool


@dataclass(frozen=True)
class GraphDrawing:
    boxes: list[ServiceBox]
    # As SVG paths: from caller to callee, and from cause to effect.
    calls: list[str]
    propagation: list[str]
    services: int
    height: int
    width: int = COLUMNS * (_WIDTH + _GUTTER) - _GUTTER
    box_width: int = _WIDTH
    box_height: int = _HEIGHT


def lay_out(
    calls: Sequence[tuple[str, str]], path: Sequence[str], alerted: str | None, named: Sequence[str]
) -> dict[str, GridCell]:
    """The services to draw, each with a cell of its own. The first row is 0."""
    neighbours: _Neighbours = defaultdict(dict)
    for caller, callee in calls:
        neighbours[caller][callee] = 1
    for caller, callee in calls:
        neighbours[callee].setdefault(caller, -1)

    spine = list(dict.fromkeys(reversed(path))) or ([alerted] if alerted in neighbours else [])
    cells = {
        service: GridCell(row, _MIDDLE) for row, service in enumerate(spine) if service is not None
    }
    for service in named:
        route = _route(service, cells, neighbours)
        if not cells and service in neighbours:
            cells[service] = GridCell(0, _MIDDLE)
        elif len(cells) + len(route) - 1 <= _MAX_ON_ROUTES:
            for anchor, other in pairwise(route):
                direction = neighbours[anchor][other]
                rows = count(cells[anchor].row + direction, direction)
                cells[other] = next(c for r in rows for c in _free_cells(r, cells[anchor], cells))
    _add_neighbours(cells, neighbours)

    top = min((cell.row for cell in cells.values()), default=0)
    return {service: GridCell(row - top, column) for service, (row, column) in cells.items()}


def _add_neighbours(cells: dict[str, GridCell], neighbours: _Neighbours) -> None:
    waiting = deque(reversed(cells))
    while waiting:
        anchor = waiting.popleft()
        for other, direction in neighbours[anchor].items():
            if other in cells or len(cells) >= _MAX_WITH_NEIGHBOURS:
                continue
            if cell := next(_free_cells(cells[anchor].row + direction, cells[anchor], cells), None):
                cells[other] = cell
                waiting.append(other)


def _route(goal: str, drawn: dict[str, GridCell], neighbours: _Neighbours) -> list[str]:
    """The shortest path from any drawn service to `goal`, or an empty list."""
    towards_goal: dict[str, str] = {goal: goal}
    waiting = deque([goal])
    while waiting:
        service = waiting.popleft()
        if service in drawn:
            route = [service]
            while route[-1] != goal:
                route.append(towards_goal[route[-1]])
            return route
        # Callers first: they lead to the alert.
        for other in sorted(neighbours.get(service, ()), key=lambda n: neighbours[service][n]):
            if other not in towards_goal:
                towards_goal[other] = service
                waiting.append(other)
    return []


def _free_cells(row: int, near: GridCell, cells: dict[str, GridCell]) -> Iterator[GridCell]:
    taken = set(cells.values())
    for column in sorted(range(COLUMNS), key=lambda column: abs(column - near.column)):
        if GridCell(row, column) not in taken:
            yield GridCell(row, column)


def draw_graph(
    cells: Mapping[str, GridCell], report: Report, roles: Mapping[str, str], alerted: str | None
) -> GraphDrawing:
    steps, lines = list(pairwise(report.path)), box_lines(cells)
    calls = [
        (a, b)
        for a, b in dict.fromkeys(report.graph.calls)
        if a in cells and b in cells and a != b and (a, b) not in steps and (b, a) not in steps
    ]
    return GraphDrawing(
        boxes=[
            ServiceBox(
                *_corner(cell), s, lines[s], roles.get(s, ""), s == alerted, s in report.path
            )
            for s, cell in cells.items()
        ],
        calls=[_curve(cells[a], cells[b]) for a, b in calls],
        propagation=[_curve(cells[a], cells[b]) for a, b in steps],
        services=len({*cells, *(service for call in report.graph.calls for service in call)}),
        height=max(_corner(cell)[1] for cell in cells.values()) + _HEIGHT,
    )


def _corner(cell: GridCell) -> tuple[int, int]:
    return cell.column * (_WIDTH + _GUTTER), cell.row * (_HEIGHT + _GAP)


def _curve(start: GridCell, end: GridCell) -> str:
    """A line that passes behind no box: it keeps to the gaps and gutters."""
    (x1, y1), (x2, y2) = _corner(start), _corner(end)
    side = (end.column > start.column) - (end.column < start.column)
    if start.row == end.row and abs(start.column - end.column) == 1:
        middle = x1 + _WIDTH // 2 + side * _WIDTH // 2
        return f"M{middle},{y1 + _HEIGHT // 2}h{side * (_GUTTER - _HEAD)}"
    # Lines leave and arrive off-centre, on the side of their other end, so that they stay apart.
    x1, x2 = x1 + _WIDTH // 2 + side * 26, x2 + _WIDTH // 2 - side * 12
    if start.row == end.row:
        y, dip = y1 + _HEIGHT, y1 + _HEIGHT + _GAP - _HEAD
        return f"M{x1},{y}C{x1},{dip} {x2},{dip + _HEAD} {x2},{y + _HEAD}"
    direction = 1 if end.row > start.row else -1
    y1, y2 = (y1 + _HEIGHT, y2 - _HEAD) if direction > 0 else (y1, y2 + _HEIGHT + _HEAD)
    if abs(start.row - end.row) == 1:
        return f"M{x1},{y1}{_bend(x1, y1, x2, y2)}"
    towards = side or (1 if start.column == 0 else -1)
    lane = _corner(start)[0] + _WIDTH // 2 + towards * (_WIDTH + _GUTTER) // 2 + 3 * direction
    if not side:
        x1, x2 = x1 + towards * 36, x2 + towards * 36
    enter, leave = y1 + direction * _GAP, y2 - direction * (_GAP - _HEAD)
    return f"M{x1},{y1}{_bend(x1, y1, lane, enter)}V{leave}{_bend(lane, leave, x2, y2)}"


def _bend(x1: int, y1: int, x2: int, y2: int) -> str:
    """Ends with a short straight piece, which sets the direction of the arrow's head."""
    last = 2 if y2 > y1 else -2
    return f"C{x1},{y2 - last} {x2},{y1} {x2},{y2 - last}v{last}"


def box_lines(names: Iterable[str]) -> dict[str, list[str]]:
    """Each name on one or two lines."""
    lines = {name: _wrapped(name) for name in names}
    for alike in _clashes(lines):
        for name in alike:
            shared = max(_shared_length(name, other) for other in alike if other != name)
            start = max(shared - _CONTEXT_LENGTH, _MAX_LINE_LENGTH)
            lines[name] = [lines[name][0], f"…{name[start : start + _MAX_LINE_LENGTH - 2]}…"]
    # Names that differ in several far-apart places can only be numbered.
    for alike in _clashes(lines):
        for number, name in enumerate(sorted(alike), start=1):
            first, last = lines[name]
            lines[name] = [first, f"{last[: _MAX_LINE_LENGTH - 5]}… #{number}"]
    return lines


def _shared_length(a: str, b: str) -> int:
    differing = (at for at, pair in enumerate(zip(a, b, strict=False)) if pair[0] != pair[1])
    return next(differing, min(len(a), len(b)))


def _clashes(lines: dict[str, list[str]]) -> list[list[str]]:
    by_lines = defaultdict(list)
    for name, shown in lines.items():
        by_lines[tuple(shown)].append(name)
    return [names for names in by_lines.values() if len(names) > 1]


def _wrapped(name: str) -> list[str]:
    """A name on one or two lines. A long one loses its middle, since ends tend to differ."""
    if len(name) <= _MAX_LINE_LENGTH:
        return [name]
    if len(name) > 2 * _MAX_LINE_LENGTH:
        return [name[:_MAX_LINE_LENGTH], "…" + name[1 - _MAX_LINE_LENGTH :]]
    joints = (match.end() for match in re.finditer(r"[-_./: ]|[a-z](?=[A-Z])", name))
    cut = max(
        (at for at in joints if len(name) - _MAX_LINE_LENGTH <= at <= _MAX_LINE_LENGTH),
        default=_MAX_LINE_LENGTH,
    )
    return [name[:cut], name[cut:]]
