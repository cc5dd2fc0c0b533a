"""Asks a server what exists, and builds its catalog from the answers."""

from collections import defaultdict

from rootward.model import Gap, GapKind
from rootward.prometheus import promql
from rootward.prometheus.client import Labels, Pending, QueryError, Reader
from rootward.prometheus.discovery._capabilities import Capabilities
from rootward.prometheus.discovery._catalog import Catalog
from rootward.prometheus.discovery._intervals import OPTIONAL_SHARE
from rootward.prometheus.discovery._pod_index import FactQuery

# Approximate memory for one entity.
_ENTITY_BYTES = 1000


def build_catalog(
    reader: Reader,
    capabilities: Capabilities,
    seconds: float,
    namespaces: frozenset[str] = frozenset(),
) -> Catalog:
    """Catalogs all that had a sample in the last `seconds`, including services now down."""

    def request(*, supplements: bool) -> list[Pending[list[Labels]]]:
        queries = {
            str(index): bound.entities_query(seconds)
            for index, bound in enumerate(capabilities.bound_sources)
            if bound.preset.supplement == supplements
        }
        unions = promql.unions(queries, reader.rewrite)
        return [reader.labels(query, capabilities.end) for query in unions]

    def compute() -> Catalog:
        facts = FactQuery(
            [f for p in capabilities.presets for f in p.facts], capabilities.name_index, seconds
        )
        required, optional = request(supplements=False), request(supplements=True)
        pending_facts = reader.labels(facts.text, capabilities.end) if facts.text else None
        found = [labels for pending in required for labels in reader.wait(pending)]
        gaps = list(capabilities.gaps)

        def or_a_gap(pending: Pending[list[Labels]], unanswered: GapKind) -> list[Labels]:
            try:
                return reader.wait(pending, OPTIONAL_SHARE)
            except QueryError as error:
                kind = GapKind.FAILED if error.rejected else unanswered
                gaps.append(Gap(kind, f"Could not read what runs where. {error}"))
                return []

        # A component that is not found may be the cause, while the pods only add detail.
        found += [labels for each in optional for labels in or_a_gap(each, GapKind.UNANSWERED)]
        pod_index = facts.read(or_a_gap(pending_facts, GapKind.FAILED) if pending_facts else ())
        by_key = defaultdict(list)
        for labels in found:
            by_key[promql.union_key(labels)].append(labels)
        seen = {bound: by_key[str(index)] for index, bound in enumerate(capabilities.bound_sources)}
        return Catalog(capabilities, seen, pod_index, namespaces, list(dict.fromkeys(gaps)))

    def size(catalog: Catalog) -> int:
        return _ENTITY_BYTES * sum(map(len, catalog.entities.values()))

    return reader.cached(("catalog", capabilities.end, seconds, namespaces), compute, size)
