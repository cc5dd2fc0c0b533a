import pytest

from rootward.model.signals import spoken


@pytest.mark.parametrize(
    ("signal", "words"),
    [
        ("latency_alerted", "alerted latency"),
        ("errors_alerted", "alerted error rate"),
        ("latency_p95", "p95 latency"),
        ("node_filesystem_avail", "node free disk space"),
        ("queue_messages_ready_alerted", "alerted queue messages ready"),
        ("_", "_"),
    ],
)
def test_a_signal_is_put_into_words(signal, words):
    assert spoken(signal) == words
