"""Starts a shop's processes, and injects faults into them."""

import json
import socket
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

import requests

from rootward.demo.servers import Server, free_port
from rootward.demo.shop.topology import USER, ServiceSpec, ShopCall, ShopFault, ShopTopology


@dataclass(frozen=True)
class Shop:
    """`servers` has a process for each service, and one for the users."""

    topology: ShopTopology
    servers: Mapping[str, Server]

    def inject(self, fault: ShopFault) -> None:
        server = self.servers[fault.service]
        server.check_alive()
        if fault.kind == "crash":
            server.process.kill()
            server.process.wait()
        else:
            _send_line(server, {"kind": fault.kind, "strength": fault.strength})


@contextmanager
def open_shop(
    topology: ShopTopology,
    folder: Path,
    *,
    seed: int = 0,
    program: Sequence[str] = ("-m", "rootward.demo.shop.service"),
    databases: Mapping[str, str] | None = None,
    host: str = "127.0.0.1",
    first_port: int | None = None,
) -> Iterator[Shop]:
    """Run the shop under load. `program` is Python's arguments for each process.

    `databases` has the connection string of each callee that is a PostgreSQL.
    """
    folder.mkdir(parents=True, exist_ok=True)
    specs = {**topology.services, USER: ServiceSpec(0, (ShopCall(topology.entry),))}
    with ExitStack() as stack:
        listeners = {
            name: stack.enter_context(_listen(host, first_port and first_port + place))
            for place, name in enumerate(specs)
        }
        common = {
            "ports": {name: listener.getsockname()[1] for name, listener in listeners.items()},
            "databases": dict(databases or {}),
            "seed": seed,
            "rate": topology.rate,
        }
        servers = {}
        # One at a time and the users last, so that no request waits for a process to start.
        for name, spec in specs.items():
            # Our copy of the socket must close, or a crashed service would still take calls.
            with listeners[name] as listener:
                process = _process(name, program, listener, folder)
                servers[name] = server = stack.enter_context(process)
                config = {"name": name, "spec": asdict(spec), "listener": listener.fileno()}
            try:
                _send_line(server, config | common)
                server.get("/metrics").raise_for_status()
            except (BrokenPipeError, requests.RequestException) as error:
                raise server.failure("did not start") from error
        yield Shop(topology, servers)


def _listen(host: str, port: int | None) -> socket.socket:
    if port:
        return socket.create_server((host, port))
    try:
        return socket.create_server((host, free_port()))
    except OSError:  # another shop took the port in that very instant
        return socket.create_server((host, 0))


@contextmanager
def _process(
    name: str, program: Sequence[str], listener: socket.socket, folder: Path
) -> Iterator[Server]:
    log = folder / f"{name}.log"
    with (
        log.open("wb") as output,
        subprocess.Popen(
            [sys.executable, "-P", *program],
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


def _send_line(server: Server, message: Mapping[str, object]) -> None:
    assert server.process.stdin is not None
    server.process.stdin.write(json.dumps(message).encode() + b"\n")
