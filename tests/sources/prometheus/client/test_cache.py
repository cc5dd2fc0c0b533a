import weakref

import numpy as np

from rootward.sources.prometheus.client.cache import Cache, CachedResult


def test_a_query_in_flight_is_joined_and_a_failed_one_is_asked_again():
    cache = Cache(most_bytes=100)
    answer, is_owner = cache.claim("a")

    assert is_owner
    assert cache.claim("a") == (answer, False)
    answer.set_exception(OSError())
    assert cache.claim("a")[1]


def test_the_oldest_answers_make_room():
    cache = Cache(most_bytes=100)
    for key in "abc":
        cache.claim(key)[0].set_result(CachedResult(key, size=40))

    assert [cache.claim(key)[1] for key in "abc"] == [True, False, False]


def test_an_evicted_answer_is_freed_at_once():
    cache, answers = Cache(most_bytes=100), []
    for key in "abc":
        value = np.zeros(5)
        answers.append(weakref.ref(value))
        cache.claim(key)[0].set_result(CachedResult(value, size=40))

    assert [answer() is None for answer in answers] == [True, False, False]


def test_the_newest_answer_stays_though_it_is_too_large():
    cache = Cache(most_bytes=100)
    for key in "ab":
        cache.claim(key)[0].set_result(CachedResult(key, size=400))

    assert [cache.claim(key)[1] for key in "ab"] == [True, False]


def test_a_small_result_does_not_push_out_a_large_one():
    cache = Cache(most_bytes=100)
    for key, size in (("large", 400), ("small", 10), ("another", 10)):
        cache.claim(key)[0].set_result(CachedResult(key, size=size))

    assert [cache.claim(key)[1] for key in ("large", "small", "another")] == [False, True, False]


def test_the_wider_query_is_preferred_from_the_fourth_narrow_one_unless_it_failed():
    cache = Cache(most_bytes=100)

    assert [cache.prefers_wider("all", key, 1) for key in "aabcd"] == [False] * 4 + [True]
    cache.claim("all")[0].set_exception(OSError())
    assert not cache.prefers_wider("all", "e", 1)


def test_the_wider_query_waits_until_the_narrow_ones_have_read_as_much():
    cache = Cache(most_bytes=100)

    assert [cache.prefers_wider("all", key, 1 / 8) for key in range(9)] == [False] * 8 + [True]
