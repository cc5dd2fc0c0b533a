import json

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rootward.sources.prometheus.client.responses import parse, series_in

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
