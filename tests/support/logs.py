"""Log lines for the shop of `Scene`."""

from collections import defaultdict

import numpy as np

from rootward.logs import count_patterns, read_entries
from rootward.model import Log, Service
from tests.support.scene import LATENCIES, LENGTH, ONSET, START

BEGAN, END = START + 60 * ONSET, START + 60 * (LENGTH - 1)
FIRST = END - 3600
CRASH = "ERROR Charge failed: KeyError: 'currency' for ann@example.com"
TIMEOUT = "ERROR Calling the next service failed: read timed out"
# Messages, with the parts of each that nobody may see.
LEAKS = {
    "Cannot open ledger:Swordfish!x@tcp(db:3306)/ledger": "Swordfish",
    "Cannot parse <Password>Sword!Fish9</Password>": "Sword Fish9",
    "Invalid password for user admin: Winter!Is#Coming": "Winter Coming",
    "Bad setting SECRET_KEY: Harbour!Light": "Harbour",
    "Command failed: mysqldump -pOpen#Sesame": "pOpen Sesame",
    "Failing row contains (17, Jane Doe, Baker Street)": "Jane Baker Street",
    "login failed: jane / correcthorse": "jane correcthorse",
    "Sign-in was refused: marcus / letmein": "marcus letmein",
    "Wrong password: sunshine on my shoulders": "sunshine shoulders",
}


class ShopLogs:
    """Each service logs that it got a request and that it answered, some 20 times a minute."""

    def __init__(self):
        self._rng, self.lines = np.random.default_rng(0), defaultdict(list)
        for service in LATENCIES:
            for number, at in enumerate(self.moments(20)):
                self.lines[service] += [
                    (at, f"INFO Request {number} was received"),
                    (at, f"INFO Answer was sent in {number % 90} ms"),
                ]

    def moments(self, per_minute, since=FIRST, until=END):
        return self._rng.uniform(since, until, round(per_minute * (until - since) / 60)).tolist()

    def add(self, service, line, per_minute=10, since=BEGAN, until=END):
        self.lines[service] += [(at, line) for at in self.moments(per_minute, since, until)]
        return self

    def stop(self, service, text):
        lines = self.lines[service]
        self.lines[service] = [(at, line) for at, line in lines if at < BEGAN or text not in line]
        return self

    def logs(self):
        return {
            Service(name): Log(((FIRST, END),), count_patterns(read_entries(sorted(lines))))
            for name, lines in self.lines.items()
        }

    def push_to(self, loki, labels=lambda name: {"app": name}):
        for name, lines in self.lines.items():
            for at, line in lines:
                loki.push(labels(name), at, line)
