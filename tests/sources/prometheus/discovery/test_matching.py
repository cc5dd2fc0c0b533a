import pytest

from rootward.model import ComponentKind, Service
from rootward.sources.prometheus.discovery.matching import Address, NameMatcher

ORDERS, WORKER, API, USERS = map(Service, ("orders", "orders-worker", "api", "user-service"))
CART, STAGED = Service("cart", "shop"), Service("cart", "staging")
POSTGRES, MYSQL = Service("ledger-db"), Service("mysql")
MATCHER = NameMatcher(
    dict.fromkeys([ORDERS, WORKER, API, USERS, CART, STAGED], ComponentKind.SERVICE)
    | dict.fromkeys([POSTGRES, MYSQL], ComponentKind.DATABASE),
    targets=[
        (ORDERS, Address.parse("127.0.0.1:8001")),
        (WORKER, Address.parse("jobs-1.example.com:9000")),
        (POSTGRES, Address.parse("10.0.0.5:9187")),
        (MYSQL, Address.parse("10.0.0.5:9104")),
    ],
    servers=[(POSTGRES, Address.parse("pg.example.com:5432"))],
    aliases={Service("basket", "shop"): CART},
)


@pytest.mark.parametrize(
    ("name", "near", "found"),
    [
        ("orders_backend", "", ORDERS),
        ("be_orders", "", ORDERS),
        ("orders-api", "", ORDERS),
        ("OrdersService", "", ORDERS),
        ("orders@docker", "", ORDERS),
        ("be_orders_worker", "", WORKER),
        ("be_api", "", API),
        ("be_user", "", USERS),
        ("shop-cart-8080@kubernetes", "", CART),
        ("outbound|80||cart.staging.svc.cluster.local", "", STAGED),
        ("cart", "staging", STAGED),
        ("cart", "", None),
        ("orders-archive", "", None),
        ("app", "", None),
        ("psql", "", None),
    ],
)
def test_a_name_matches_without_the_words_that_people_add(name, near, found):
    assert MATCHER.by_name(Service(name), near) == found


@pytest.mark.parametrize(
    ("name", "found"),
    [
        ("shop-cart-web@kubernetes", CART),
        ("shop-basket-web@kubernetes", CART),
        ("shop-basket-http-8080@kubernetesgateway", CART),
        (
            "httproute-staging-cart-gw-traefik-ep-web-0-1c0cf64bde37d9d0df06-wrr@kubernetesgateway",
            STAGED,
        ),
        ("httproute/shop/cart-public/rule/0", CART),
        ("orders-worker-myproject@docker", WORKER),
        ("shop-cart-archive-80@kubernetes", None),
        ("httproute/shop/public/rule/0", None),
        ("orders-archive@file", None),
    ],
)
def test_a_backend_is_found_in_the_name_that_its_proxy_makes_up(name, found):
    assert MATCHER.by_backend(Service(name), "") == found


@pytest.mark.parametrize(
    ("address", "kind", "found"),
    [
        ("http://localhost:8001/health", "external", ORDERS),
        ("[::1]:8001", "external", ORDERS),
        ("localhost:25", "external", None),
        ("https://jobs-1.example.com/", "external", WORKER),
        ("http://orders:8080/health", "external", ORDERS),
        ("http://orders.dc1.internal", "external", ORDERS),
        ("http://cart.shop.svc.cluster.local", "external", CART),
        ("cart.staging:80", "external", STAGED),
        ("https://api.partner.com/v1", "external", None),
        ("pg.example.com", "database", POSTGRES),
        ("pg.example.com:6379", "database", None),
        ("10.0.0.5:3306", "database", MYSQL),
        ("10.0.0.5", "database", None),
        ("ledger-db.abc.cloud.example", "database", POSTGRES),
    ],
)
def test_an_address_matches_only_what_is_known_to_be_there(address, kind, found):
    assert MATCHER.by_address(Address.parse(address), "", ComponentKind(kind)) == found
