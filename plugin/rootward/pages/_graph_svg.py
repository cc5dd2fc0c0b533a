"""Turns a laid-out call graph into SVG boxes and curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from rootward.model import Report
from rootward.pages._box_names import box_lines
from rootward.pages._graph_layout import COLUMNS, GridCell

_WIDTH, _HEIGHT = 104, 46
_GUTTER, _GAP = 18, 32
# Room for an arrow's head, which starts where its line ends.
_HEAD = 7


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
