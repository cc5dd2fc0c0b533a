import os
import subprocess
import sys

import requests

from tests.support.rootward import eventually

SHOP = [sys.executable, "-m", "rootward.demo"]


def test_the_shop_opens_alone_and_breaks_on_request(tmp_path_factory):
    # A socket's path must be short.
    options = {"env": os.environ | {"TMPDIR": str(tmp_path_factory.mktemp("s"))}, "text": True}
    crash = [*SHOP, "break", "catalog", "--fault", "crash"]
    assert "No shop is open" in subprocess.run(crash, capture_output=True, **options).stderr

    with subprocess.Popen([*SHOP, "open"], stdout=subprocess.PIPE, **options) as shop:
        try:
            name, address = shop.stdout.readline().split()
            assert name == "frontend"

            def works():
                return requests.get(f"http://{address}", timeout=30).ok

            eventually(works)
            subprocess.run(crash, check=True, **options)
            eventually(lambda: not any(works() for _ in range(5)))
        finally:
            shop.terminate()
    assert shop.returncode == 0
