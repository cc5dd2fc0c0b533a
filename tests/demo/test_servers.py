import socket

import pytest

from rootward.demo import servers
from rootward.demo.errors import DemoError
from rootward.demo.servers import alertmanager, free_port, prometheus

ROUTING = {"route": {"receiver": "nobody"}, "receivers": [{"name": "nobody"}]}


def test_servers_are_ready_inside_the_block_and_gone_after_it(tmp_path):
    port = free_port()
    with prometheus(tmp_path, {}, port=port) as first, alertmanager(tmp_path, ROUTING) as second:
        assert first.url == f"http://127.0.0.1:{port}"
        assert first.get("/api/v1/query", query="1+1").json()["data"]["result"][1] == "2"
        assert second.get("/api/v2/alerts").json() == []
    assert None not in (first.process.poll(), second.process.poll())


def test_no_port_is_given_out_twice():
    assert len({free_port() for _ in range(1000)}) == 1000


def test_a_failure_shows_the_end_of_the_log(tmp_path):
    with pytest.raises(DemoError, match="field typo not found"), prometheus(tmp_path, {"typo": 1}):
        pass


def test_a_port_that_was_taken_meanwhile_is_replaced(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ports = [free_port(), taken.getsockname()[1]]
        monkeypatch.setattr(servers, "free_port", ports.pop)
        with prometheus(tmp_path, {}) as server:
            assert server.port != taken.getsockname()[1]
