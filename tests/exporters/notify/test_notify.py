"""The real Apprise, with local servers in place of the chats."""

import logging
import re
import socket
import ssl
import sys
import time
from datetime import UTC, datetime, timedelta

import pytest
import trustme
from apprise.plugins.discord import NotifyDiscord
from apprise.plugins.google_chat import NotifyGoogleChat

from rootward.config.loading import load_settings
from rootward.config.redaction import redactor
from rootward.model import InputError
from rootward.service.publishing import load_exporters
from rootward_exporters import storm
from rootward_exporters.delivery import PostponedError
from rootward_exporters.destinations import check_destinations
from tests.support.exporting import (
    SUMMARY,
    VERDICTS,
    alert,
    blaming,
    context,
    destination,
    filled_with,
    incident,
    publish,
    refused,
    report,
    sections,
)
from tests.support.standins.chat import ChatStandIn, smtp_server

MARKUP = "# @everyone <users/all> <at>x</at> [a](b) ![c](d) **e** ||f|| &#64;here <b>g</b> \\"


@pytest.fixture(autouse=True)
def _only_loopback(monkeypatch):
    """Apprise knows the addresses of real services."""
    resolve = socket.getaddrinfo

    def guarded(host, *rest, **options):
        assert host == "127.0.0.1"
        return resolve(host, *rest, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setattr(socket, "getfqdn", lambda *_: "rootward.example")


@pytest.fixture
def mailbox():
    with smtp_server() as server:
        yield server


@pytest.fixture
def chats(monkeypatch, tmp_path):
    """A server with TLS, and a URL of each chat that leads to it."""
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
    with ChatStandIn(tls) as chat:
        monkeypatch.setattr(NotifyDiscord, "notify_url", f"{chat.url}/api/webhooks")
        monkeypatch.setattr(NotifyGoogleChat, "notify_url", f"{chat.url}/v1/spaces/s/messages")
        own_host = [f"workflow://{chat.address}/flow/sig", f"mmosts://{chat.address}/hook"]
        yield chat, [*own_host, "discord://1/token", "gchat://space/key/token"]


def to(*urls, **more):
    return destination("notify", {"urls": list(urls), **more}, context())


def in_minutes(minutes):
    return datetime.now(UTC) + timedelta(minutes=minutes)


def test_each_service_gets_the_answer_with_a_link_in_its_own_markup(chats, mailbox):
    chat, urls = chats
    publish(to(*urls, mailbox.url()), incident(final_at=in_minutes(5)), report())
    page = "https://rootward.example/incidents/a1"
    links = [f"[Full report]({page})"] * 3 + [f"<{page}|Full report>"]
    for text, link in zip(chat.texts(), links, strict=True):
        assert all(part in text for part in ("🎯 Cause: payments in shop", SUMMARY, link))
    assert not any(b"github" in request.content for request in chat.requests)
    [mail] = mailbox.mails
    assert mail["Subject"] == "🎯 Cause: payments in shop (SlowFrontend)"
    assert f'<a href="{page}">Full report</a>' in mail.get_body(["html"]).get_content()


@pytest.mark.parametrize("verdict", VERDICTS)
@pytest.mark.parametrize("repeats", [1, 50])
def test_text_stays_text_and_within_every_limit(chats, mailbox, verdict, repeats):
    chat, urls = chats
    publish(to(*urls, mailbox.url()), *filled_with(MARKUP * repeats, verdict, count=10))
    texts = [*chat.texts(), mailbox.mails[0].get_body(["html"]).get_content()]
    assert len(texts) == 5
    for text in texts:
        assert all(part in text for part in ("everyone", "rootward.example/incidents/a1"))
        live = r"(?m)^# |@\w|&#64;|<users|<at>|<b>|<h1|<img|\]\([bd]\)|href=.[bd]|\*e\*|\|\|"
        assert re.findall(live, text) == []


def test_a_runbooks_address_cannot_end_its_link(chat):
    runbook = {"runbook_url": "https://wiki.example/a)@all"}
    publish(to(chat.mattermost()), incident(alerts=[alert(annotations=runbook)]), report())
    assert "[Runbook](https://wiki.example/a%29%40all)" in chat.texts()[0]


def test_an_unsure_answer_waits_until_it_is_final_or_the_alert_ends(chat):
    exporter, unsure = to(chat.mattermost()), report("unclear")
    error = refused(exporter, incident(final_at=in_minutes(5)), unsure)
    assert isinstance(error, PostponedError)
    assert (200 < error.retry_after <= 300, chat.requests) == (True, [])
    publish(exporter, incident(final_at=in_minutes(0)), unsure)
    publish(exporter, incident(id="b", final_at=in_minutes(5), resolved=True), unsure)
    assert [text[0] for text in chat.texts()] == ["❓", "✅"]


def test_only_a_changed_cause_is_sent_again_also_after_a_restart(chat):
    receipt = None
    for state, answer in [
        (incident(), blaming("cart", "unclear")),
        (incident(), blaming("db", "unclear")),
        (incident(), blaming("db")),
        (incident(alerts=[alert(), alert("Errors", "1")]), blaming("db")),
        (incident(), blaming("db", "unclear")),
        (incident(), blaming("cache")),
        (incident(resolved=True), blaming("cache")),
        (incident(merged_into="b"), blaming("cart")),
    ]:
        receipt = publish(to(chat.mattermost()), state, answer, receipt)
    assert [text.split(" (")[0] for text in chat.texts()] == [
        "❓ No clear cause",
        "🔄 Cause: db in shop",
        "🔄 Cause: cache in shop",
    ]
    assert "the earlier answer, which named db in shop." in chat.texts()[-1]


def test_each_alert_takes_its_first_route_and_a_url_is_told_once(chat):
    routes = [
        {"matchers": "team=db", "urls": [chat.mattermost("db"), chat.mattermost("all")]},
        {"matchers": 'team=~"db|web"', "urls": chat.mattermost("web")},
    ]
    exporter = to(chat.mattermost("all"), routes=routes)
    publish(exporter, incident(alerts=[alert(team="db"), alert("Other", "1")]), report())
    assert [len(chat.texts(hook)) for hook in ("db", "web", "all")] == [1, 0, 1]


def test_a_failure_is_retried_only_where_it_happened_and_names_no_secret(chat, caplog):
    caplog.set_level(logging.INFO)
    exporter, chat.gone = to(chat.mattermost("a"), chat.mattermost("b")), {"-a"}
    error = refused(exporter, incident(), report())
    assert str(error).startswith("Mattermost (URL 1 of notify.urls) answered with status 404.")
    assert not error.retryable
    chat.gone = set()
    for fault in (chat.fail, chat.go_down):
        fault(times=1)
        error = refused(exporter, incident(), report(), error.receipt)
        assert error.retryable
    receipt = publish(exporter, incident(), report(), error.receipt)
    assert [len(chat.texts(hook)) for hook in ("-a", "-b")] == [1, 1]
    assert chat.token not in f"{error} {receipt} {caplog.text}"


def test_a_slow_chat_is_waited_for_since_a_retry_would_be_a_copy(chat, monkeypatch):
    monkeypatch.setattr("apprise.URLBase.socket_read_timeout", 0.05)
    chat.inject(lambda request: time.sleep(0.3) or chat._answer(request))
    assert publish(to(chat.mattermost()), incident(), report())
    assert len(chat.texts()) == 1


def test_one_unknown_recipient_does_not_flood_the_others(mailbox, caplog):
    publish(to(mailbox.url("nobody@example.com,oncall@example.com")), incident(), report())
    assert [mail["To"] for mail in mailbox.mails] == ["oncall@example.com"]
    assert "reached only some" in caplog.text
    assert refused(to(mailbox.url("nobody@example.com")), incident(), report()).retryable


def test_a_storm_is_folded_but_a_cause_is_not(chat, monkeypatch):
    exporter, quiet = to(chat.mattermost()), report("normal")
    groups = [incident(id=f"g{number}") for number in range(storm.MOST_MESSAGES + 5)]
    for each in groups[:-5]:
        publish(exporter, each, quiet)
    assert all(isinstance(refused(exporter, each, quiet), PostponedError) for each in groups[-5:])
    monkeypatch.setattr(storm, "_GATHER_SECONDS", 0)
    receipts = [publish(exporter, each, quiet) for each in groups[-5:]]
    publish(exporter, groups[-2], quiet, receipts[-2])
    publish(exporter, groups[-1], report(), receipts[-1])
    digest, cause = chat.texts()[storm.MOST_MESSAGES :]
    assert digest.startswith("🌩️ Alert storm: 5 more incidents")
    assert "[SlowFrontend](https://rootward.example/incidents/g10) ×5" in digest
    assert cause.startswith("🎯")


@pytest.mark.parametrize("form", ['["{}", "{}"]', "{},{}", "{} {}", "file"])
def test_a_variable_or_a_file_lists_urls_that_the_log_hides(chat, monkeypatch, tmp_path, form):
    urls = chat.mattermost("a"), chat.mattermost("b")
    (tmp_path / "urls").write_text("\n".join(urls))
    if form == "file":
        monkeypatch.setenv("ROOTWARD_NOTIFY__URLS_FILE", str(tmp_path / "urls"))
    else:
        monkeypatch.setenv("ROOTWARD_NOTIFY__URLS", form.format(*urls))
    settings = load_settings(needs_prometheus=False)
    publish(load_exporters(settings)["notify"], incident(), report())
    assert [len(chat.texts(hook)) for hook in ("-a", "-b")] == [1, 1]
    assert chat.token not in redactor(settings)(f"It failed: {urls[1]}") + repr(settings)


def test_a_url_follows_its_file(chat, monkeypatch, tmp_path):
    (file := tmp_path / "url").write_text(chat.mattermost("old"))
    monkeypatch.setenv("ROOTWARD_NOTIFY__URLS_FILE", str(file))
    exporter = load_exporters(load_settings(needs_prometheus=False))["notify"]
    file.write_text(chat.mattermost("new"))
    publish(exporter, incident(), report())
    assert len(chat.texts("-new")) == 1


def test_doctor_names_each_service_or_the_missing_extra(chat, monkeypatch):
    written = sections(notify={"urls": [chat.mattermost()]})
    [found] = check_destinations(written, context())
    assert (found.status, found.text.split()[0], chat.requests) == ("unchecked", "Mattermost", [])
    monkeypatch.setitem(sys.modules, "apprise", None)
    [found] = check_destinations(written, context())
    assert (found.status, "pip install '.[notify]'" in found.fix) == ("problem", True)
    with pytest.raises(InputError):
        to(chat.mattermost())
