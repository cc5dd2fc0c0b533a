import pytest

from lab.wiring import App, Store, Wiring, Worker

STORES = (Store("a", "postgres"), Store("b", "postgres"))


@pytest.mark.parametrize(
    ("apps", "more", "error"),
    [
        ([App("web", "flask", calls=("api",))], {}, "web needs api"),
        ([App("api", "plain"), App("web", "flask", calls=("api",))], {}, "web needs api"),
        ([App("web", "flask", uses=("db",))], {}, "web needs db"),
        ([App("web", "flask", uses=("a", "b"))], {"stores": STORES}, "two stores of one kind"),
        ([App("web", "flask", replicas=2)], {}, "need a proxy"),
        ([App("web", "flask")], {"worker": Worker("mailer", "emails")}, "RabbitMQ"),
    ],
)
def test_a_wiring_that_cannot_run_is_refused(apps, more, error):
    with pytest.raises(ValueError, match=error):
        Wiring("broken", tuple(apps), **more)
