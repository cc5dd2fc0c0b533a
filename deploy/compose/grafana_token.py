"""Gives Rootward a token for a new Grafana, whose provisioning files cannot hold one."""

import sys
import time
from pathlib import Path

import requests
from requests.adapters import HTTPAdapter, Retry

url, file = sys.argv[1], Path(sys.argv[2])
accounts = f"{url}/api/serviceaccounts"

grafana = requests.Session()
grafana.auth = ("admin", "admin")
grafana.hooks["response"] = [lambda response, **_: response.raise_for_status()]
until_it_has_started = Retry(60, backoff_factor=1, backoff_max=3, status_forcelist=[503])
grafana.mount(url, HTTPAdapter(max_retries=until_it_has_started))

found = grafana.get(f"{accounts}/search?query=rootward", timeout=30).json()["serviceAccounts"]
wanted = {"name": "rootward", "role": "Editor"}
account = found[0] if found else grafana.post(accounts, json=wanted, timeout=30).json()
name = {"name": f"rootward-{time.time_ns()}"}
token = grafana.post(f"{accounts}/{account['id']}/tokens", json=name, timeout=30).json()
file.touch(mode=0o600)
file.write_text(token["key"])
