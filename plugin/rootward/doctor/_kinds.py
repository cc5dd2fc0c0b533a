"""Guesses a component's kind from its name."""

import re

from rootward.model import ComponentKind

# Only the ending counts, since `cache-warmer` and `queue-worker` are services.
_ENDINGS = {
    ComponentKind.DATABASE: "db|database|sql",
    ComponentKind.CACHE: "cached?",
    ComponentKind.QUEUE: "mq|queue|broker",
    ComponentKind.PROXY: "proxy|balancer",
}


def guess_kind(name: str) -> ComponentKind:
    for kind, endings in _ENDINGS.items():
        if re.search(rf"({endings})([-_](primary|replica|server))?[-_\d]*$", name.lower()):
            return kind
    return ComponentKind.SERVICE
