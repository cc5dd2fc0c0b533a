from types import SimpleNamespace

from rootward.model import Change, Service, Snapshot, Symptom
from rootward.pages.incident import timeline


def test_a_crash_loop_is_one_entry_and_hides_no_rollout():
    cart = Service("cart")
    restarts = [Change(cart, "restart", 1000 + 15 * number) for number in range(20)]
    changes = (Change(cart, "rollout", 990, "v2"), *restarts, Change(cart, "restart", 5000))
    snapshot = Snapshot(symptoms=(Symptom(5000, cart),), changes=changes)

    entries = timeline([], snapshot, SimpleNamespace(suspects=(), cleared=()), None)

    assert [entry.text for entry in entries] == [
        "cart was rolled out (v2).",
        "cart restarted, the first of 20 times.",
        "cart restarted.",
    ]
