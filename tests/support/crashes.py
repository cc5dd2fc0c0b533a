"""Kills the service again and again while it works. The test and the benchmark share this."""

import itertools
import random
import threading
import time
from contextlib import suppress

import requests

from tests.support.outage import wait_for
from tests.support.rootward import eventually, rootward


def kill_after_a_write(stand_in, service):
    """Let the next post take effect, and kill the service before it hears so."""

    def fault(request):
        reply = stand_in._answer(request)
        is_post = request.path.endswith(("/chat.postMessage", "/annotations", "/notes"))
        if not (request.method == "POST" and is_post and service.process.poll() is None):
            return reply
        service.process.kill()
        service.process.wait()
        return None

    stand_in.inject(fault)


def crash(folder, settings, shop, grafana, slack, *, kills):
    """Return the incidents that were accepted, and the seconds from each start until it had
    finished all that the last had left."""
    chance, numbers, accepted, catch_ups = random.Random(0), itertools.count(), [], []
    victims = itertools.cycle([slack, grafana, None, None, None])
    finished = 0
    for kills_left in reversed(range(kills + 1)):
        started = time.monotonic()
        with rootward(folder, settings, wait_for="/healthz") as service:
            if accepted[finished:]:
                wait_for(service, *accepted[finished:])
                catch_ups.append(time.monotonic() - started)
                finished = len(accepted)
            if not kills_left:
                break
            if victim := next(victims):
                kill_after_a_write(victim, service)
            else:
                threading.Timer(chance.expovariate(1), service.process.kill).start()
            with suppress(requests.RequestException):
                for number in itertools.islice(numbers, 2):
                    accepted += service.send(shop.webhook(f"shop{number}"))
            eventually(lambda: service.process.poll() is not None, "the kill")
        grafana.recover()
        slack.recover()
    return accepted, catch_ups
