from types import SimpleNamespace

import pytest

from rootward.service.jobs import queues
from rootward.service.jobs.queues import FLOOD_PER_SECOND, GAP_SECONDS, JobThrottle


@pytest.mark.parametrize(
    ("webhooks", "waiting", "cpu", "least", "most"),
    [
        (FLOOD_PER_SECOND - 1, 0, 0, 0, 0),
        (FLOOD_PER_SECOND, 0, 0, GAP_SECONDS, 2 * GAP_SECONDS),
        (0, 1, 0, GAP_SECONDS, 2 * GAP_SECONDS),
        (FLOOD_PER_SECOND, 0, 0.1, 0.4, 0.5),
        (FLOOD_PER_SECOND, 0, 60, 1, 1.1),  # The flood is over by then.
    ],
)
def test_jobs_are_spaced_out_only_in_a_flood(monkeypatch, webhooks, waiting, cpu, least, most):
    slept, spent = [], []
    clock = SimpleNamespace(
        monotonic=lambda: sum(slept), sleep=slept.append, thread_time=lambda: sum(spent)
    )
    monkeypatch.setattr(queues, "time", clock)
    throttle = JobThrottle(lambda: waiting)
    for _ in range(webhooks):
        throttle.note_webhook()
    with throttle.job():
        spent.append(cpu)
    with throttle.job():
        assert least <= sum(slept) <= most
