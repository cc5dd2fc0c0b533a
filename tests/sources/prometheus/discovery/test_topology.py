from rootward.model import Service
from rootward.sources.prometheus.discovery.topology import ServiceMap

CART, STAGED = Service("cart", "shop"), Service("cart", "staging")


def test_the_alerts_namespace_settles_which_namesake_a_trace_means():
    traced = Service("cart")

    assert ServiceMap({traced}, {CART, STAGED}, {}, {"staging"}).resolve(traced) == STAGED
    assert ServiceMap({traced}, {CART, STAGED}, {}).resolve(traced) == traced
    assert ServiceMap({Service("cart", "team")}, {CART}, {}).services == {CART}
