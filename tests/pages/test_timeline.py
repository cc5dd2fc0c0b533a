from datetime import timedelta

from rootward.model import Change, Recovery, Report, Service, Snapshot, Symptom
from rootward.model.feedback import ShownAnswer
from rootward.pages.timeline import overturned, timeline
from tests.support.exporting import FIRED, blaming


def test_a_crash_loop_is_one_entry_and_hides_no_rollout():
    cart = Service("cart")
    restarts = [Change(cart, "restart", 1000 + 15 * number) for number in range(20)]
    changes = (Change(cart, "rollout", 990, "v2"), *restarts, Change(cart, "restart", 5000))
    snapshot = Snapshot(symptoms=(Symptom(5000, cart),), changes=changes)

    entries = timeline([], snapshot, Report(verdict="normal", summary=""), None)

    assert [entry.text for entry in entries] == [
        "cart was rolled out (v2).",
        "cart restarted, the first of 20 times.",
        "cart restarted.",
    ]


def test_it_tells_a_recovery_a_relapse_and_a_new_cause_once_each():
    at = [FIRED + timedelta(minutes=n) for n in range(7)]
    cart, later = blaming("cart"), {"earlier_cause": Recovery(name="cart", at=at[4])}
    answers = [
        ShownAnswer(at[0], cart),
        ShownAnswer(at[2], cart.model_copy(update={"recovered_at": at[1]})),
        ShownAnswer(at[3], cart),
        ShownAnswer(at[5], cart.model_copy(update={"recovered_at": at[4]})),
        ShownAnswer(at[6], blaming("web").model_copy(update=later)),
    ]

    assert [entry.text for entry in timeline([], Snapshot(), None, None, answers)] == [
        "Rootward blamed cart.",
        "cart recovered.",
        "Rootward saw the trouble in cart return.",
        "cart recovered.",
        "Rootward revised its answer, and blamed web.",
    ]
    assert overturned(answers) is None
    assert overturned([answers[0], ShownAnswer(at[1], blaming("web", "unclear"))]) == (
        at[1],
        "cart",
    )
