"""Private: keeps a diagnosis within one cluster, region or environment of a shared store."""

from rootward.prometheus.scope._index import read_scope_index
from rootward.prometheus.scope._labels import ScopeLabels
from rootward.prometheus.scope._scope import Scope, all_scopes, find_scope, named_scope

__all__ = ["Scope", "ScopeLabels", "all_scopes", "find_scope", "named_scope", "read_scope_index"]
