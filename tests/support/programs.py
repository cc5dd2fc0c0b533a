"""Runs real programs with their exporters, first well and then with a fault.

Each function is a generator. It yields its metrics' URL three times: at the start, after some
ordinary work, and with the fault.
"""

import os
import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psycopg
import pytest
import requests

from lab.servers import postgres
from lab.servers.process import HOST, Process, exporter, program, unprivileged_folder
from rootward.demo.servers import free_port
from tests.support.rootward import eventually


def get(url, times=1):
    return [requests.get(url, timeout=120) for _ in range(times)][-1].text


def shows(url, text):
    eventually(lambda: text in get(url), f"{text} at {url}")
    return url


def pgbouncer(folder):
    """A transaction holds the pool's only connection, and three clients wait."""
    name = "prometheus-pgbouncer-exporter"
    version = shutil.which(name) and subprocess.getoutput(f"{name} --version")
    if "pgbouncer_exporter" not in (version or ""):
        pytest.skip("This needs the community's pgbouncer_exporter, as `make test-current` has")
    port, binary = free_port(), program("pgbouncer", "pgbouncer")
    with postgres.server() as server, unprivileged_folder("pgbouncer") as (home, user):
        (home / "pgbouncer.ini").write_text(
            f"[databases]\nshop = host={HOST} port={server.port} dbname=postgres user=postgres\n"
            f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {port}\nunix_socket_dir =\n"
            "auth_type = any\npool_mode = transaction\ndefault_pool_size = 1\n"
            "ignore_startup_parameters = extra_float_digits\n"
        )
        url = f"postgres://app@{HOST}:{port}/{{}}?sslmode=disable"

        def query():
            with psycopg.connect(url.format("shop"), autocommit=True) as session:
                session.execute("SELECT 1")

        with (
            Process("pgbouncer", [binary, "pgbouncer.ini"], port, home, user=user),
            exporter(name, folder, f"--pgBouncer.connectionString={url.format('pgbouncer')}") as it,
            ThreadPoolExecutor(3) as clients,
        ):
            query()
            yield (metrics := f"{it.url}/metrics")
            query()
            yield metrics
            with psycopg.connect(url.format("shop")) as holder:
                holder.execute("SELECT 1")
                for _ in range(3):
                    clients.submit(query)
                yield shows(
                    metrics, 'client_waiting_connections{database="shop",user="postgres"} 3'
                )


def etcd(folder):
    """Its database grows past the quota."""
    port = free_port()
    command = [program("etcd", "etcd-server"), "--quota-backend-bytes=200000"]
    command += [f"--{use}-client-urls=http://{HOST}:{port}" for use in ("listen", "advertise")]
    with Process("etcd", [*command, f"--listen-peer-urls=http://{HOST}:0"], port, folder) as it:

        def put(size):
            item = {"key": "YQ==", "value": "YWFh" * size}
            return requests.post(f"{it.url}/v3/kv/put", json=item, timeout=120).text

        yield shows(metrics := f"{it.url}/metrics", "etcd_server_has_leader 1")
        put(1)
        yield metrics
        eventually(lambda: "space exceeded" in put(2000), "the quota")
        yield metrics


def caddy(folder):
    """Of ten requests, two go to a dead upstream and one gets a 500. Each passes two handlers."""
    admin, port = free_port(), free_port()
    (folder / "Caddyfile").write_text(
        f"{{\nadmin {HOST}:{admin}\nservers {{\nmetrics\n}}\n}}\n:{port} {{\nbind {HOST}\n"
        f"header X-A b\nrespond /ok 200\nrespond /bad 500\nreverse_proxy {HOST}:{free_port()}\n}}\n"
    )
    homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
    with Process("caddy", [program("caddy", "caddy"), "run"], port, folder, homes) as it:
        yield (metrics := f"http://{HOST}:{admin}/metrics")
        get(f"{it.url}/ok", 10)
        yield metrics
        for path, times in (("ok", 7), ("dead", 2), ("bad", 1)):
            get(f"{it.url}/{path}", times)
        yield metrics


def apache(folder):
    """Clients that send nothing take three of its four workers, and the exporter the last."""
    port, own = free_port(), free_port()
    modules = ("mpm_prefork", "authz_core", "status")
    (folder / "httpd.conf").write_text(
        "".join(f"LoadModule {m}_module /usr/lib/apache2/modules/mod_{m}.so\n" for m in modules)
        + f"Listen {HOST}:{port}\nServerName localhost\nPidFile pid\nErrorLog errors\n"
        "User nobody\nGroup nogroup\nStartServers 4\nMinSpareServers 4\nServerLimit 4\n"
        "MaxRequestWorkers 4\nKeepAlive Off\n<Location />\nSetHandler server-status\n</Location>\n"
    )
    # It signals its whole process group when it stops.
    httpd = ["setsid", program("apache2", "apache2-bin"), "-d", folder, "-f", "httpd.conf"]
    name = "prometheus-apache-exporter"
    flags = [f"--telemetry.address={HOST}:{own}", f"--scrape_uri=http://{HOST}:{port}/?auto"]
    with (
        Process("apache", [*httpd, "-DFOREGROUND"], port, folder) as server,
        Process(name, [program(name, name), *flags], own, folder) as it,
        ExitStack() as clients,
    ):
        yield (metrics := f"{it.url}/metrics")
        get(server.url, 9)
        yield shows(metrics, 'apache_workers{state="busy"} 1')
        for _ in range(3):
            clients.enter_context(socket.create_connection((HOST, port))).send(b"G")
        yield shows(metrics, 'apache_workers{state="busy"} 4')


