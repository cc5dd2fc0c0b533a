import re

from hypothesis import given
from hypothesis import strategies as st

from rootward.sources.prometheus import promql


@given(st.sets(st.text(min_size=1), min_size=1), st.integers(30, 300))
def test_a_shortened_pattern_fits_and_loses_no_name(names, room):
    pattern = promql.covering_pattern(names, room)

    assert len(promql.string(pattern).encode()) <= room
    assert all(re.fullmatch(pattern, name) for name in names)


@given(st.sets(st.text(min_size=1), min_size=1))
def test_the_room_that_names_ask_for_holds_them_in_full(names):
    room = 1 + sum(map(promql.pattern_bytes, names))

    assert promql.covering_pattern(names, room) == promql.any_of(names)
