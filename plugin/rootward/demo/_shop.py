"""Opens a shop of real processes, and breaks it."""

import json
import socket
import subprocess
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

import requests

from rootward.demo._servers import Server, free_port
from rootward.demo._topology import USER, Call, Fault, Role, Topology


@dataclass(frozen=True)
class Shop:
    """`servers` has a process for each service, and one for the users."""

    topology: Topology
    servers: Mapping[str, Server]
    unmonitored: Collection[str]

    def inject(self, fault: Fault) -> None:
        server = self.servers[USER if fault.kind == "surge" else fault.service]
        server.check_alive()
        if fault.kind == "crash":
            server.process.kill()
            server.process.wait()
        else:
            _tell(server, {"kind": fault.kind, "strength": fault.strength})


@contextmanager
def open_shop(
    topology: Topology,
    folder: Path,
    *,
    seed: int = 0,
    unmonitored: Collection[str] = (),
    host: str = "127.0.0.1",
    first_port: int | None = None,
) -> Iterator[Shop]:
    """Run the shop under load. No metric mentions a service that is `unmonitored`."""
    folder.mkdir(parents=True, exist_ok=True)
    roles = {**topology.services, USER: Role(0, (Call(topology.entry),))}
    with ExitStack() as stack:
        listeners = {
            name: stack.enter_context(_listen(host, first_port and first_port + place))
            for place, name in enumerate(roles)
        }
        common = {
            "ports": {name: listener.getsockname()[1] for name, listener in listeners.items()},
            "unmonitored": list(unmonitored),
            "seed": seed,
            "rate": topology.rate,
        }
        servers = {}
        # One at a time and the users last, so that no request waits for a process to start.
        for name, role in roles.items():
            # Our copy of the socket must close, or a crashed service would still take calls.
            with listeners[name] as listener:
                servers[name] = server = stack.enter_context(_process(name, listener, folder))
                plan = {"name": name, "role": asdict(role), "listener": listener.fileno()}
            try:
                _tell(server, plan | common)
                server.get("/metrics").raise_for_status()
            except (BrokenPipeError, requests.RequestException) as error:
                raise server.failure("did not start") from error
        yield Shop(topology, servers, unmonitored)


def _listen(host: str, port: int | None) -> socket.socket:
    if port:
        return socket.create_server((host, port))
    try:
        return socket.create_server((host, free_port()))
    except OSError:  # another shop took the port in that very instant
        return socket.create_server((host, 0))


@contextmanager
def _process(name: str, listener: socket.socket, folder: Path) -> Iterator[Server]:
    log = folder / f"{name}.log"
    with (
        log.open("wb") as output,
        subprocess.Popen(
            [sys.executable, "-P", "-m", "rootward.demo._service"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.STDOUT,
            pass_fds=[listener.fileno()],
        ) as process,
    ):
        try:
            yield Server(name, listener.getsockname()[1], process, log)
        finally:
            process.kill()


def _tell(server: Server, order: Mapping[str, object]) -> None:
    assert server.process.stdin is not None
    server.process.stdin.write(json.dumps(order).encode() + b"\n")
