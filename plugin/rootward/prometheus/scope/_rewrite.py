"""Rewrites any query so that it reads one scope, and each series once.

It works on the text: the parser is made for rules, and refuses queries as long as a fleet's.
"""

import re
from dataclasses import dataclass

from rootward.prometheus import promql
from rootward.prometheus.promql import STRING

_NAME = r"[a-zA-Z_:][\w:]*"
_BRACES = rf"""\{{(?:{STRING}|[^}}"'`])*\}}"""
_CLAUSES = "by|without|on|ignoring|group_left|group_right"
# The last five are MetricsQL's.
_WORDS = "and|or|unless|atan2|bool|offset|inf|nan|default|if|ifnot|limit|keep_metric_names"
_SHIFT = r"\s*(?:offset\b\s*-?\s*\d[\w.]*|@\s*(?:[\d.]+|(?:start|end)\(\)))"
_TOKEN = re.compile(
    rf"""{STRING} | \#[^\n]* | \[[^\]]*\] | \.?\d[\w.]*
    | (?:{_CLAUSES})\s*\((?:{STRING}|[^)"'`])*\)
    | (?:{_WORDS}|{_CLAUSES})(?![\w:])
    | {_NAME}(?=\s+(?:by|without)\s*\()
    | (?P<open>(?P<function>{_NAME})?\s*\() | (?P<close>\))
    | (?P<selector>(?=[a-z_:{{])(?P<metric>{_NAME})?(?:\s*(?P<braces>{_BRACES}))?)
      (?P<range>\s*\[[^\]:]*\])? (?P<shift>(?:{_SHIFT})*)
    | .""",
    re.VERBOSE | re.ASCII | re.DOTALL | re.IGNORECASE,
)
_BRANCH = re.compile(rf"({STRING})|\s+or\s+")
# These read more of a selector than its values, so it must stay their direct argument.
_READING_SELECTORS = ("timestamp", "absent")


@dataclass
class _OpenCall:
    """An open parenthesis. `start` is its place among the pieces written so far."""

    start: int
    function: str
    reads_selector: bool = False


@dataclass(frozen=True)
class Rewrite:
    """Adds `matchers` to every selector, and averages the series that differ only in `replicas`.

    Averaging, unlike picking one replica, bridges each one's gaps, and works on native histograms.
    """

    matchers: str = ""
    replicas: tuple[str, ...] = ()

    def __call__(self, query: str) -> str:
        if not (self.matchers or self.replicas):
            return query
        # Aggregating drops the metric's name, which such a query needs.
        replicas = () if "__name__" in query else self.replicas
        merged = f"avg without ({', '.join(replicas)}) ({{}})".format if replicas else str
        pieces: list[str] = []
        calls: list[_OpenCall] = []
        for token in _TOKEN.finditer(query):
            text = token[0]
            if token["open"]:
                calls.append(_OpenCall(len(pieces), token["function"] or ""))
            elif token["selector"]:
                text = self._selector(token) + (token["range"] or "") + token["shift"]
                if calls and (token["range"] or calls[-1].function in _READING_SELECTORS):
                    calls[-1].reads_selector = True
                elif not token["range"]:
                    text = merged(text)
            pieces.append(text)
            if token["close"] and calls and (call := calls.pop()).reads_selector:
                pieces[call.start :] = [merged("".join(pieces[call.start :]))]
        return "".join(pieces)

    def _selector(self, token: re.Match[str]) -> str:
        if not self.matchers:
            return token["selector"]
        own = (token["braces"] or "{}")[1:-1].strip().removesuffix(",")
        # MetricsQL has alternatives within a selector.
        own = _BRANCH.sub(lambda found: found[1] or f",{self.matchers} or ", own)
        return promql.selector(token["metric"] or "", own, self.matchers)
