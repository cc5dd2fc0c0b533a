"""Starts everything that a wiring describes, and stops it again."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from lab.apps.replica import Replica
from lab.apps.settings import Settings
from lab.load import Load
from lab.monitoring import config
from lab.monitoring.rules import rule_groups
from lab.servers import postgres
from lab.servers.process import HOST
from lab.servers.store import RunningStore
from lab.wiring import Wiring
from rootward.demo import Server, alertmanager, free_port, prometheus, write_yaml


@dataclass(frozen=True)
class Stack:
    """The running parts. Stores and apps go by their names in the wiring."""

    wiring: Wiring
    stores: dict[str, RunningStore]
    apps: dict[str, Replica]
    load: Load
    prometheus: Server
    alertmanager: Server


@contextmanager
def running_stack(
    wiring: Wiring, routes: Sequence[config.Route] = (), *, seed: int = 0, keep: Path | None = None
) -> Iterator[Stack]:
    """Run `wiring` under load. Prometheus's files outlast it if `keep` names a folder for them."""
    with ExitStack() as exits:
        root = Path(exits.enter_context(tempfile.TemporaryDirectory(prefix="lab-")))

        def folder(name: str) -> Path:
            (root / name).mkdir()
            return root / name

        stores = {
            store.name: exits.enter_context(postgres.store(folder(store.name)))
            for store in wiring.stores
        }
        kinds = {store.name: store.kind for store in wiring.stores}
        ports = {app.name: free_port() for app in wiring.apps}
        apps = {}
        for app in wiring.apps:
            settings = Settings(
                name=app.name,
                library=app.library,
                port=ports[app.name],
                calls=tuple(f"http://{HOST}:{ports[name]}" for name in app.calls),
                stores={kinds[name]: stores[name].url for name in app.uses},
            )
            apps[app.name] = Replica(settings, folder(app.name))
            exits.enter_context(apps[app.name].process)
        load = exits.enter_context(Load(apps[wiring.apps[0].name].process.url, wiring.rate, seed))

        jobs = [config.scrape_job(name, [app.process.address]) for name, app in apps.items()]
        jobs += [config.scrape_job(name, [each.metrics_address]) for name, each in stores.items()]
        manager = exits.enter_context(alertmanager(root, config.alertmanager_config(routes)))
        home = keep or folder("prometheus")
        write_yaml(home / config.RULE_FILE, {"groups": rule_groups(wiring)})
        server = exits.enter_context(
            prometheus(home, config.prometheus_config(jobs, manager.address))
        )
        yield Stack(wiring, stores, apps, load, server, manager)
