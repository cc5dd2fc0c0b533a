"""Finds calls and their arguments among tokens whose brackets are balanced."""

from rootward.prometheus.promql.syntax._tree import PLAIN_NAME

_GROUPINGS = ("by", "without")
_KEYWORDS = {*_GROUPINGS, "on", "ignoring", "group_left", "group_right", "bool", "offset"}
_KEYWORDS |= {"and", "or", "unless", "atan2", "start", "end", "with"}


def groupings_first(tokens: list[str]) -> list[str]:
    """`f(x) by (a)` becomes `f by (a) (x)`, so that every call ends with its arguments."""
    moved: list[str] = []
    for token in tokens:
        moved.append(token)
        if token == ")":
            word = _opening(moved, len(moved) - 1) - 1
            if word > 0 and moved[word].lower() in _GROUPINGS and moved[word - 1] == ")":
                bracket = _opening(moved, word - 1)
                moved[bracket:] = moved[word:] + moved[bracket:word]
    return moved


def start_of_call(tokens: list[str], bracket: int) -> int | None:
    """The index of the name of the function whose arguments open at `bracket`, if any."""
    start = bracket - 1
    if start > 0 and tokens[start] == ")":
        word = _opening(tokens, start) - 1
        start = word - 1 if word > 0 and tokens[word].lower() in _GROUPINGS else -1
    is_call = start >= 0 and PLAIN_NAME.fullmatch(tokens[start])
    return start if is_call and tokens[start].lower() not in _KEYWORDS else None


def arguments(tokens: list[str]) -> list[list[str]]:
    found: list[list[str]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token in ("(", "{")) - (token in (")", "}"))
        if token == "," and not depth:
            found.append([])
        else:
            found[-1].append(token)
    return found if tokens else []


def _opening(tokens: list[str], closing: int) -> int:
    depth = 0
    for index in range(closing, 0, -1):
        depth += (tokens[index] == ")") - (tokens[index] == "(")
        if not depth:
            return index
    return 0
