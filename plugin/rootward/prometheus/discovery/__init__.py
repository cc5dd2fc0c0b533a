"""Private: finds which metrics a server has, and the services, calls and nodes in them."""

from rootward.prometheus.discovery._bound_sources import BoundSource, bind_sources
from rootward.prometheus.discovery._capabilities import Capabilities, probe_capabilities
from rootward.prometheus.discovery._catalog import Catalog
from rootward.prometheus.discovery._discover import build_catalog
from rootward.prometheus.discovery._intervals import DAY, HOUR
from rootward.prometheus.discovery._metric_names import read_names
from rootward.prometheus.discovery._name_index import EXPORTED, NameIndex, first_value, spellings
from rootward.prometheus.discovery._name_labels import at_host, in_namespace
from rootward.prometheus.discovery._owners import Owners, words_of
from rootward.prometheus.discovery._plan import Entity, PlannedQuery, signals_of
from rootward.prometheus.discovery._pod_index import PodIndex
from rootward.prometheus.discovery._topology import ServiceMap

__all__ = [
    "DAY",
    "EXPORTED",
    "HOUR",
    "BoundSource",
    "Capabilities",
    "Catalog",
    "Entity",
    "NameIndex",
    "Owners",
    "PlannedQuery",
    "PodIndex",
    "ServiceMap",
    "at_host",
    "bind_sources",
    "build_catalog",
    "first_value",
    "in_namespace",
    "probe_capabilities",
    "read_names",
    "signals_of",
    "spellings",
    "words_of",
]
