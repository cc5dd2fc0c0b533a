import json
import re

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rootward.prometheus import _promql as promql
from rootward.prometheus.api._answers import parse, series_in
from rootward.prometheus.api._cache import Answer, Cache

_LABELS = st.dictionaries(st.text() | st.just("values"), st.text() | st.just('"values":[[1,"2"]]'))


@given(st.lists(st.tuples(_LABELS, st.lists(st.floats(), min_size=1))), st.integers(1, 200))
def test_the_quick_reading_equals_the_plain_one(series, size):
    spelled = {"nan": "NaN", "inf": "+Inf", "-inf": "-Inf"}
    result = [
        {
            "metric": labels,
            "values": [[n + 0.5, spelled.get(str(v), str(v))] for n, v in enumerate(vs)],
        }
        for labels, vs in series
    ]
    body = json.dumps({"data": {"result": result}}, separators=(",", ":")).encode()
    chunks = (body[start : start + size] for start in range(0, len(body), size))

    np.testing.assert_equal(series_in(parse(chunks)["data"]["result"]), series_in(result))


@given(st.sets(st.text(min_size=1), min_size=1), st.integers(30, 300))
def test_a_shortened_pattern_fits_and_loses_no_name(names, room):
    pattern = promql.at_least(names, room)

    assert len(promql.string(pattern).encode()) <= room
    assert all(re.fullmatch(pattern, name) for name in names)


@given(st.sets(st.text(min_size=1), min_size=1))
def test_the_room_that_names_ask_for_holds_them_in_full(names):
    room = 1 + sum(map(promql.room_for, names))

    assert promql.at_least(names, room) == promql.any_of(names)


def test_a_query_in_flight_is_joined_and_a_failed_one_is_asked_again():
    cache = Cache(most_bytes=100)
    answer, is_mine = cache.claim("a")

    assert is_mine
    assert cache.claim("a") == (answer, False)
    answer.set_exception(OSError())
    assert cache.claim("a")[1]


def test_the_oldest_answers_make_room():
    cache = Cache(most_bytes=100)
    for key in "abc":
        cache.claim(key)[0].set_result(Answer(key, size=40))

    assert [cache.claim(key)[1] for key in "abc"] == [True, False, False]


def test_the_newest_answer_stays_though_it_is_too_large():
    cache = Cache(most_bytes=100)
    for key in "ab":
        cache.claim(key)[0].set_result(Answer(key, size=400))

    assert [cache.claim(key)[1] for key in "ab"] == [True, False]


def test_the_whole_is_preferred_from_the_fourth_part_unless_it_failed():
    cache = Cache(most_bytes=100)

    assert [cache.prefers_whole("all", part) for part in "aabcd"] == [False] * 4 + [True]
    cache.claim("all")[0].set_exception(OSError())
    assert not cache.prefers_whole("all", "e")
