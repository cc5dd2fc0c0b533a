"""An HTTPS server that has no metrics, and the blackbox_exporter that probes it."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import trustme

from lab.servers.haproxy import haproxy
from lab.servers.process import HOST, exporter
from rootward.demo.servers import free_port, write_yaml

PROBE_MODULE = "http_2xx"
# Short enough for the usual warning to fire all along, as an alert that explains nothing.
_USUAL_VALIDITY = timedelta(days=20)


class OutsideServer:
    """`server` and `prober` are not started yet. Clients trust the authority in `ca_file`."""

    def __init__(self, folder: Path) -> None:
        self._authority = trustme.CA()
        self._certificate = folder / "server.pem"
        self.ca_file = folder / "ca.pem"
        self._authority.cert_pem.write_to_path(self.ca_file)
        self.issue_certificate()
        port = free_port()
        self.url = f"https://{HOST}:{port}/"
        self.server = haproxy(
            folder,
            port,
            "frontend outside\n"
            f"    bind {HOST}:{port} ssl crt {self._certificate}\n"
            "    option httpclose\n"  # Each call then checks the certificate again.
            "    http-request return status 200\n",
        )
        http = {"preferred_ip_protocol": "ip4", "tls_config": {"ca_file": str(self.ca_file)}}
        modules = {"modules": {PROBE_MODULE: {"prober": "http", "http": http}}}
        config = write_yaml(folder / "blackbox.yml", modules)
        self.prober = exporter("prometheus-blackbox-exporter", folder, f"--config.file={config}")

    def issue_certificate(self, validity: timedelta = _USUAL_VALIDITY) -> None:
        """Write a new certificate, which the server uses from its next start."""
        issued = self._authority.issue_cert(HOST, not_after=datetime.now(UTC) + validity)
        issued.private_key_and_cert_chain_pem.write_to_path(self._certificate)
