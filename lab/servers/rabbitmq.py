"""RabbitMQ, with its own Prometheus plugin."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lab.servers.process import HOST, Process, program, unprivileged_folder
from lab.servers.store import RunningStore
from rootward.demo.servers import free_port

# One scheduler that never spins keeps an idle broker's CPU near zero.
_ERLANG_FLAGS = "+S 1:1 +sbwt none +sbwtdcpu none +sbwtdio none -start_epmd false"
_LOOPBACK_ONLY = "-kernel inet_dist_use_interface {127,0,0,1}"


@contextmanager
def store(folder: Path) -> Iterator[RunningStore]:
    # The script on PATH is Debian's wrapper, which switches to the system's own account.
    script = program("/usr/lib/rabbitmq/bin/rabbitmq-server", "rabbitmq-server")
    port, metrics_port, epmd_port = free_port(), free_port(), free_port()
    # Erlang would otherwise start this name server as a daemon that outlives the lab.
    epmd = [str(program("epmd", "erlang-base")), "-address", HOST, "-port", str(epmd_port)]
    with unprivileged_folder("rabbitmq") as (home, user), Process("epmd", epmd, epmd_port, folder):
        (home / "plugins").write_text("[rabbitmq_prometheus].\n")
        (home / "rabbitmq.conf").write_text(
            f"listeners.tcp.1 = {HOST}:{port}\n"
            f"prometheus.tcp.ip = {HOST}\n"
            f"prometheus.tcp.port = {metrics_port}\n"
            "collect_statistics_interval = 2000\n"
            "cluster_name = rabbit\n"
        )
        env = {
            "HOME": str(home),
            "ERL_EPMD_ADDRESS": HOST,
            "ERL_EPMD_PORT": str(epmd_port),
            "RABBITMQ_CONF_ENV_FILE": str(home / "none"),
            "RABBITMQ_CONFIG_FILE": str(home / "rabbitmq.conf"),
            "RABBITMQ_DIST_PORT": str(free_port()),
            "RABBITMQ_ENABLED_PLUGINS_FILE": str(home / "plugins"),
            "RABBITMQ_LOG_BASE": str(home),
            "RABBITMQ_LOGS": "-",
            "RABBITMQ_MNESIA_BASE": str(home / "data"),
            "RABBITMQ_NODENAME": "rabbit@localhost",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": f"{_ERLANG_FLAGS} {_LOOPBACK_ONLY}",
        }
        with Process("rabbitmq", [script], port, home, env, user) as process:
            url = f"amqp://{process.address}"
            yield RunningStore(process, url, url, f"{HOST}:{metrics_port}", "/metrics/per-object")
