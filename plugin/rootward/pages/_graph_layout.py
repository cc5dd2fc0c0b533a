"""Which services of a call graph to draw, and where, on a grid as narrow as a phone.

The path runs down the middle column. Routes to the other services that the report names come
next, and then neighbours, while there is room.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple

COLUMNS = 3
_MIDDLE = COLUMNS // 2
_MAX_ON_ROUTES = 12
_MAX_WITH_NEIGHBOURS = 10

# For each service, its neighbours and their row offset: 1 for a callee, -1 for a caller.
_Neighbours = dict[str, dict[str, int]]


class GridCell(NamedTuple):
    row: int
    column: int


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
