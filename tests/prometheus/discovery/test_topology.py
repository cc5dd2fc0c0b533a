from rootward.model import Service
from rootward.prometheus.discovery import Topology

CART, STAGED = Service("cart", "shop"), Service("cart", "staging")


def test_the_alerts_namespace_settles_which_namesake_a_trace_means():
    traced = Service("cart")

    assert Topology({traced}, {CART, STAGED}, {}, {"staging"}).resolve(traced) == STAGED
    assert Topology({traced}, {CART, STAGED}, {}).resolve(traced) == traced
    assert Topology({Service("cart", "team")}, {CART}, {}).services == {CART}
