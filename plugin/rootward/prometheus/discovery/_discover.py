"""Asks a server what exists, and builds its catalog from the answers."""

from collections import defaultdict

from rootward.model import Gap, GapKind
from rootward.prometheus import promql
from rootward.prometheus.client import Labels, Pending, QueryError, Reader
from rootward.prometheus.discovery._capabilities import Capabilities
from rootward.prometheus.discovery._catalog import Catalog
from rootward.prometheus.discovery._intervals import PROBE_SHARE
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
        required, supplements = request(supplements=False), request(supplements=True)
        # A component that is not found may be the cause, while the pods only add detail.
        optional = reader.optional()
        pending_facts = optional.labels(facts.text, capabilities.end) if facts.text else None
        found = [labels for pending in required for labels in reader.wait(pending)]
        gaps = list(capabilities.gaps)

        def or_a_gap(asked: Reader, pending: Pending[list[Labels]], share: float) -> list[Labels]:
            try:
                return asked.wait(pending, share)
            except QueryError as error:
                kind = GapKind.FAILED if error.rejected else asked.failure_kind
                gaps.append(Gap(kind, f"Could not read what runs where. {error}"))
                return []

        found += [labels for each in supplements for labels in or_a_gap(reader, each, PROBE_SHARE)]
        pod_index = facts.read(or_a_gap(optional, pending_facts, 1) if pending_facts else ())
        by_key = defaultdict(list)
        for labels in found:
            by_key[promql.union_key(labels)].append(labels)
        seen = {bound: by_key[str(index)] for index, bound in enumerate(capabilities.bound_sources)}
        return Catalog(capabilities, seen, pod_index, namespaces, list(dict.fromkeys(gaps)))

    def size(catalog: Catalog) -> int:
        return _ENTITY_BYTES * sum(map(len, catalog.entities.values()))

    return reader.cached(("catalog", capabilities.end, seconds, namespaces), compute, size)
