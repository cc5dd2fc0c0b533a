"""Finds the metrics that programs name alike but for a prefix, such as `cart_build_info`."""

import re
from collections.abc import Collection, Iterable, Iterator

from rootward.prometheus.presets import MACRO, Source, selectors_in

# Each metric adds to the queries that find what exists.
_MOST_METRICS = 100


def with_prefixes(sources: Iterable[Source], metrics: Collection[str]) -> Iterator[Source]:
    """The sources, with a copy for each of `metrics` in place of one that takes any prefix.

    A pattern on `__name__` would be shorter, but some managed stores refuse it.
    """
    for source in sources:
        change = source.change
        if not (change and change.any_prefix and (macro := MACRO.search(change.query))):
            yield source
            continue
        ending = selectors_in(macro[2])[0].metric
        found = sorted(name for name in metrics if name == ending or name.endswith(f"_{ending}"))
        for name in [each for each in found if re.fullmatch(r"\w+", each, re.ASCII)][
            :_MOST_METRICS
        ]:
            named = change.model_copy(
                update={"query": re.sub(rf"\b{ending}\b", name, change.query)}
            )
            yield source.model_copy(update={"change": named})
