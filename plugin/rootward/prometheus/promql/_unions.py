"""Joins several queries into one with `or`, and tells their series apart in the result."""

from collections.abc import Callable, Mapping

# VictoriaMetrics refuses a query of 16 KiB.
LONGEST_QUERY = 15_000
# The label that holds the key of the operand that produced a series.
UNION_LABEL = "rootward_part"


def union(queries: Mapping[str, str]) -> str:
    """Joins `queries`, whose keys are numbers. `union_key` tells their series apart."""
    # Adding a label costs the server a pass over every point, so a lone query "0" gets none.
    return queries["0"] if list(queries) == ["0"] else " or ".join(map(_tagged, queries.items()))


def unions(queries: Mapping[str, str], rewrite: Callable[[str], str] = str) -> list[str]:
    """Packs `queries` into as few unions as `LONGEST_QUERY` allows after a reader's `rewrite`."""
    packs: list[dict[str, str]] = []
    room = 0
    for key, operand in queries.items():
        length = len(f" or {_tagged((key, rewrite(operand)))}".encode())
        if length > room:
            packs.append({})
            room = LONGEST_QUERY
        packs[-1][key], room = operand, room - length
    return [union(pack) for pack in packs]


def union_key(labels: Mapping[str, str]) -> str:
    """The key of the query in a union that produced the series with these labels."""
    return labels.get(UNION_LABEL, "0")


def _tagged(operand: tuple[str, str]) -> str:
    return f'label_replace({operand[1]}, "{UNION_LABEL}", "{operand[0]}", "", "")'
