import threading
from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from rootward.service.worker import BusyError
from rootward.service.worker.supervisor import QuestionQueue


def test_one_question_runs_two_wait_and_the_rest_are_refused_at_once():
    started, may_end = [], threading.Event()

    def slow(question):
        started.append(may_end.is_set())
        may_end.wait(60)
        return question

    queue = QuestionQueue(slow)
    with ThreadPoolExecutor(8) as pool:
        ending = as_completed([pool.submit(queue.ask, number) for number in range(8)], 60)
        for _ in range(5):
            with pytest.raises(BusyError, match="Ask again"):
                next(ending).result()
        assert len(started) <= 1
        may_end.set()
        assert len({each.result() for each in ending}) == 3
    assert queue.ask("next") == "next"
