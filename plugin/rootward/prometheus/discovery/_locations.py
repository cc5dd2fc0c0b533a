"""The addresses of the databases, caches, queues and proxies, as their own metrics give them."""

from collections.abc import Iterator
from typing import NamedTuple

from rootward.model import Service
from rootward.prometheus.discovery._addresses import LOOPBACK, Address
from rootward.prometheus.discovery._components import ComponentNames, Seen
from rootward.prometheus.discovery._name_index import first_value
from rootward.prometheus.discovery._topology import ServiceMap


class Location(NamedTuple):
    """A component is scraped at `instance`, and serves at `server` if its exporter says so."""

    component: Service
    instance: str
    server: str

    @property
    def is_remote(self) -> bool:
        """Whether it runs on another host than its exporter."""
        own = (LOOPBACK, Address.parse(self.instance).host)
        return bool(self.server) and Address.parse(self.server).host not in own


def locations_in(seen: Seen, names: ComponentNames, topology: ServiceMap) -> Iterator[Location]:
    for bound, rows in seen.items():
        source = bound.source
        if source.service and bound.location_labels and not source.reference:
            server_labels = bound.labels(source.service.address)
            for labels in rows:
                if (named := names.subject(bound, labels)) and (known := topology.resolve(named)):
                    server = first_value(labels, server_labels)
                    yield Location(known, labels.get("instance", ""), server)
