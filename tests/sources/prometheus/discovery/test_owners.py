import pytest

from rootward.model import Service
from rootward.sources.prometheus.discovery.matching import Owners

NAMES = ["shop/cart", "shop/cart-worker", "shop/paymentservice", "shop/config-server", "mail"]
NAMES += ["shop/search", "staging/search"]


@pytest.mark.parametrize(
    ("name", "namespace", "owner"),
    [
        ("cart-config", "shop", "shop/cart"),
        ("acme-cart-env", "", "shop/cart"),
        ("cart-worker-config", "shop", "shop/cart-worker"),
        ("payment-keys", "shop", "shop/paymentservice"),
        ("mail-config", "anywhere", "mail"),
        ("search-config", "staging", "staging/search"),
        ("search-staging", "", "staging/search"),
        ("shop-search", "", "shop/search"),
        ("search", "", None),
        ("cart-staging", "shop", None),
        ("cart-config", "other", None),
        ("carton-config", "shop", None),
        ("", "", None),
    ],
)
def test_an_object_belongs_to_the_component_that_it_is_named_after(name, namespace, owner):
    services = {each: Service(*reversed(each.split("/"))) for each in NAMES}
    assert Owners(services.values()).find(name, namespace) == services.get(owner)