def process_group(folder):
    """The only process of a group ends."""
    name = f"mailer{os.getpid()}"
    (folder / name).symlink_to(shutil.which("cat"))
    (folder / "groups.yml").write_text(f"process_names: [{{name: mailer, comm: [{name}]}}]")
    with (
        subprocess.Popen([folder / name], stdin=subprocess.PIPE) as mailer,
        exporter("prometheus-process-exporter", folder, "--config.path=groups.yml") as it,
    ):
        yield (metrics := f"{it.url}/metrics")
        yield metrics
        mailer.communicate()
        yield shows(metrics, 'num_procs{groupname="mailer"} 0')


LEAKING = """
import os, resource, sys, prometheus_client
resource.setrlimit(resource.RLIMIT_NOFILE, (200, 200))
prometheus_client.start_http_server(int(sys.argv[1]), sys.argv[2])
open("leak").read()
leaked = [os.dup(0) for _ in range(188)]
open("leak").read()
"""


def leaking_files(folder):
    """A process keeps nearly all of its 200 file descriptors open."""
    port = free_port()
    os.mkfifo(folder / "leak")
    with Process("app", [sys.executable, "-c", LEAKING, str(port), HOST], port, folder) as it:
        yield it.url
        yield it.url
        (folder / "leak").write_text("")
        yield shows(it.url, "process_open_fds 19")


BLOCKING = """
const client = require("prom-client");
client.collectDefaultMetrics();
require("http").createServer(async (request, response) => {
  const pause = () => new Promise((done) => setTimeout(done, 50));
  await pause();
  for (const end = Date.now() + (request.url == "/block" ? 2000 : 0); Date.now() < end; );
  await pause();
  response.end(request.url == "/metrics" ? await client.register.metrics() : "");
}).listen(process.argv[1], process.argv[2]);
"""


def node(folder):
    """A request blocks the event loop for two seconds."""
    port, binary = free_port(), program("node", "nodejs")
    if subprocess.run([binary, "-e", 'require("prom-client")'], capture_output=True).returncode:
        pytest.skip("NODE_PATH does not lead to prom-client")
    with Process("node", [binary, "-e", BLOCKING, str(port), HOST], port, folder) as it:
        yield (metrics := f"{it.url}/metrics")
        yield metrics
        get(f"{it.url}/block")
        yield metrics


def _redis(folder):
    port = free_port()
    command = [program("redis-server", "redis-server"), "--bind", HOST, "--port", str(port)]
    return Process("redis", command, port, folder)


TASKS = """
import celery
app = celery.Celery()

@app.task(name="invert")
def invert(number):
    return 1 / number
"""


def _sender(server):
    app = pytest.importorskip("celery").Celery(broker=f"redis://{server.address}")
    return lambda *numbers: [app.send_task("invert", [each]) for each in numbers]


def celery_list(folder):
    """Tasks are sent, and no worker takes them."""
    with _redis(folder) as server:
        flags = f"--redis.addr={server.address}", "--check-single-keys=celery"
        with exporter("prometheus-redis-exporter", folder, *flags) as it:
            yield (metrics := f"{it.url}/metrics")
            yield metrics
            _sender(server)(*range(200))
            yield metrics


def flower(folder):
    """Half of a worker's tasks fail."""
    pytest.importorskip("flower")
    (folder / "tasks.py").write_text(TASKS)
    with _redis(folder) as server:
        port, send = free_port(), _sender(server)
        celery = [sys.executable, "-m", "celery", "-A", "tasks", "-b", f"redis://{server.address}"]
        work = ["worker", "-E", "-n", "mailer@host-1", "-P", "solo", "--without-mingle"]
        with (
            Process("flower", [*celery, "flower", f"--address={HOST}", f"--{port=}"], port, folder),
            Process("worker", [*celery, *work], port, folder),
        ):
            yield shows(
                metrics := f"http://{HOST}:{port}/metrics", 'online{worker="mailer@host-1"}'
            )
            send(*[1] * 10)
            yield shows(metrics, 'type="task-succeeded",worker="mailer@host-1"} 10')
            send(*[1] * 5, *[0] * 5)
            yield shows(metrics, 'type="task-failed",worker="mailer@host-1"} 5')


DJANGO = """
import sys, django.conf, prometheus_client
from wsgiref.simple_server import make_server
port, host, database, memcached = sys.argv[1:]
django.conf.settings.configure(
    DATABASES={"default": {"ENGINE": "django_prometheus.db.backends.postgresql",
        "HOST": host, "PORT": database, "USER": "postgres", "NAME": "postgres"}},
    CACHES={"default": {"BACKEND": "django_prometheus.cache.backends.memcached.PyMemcacheCache",
        "LOCATION": f"{host}:{memcached}"}},
)
from django.core.cache import cache
from django.db import connection

def app(request, respond):
    if request["PATH_INFO"] != "/metrics":
        cache.get(request["PATH_INFO"]) or cache.set(request["PATH_INFO"], 1)
        connection.cursor().execute("SELECT 1")
        connection.close()
    return prometheus_client.make_wsgi_app()(request, respond)

make_server(host, int(port), app).serve_forever()
"""


def django(folder):
    """Its PostgreSQL, which has no exporter, stops. One look-up in five misses the cache."""
    pytest.importorskip("django_prometheus")
    port, own = free_port(), free_port()
    cache = [program("memcached", "memcached"), "-u", "nobody", "-l", HOST, "-p", str(own)]
    with postgres.server() as database, Process("memcached", cache, own, folder):
        command = [sys.executable, "-c", DJANGO, str(port), HOST, str(database.port), str(own)]
        with Process("django", command, port, folder) as it:
            yield (metrics := f"{it.url}/metrics")
            get(f"{it.url}/a", 5)
            yield metrics
            database.stop()
            get(f"{it.url}/b", 5)
            yield metrics
