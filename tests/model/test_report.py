import pytest

from rootward.model import Graph, Truth
from tests.support.exporting import report, suspect

NODE = suspect("cart", kind="node", slice={"node": "n7"})


def test_the_causes_are_the_convincing_suspects_under_that_verdict():
    suspects = [suspect("a"), suspect("b", confidence=0.6), suspect("c", confidence=0.59)]
    assert [cause.service for cause in report(suspects=suspects).causes] == ["a", "b"]
    assert report("unclear", suspects=suspects).causes == ()


def test_a_name_has_its_namespace_only_where_another_shares_it():
    cart, twin = suspect("cart"), suspect("cart", namespace="staging")
    graph = Graph(calls=[("web", "shop/cart")])
    assert report(suspects=[cart]).name_of(cart) == "cart"
    assert report(suspects=[cart], graph=graph).name_of(cart) == "shop/cart"
    assert report(suspects=[cart, twin]).name_of(twin) == "staging/cart"


@pytest.mark.parametrize(
    ("truth", "named", "is_right"),
    [
        (Truth(service="cart"), suspect("cart"), True),
        (Truth(service="cart", namespace="shop"), suspect("cart"), True),
        (Truth(service="cart", namespace="shop"), suspect("cart", namespace=None), True),
        (Truth(service="cart", namespace="staging"), suspect("cart"), False),
        (Truth(service="shop/cart"), suspect("cart"), True),
        (Truth(service="staging/cart"), suspect("cart"), False),
        (Truth(service="n7"), NODE, True),
        (Truth(service="cart"), NODE, False),
        (Truth(), suspect("cart"), False),
    ],
)
def test_a_truth_is_one_service_or_one_node(truth, named, is_right):
    answer = report(suspects=[suspect("db"), named])
    assert not truth.is_among_first(1, answer)
    assert truth.is_among_first(2, answer) is is_right
