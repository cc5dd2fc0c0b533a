"""Starts everything that a wiring describes, and stops it again."""

import signal
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from lab.apps.replica import Replica
from lab.apps.settings import Settings
from lab.load import Load
from lab.monitoring import config, jobs
from lab.monitoring.rules import RuleGroup, rule_groups
from lab.servers import mariadb, postgres, rabbitmq, redis
from lab.servers.haproxy import Backend, load_balancer
from lab.servers.node import node_exporter, small_disk
from lab.servers.outside import OutsideServer
from lab.servers.process import HOST
from lab.servers.prometheus import alertmanager, prometheus
from lab.servers.store import RunningStore
from lab.wiring import App, Wiring, Worker
from rootward.demo.servers import free_port, write_yaml

_STORES = {
    "postgres": postgres.store,
    "mariadb": mariadb.store,
    "redis": redis.store,
    "rabbitmq": rabbitmq.store,
}
_SECONDS_PER_MESSAGE = 0.05


@contextmanager
def running_stack(
    wiring: Wiring, routes: Sequence[config.Route] = (), *, seed: int = 0
) -> Iterator["Stack"]:
    """Run `wiring` under load, and send its alerts along `routes`."""
    with ExitStack() as exits:
        yield Stack(wiring, routes, seed, exits)


class Stack:
    """The running parts, which `exits` stops. Stores, apps and the worker go by their job names."""

    def __init__(
        self, wiring: Wiring, routes: Sequence[config.Route], seed: int, exits: ExitStack
    ) -> None:
        self.wiring, self._exits = wiring, exits
        self._root = Path(exits.enter_context(tempfile.TemporaryDirectory(prefix="lab-")))
        self.jobs: list[jobs.Job] = []
        self.stores: dict[str, RunningStore] = {}
        self.apps: dict[str, list[Replica]] = {}
        self.disk: Path | None = None
        self.outside: OutsideServer | None = None

        self._start_node()
        self._start_outside()
        self._start_stores()
        if wiring.worker:
            self._start_worker(wiring.worker)
        entry = self._start_apps()
        self.load = exits.enter_context(Load(entry, wiring.rate, seed))
        self.alertmanager = exits.enter_context(
            alertmanager(self._folder("alertmanager"), config.alertmanager_config(routes))
        )
        self.prometheus_folder = self._folder("prometheus")
        self._write_rules()
        settings = config.prometheus_config(self.jobs, self.alertmanager.address)
        self.prometheus = exits.enter_context(prometheus(self.prometheus_folder, settings))

    def reload_rules(self, *extra: RuleGroup) -> None:
        """Have Prometheus evaluate the wiring's rules and the `extra` ones."""
        self._write_rules(*extra)
        self.prometheus.process.send_signal(signal.SIGHUP)

    def _write_rules(self, *extra: RuleGroup) -> None:
        groups = [*rule_groups(self.wiring), *extra]
        write_yaml(self.prometheus_folder / config.RULE_FILE, {"groups": groups})

    def _folder(self, name: str) -> Path:
        return Path(tempfile.mkdtemp(prefix=f"{name}-", dir=self._root))

    def _start_node(self) -> None:
        if node := self.wiring.node:
            folder = self._folder(node.name)
            if node.mountpoint:
                self.disk = self._exits.enter_context(small_disk(folder))
            exporter = self._exits.enter_context(node_exporter(folder))
            self.jobs.append(jobs.node_job(node, exporter.address, self.disk))

    def _start_outside(self) -> None:
        if outside := self.wiring.outside:
            self.outside = OutsideServer(self._folder("outside"))
            self._exits.enter_context(self.outside.server)
            self._exits.enter_context(self.outside.prober)
            self.jobs.append(jobs.probe_job(outside, self.outside))

    def _start_stores(self) -> None:
        for store in self.wiring.stores:
            started = self._exits.enter_context(_STORES[store.kind](self._folder(store.name)))
            self.stores[store.name] = started
            self.jobs.append(jobs.job(store.name, [started.metrics_address], started.metrics_path))

    def _start_worker(self, worker: Worker) -> None:
        [broker] = self.wiring.stores_of("rabbitmq")
        settings = Settings(
            name=worker.name,
            program="worker",
            port=free_port(),
            work=_SECONDS_PER_MESSAGE,
            stores={"rabbitmq": self.stores[broker].url},
            queue=worker.queue,
        )
        self._start_replicas([settings])

    def _start_apps(self) -> str:
        """Start the apps, callees first, and the proxy. Return the URL that users call."""
        proxy, first = self.wiring.proxy, self.wiring.apps[0]
        urls: dict[str, str] = {}
        backends = []
        for app in reversed(self.wiring.apps):
            replicas = [self._settings(app, urls) for _ in range(app.replicas)]
            self._start_replicas(replicas)
            port = replicas[0].port
            if proxy and (app is first or app.replicas > 1):
                port, ports = free_port(), [replica.port for replica in replicas]
                backends.append(Backend(proxy.backend_prefix + app.name, app.name, port, ports))
            urls[app.name] = f"http://{HOST}:{port}"
        if proxy:
            balancer = self._exits.enter_context(load_balancer(self._folder(proxy.name), backends))
            self.jobs.append(jobs.job(proxy.name, [balancer.address]))
        return urls[first.name]

    def _settings(self, app: App, urls: dict[str, str]) -> Settings:
        outside = self.outside if app.calls_outside else None
        return Settings(
            name=app.name,
            program=app.library,
            port=free_port(),
            work=app.work,
            calls=tuple(urls[name] for name in app.calls),
            stores={self.wiring.kind_of(name): self.stores[name].url for name in app.uses},
            queue=self.wiring.worker.queue if self.wiring.worker else "",
            outside=outside.url if outside else None,
            ca_file=str(outside.ca_file) if outside else None,
            disk=self.disk if app.writes_to_disk else None,
        )

    def _start_replicas(self, settings: Sequence[Settings]) -> None:
        name = settings[0].name
        self.apps[name] = [Replica(each, self._folder(name)) for each in settings]
        started = [self._exits.enter_context(replica.process) for replica in self.apps[name]]
        self.jobs.append(jobs.job(name, [process.address for process in started]))
