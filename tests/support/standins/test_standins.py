"""The stand-ins must be as strict as the real services, or the exporters' tests prove little."""

import pytest
import requests

PNG = b"\x89PNG and so on"


def send(stand_in, method, path, **options):
    headers = {"Authorization": f"Bearer {stand_in.token}"}
    return requests.request(method, stand_in.url + path, headers=headers, timeout=30, **options)


def annotate(grafana, **body):
    return send(grafana, "POST", "/api/annotations", json={"text": "x"} | body)


def chat(slack, method="postMessage", **body):
    return send(slack, "POST", f"chat.{method}", json={"channel": slack.channel} | body)


def section(text):
    return {"type": "section", "text": {"type": "mrkdwn", "text": text}}


@pytest.mark.parametrize(
    "body",
    [
        {"text": ""},
        {"text": "x" * 70_000},
        {"time": 1.5},
        {"tags": ["k:" + "v" * 101]},
        {"tags": [f"{number}:" + "é" * 90 for number in range(3)]},
    ],
)
def test_grafana_refuses_what_it_cannot_store(grafana, body):
    assert not annotate(grafana, **body).ok
    assert grafana.annotations == []


def test_grafana_splits_tags_and_finds_by_them(grafana):
    annotate(grafana, tags=["rca", "instance:host:9100"])
    annotate(grafana, tags=["rca"])

    def count(*tags, **more):
        return len(send(grafana, "GET", "/api/annotations", params={"tags": tags, **more}).json())

    assert grafana.annotations[0]["tags"] == ["rca", "instance:host"]
    assert (count("rca"), count("rca", "instance"), count("instance:other")) == (2, 1, 0)
    assert count("rca", "instance", matchAny="true") == 2


def test_grafana_patches_only_what_is_given(grafana):
    path = f"/api/annotations/{annotate(grafana, time=1000, tags=['a']).json()['id']}"
    send(grafana, "PATCH", path, json={"timeEnd": 2000})
    [held] = grafana.annotations
    assert (held["text"], held["tags"], held["time"], held["timeEnd"]) == ("x", ["a"], 1000, 2000)
    assert [send(grafana, "DELETE", path).status_code for _ in range(2)] == [200, 404]


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ({}, "no_text"),
        ({"text": "x", "channel": "C0"}, "channel_not_found"),
        ({"blocks": [section("")]}, "invalid_blocks"),
        ({"blocks": [section("x" * 3001)]}, "invalid_blocks"),
        ({"blocks": [section("x")] * 51}, "invalid_blocks"),
        ({"blocks": [section("x" * 3000)] * 5}, "msg_blocks_too_long"),
        ({"blocks": ["x"]}, "invalid_arguments"),
    ],
)
def test_slack_refuses_with_status_200(slack, body, error):
    response = chat(slack, **body)
    assert (response.status_code, response.json()) == (200, {"ok": False, "error": error})


def test_slack_throttles_a_second_post(slack):
    slack.post_interval = 600
    first, second = chat(slack, text="1"), chat(slack, text="2")
    assert (first.status_code, second.status_code, len(slack.messages)) == (200, 429, 1)
    assert 0 < int(second.headers["Retry-After"]) <= 600


def test_slack_drops_the_blocks_when_updated_with_text_alone(slack):
    ts = chat(slack, blocks=[section("x")]).json()["ts"]
    chat(slack, "update", ts=ts, text="y")
    [message] = slack.messages
    assert (message["text"], "blocks" in message) == ("y", False)


def test_slack_lists_replies_only_in_their_thread(slack):
    def listed(method, **query):
        found = send(slack, "GET", method, params={"channel": slack.channel, **query}).json()
        return [(each["text"], each.get("reply_count")) for each in found["messages"]]

    ts = slack.say("alert")
    chat(slack, text="reply", thread_ts=ts)
    assert listed("conversations.history") == [("alert", 1)]
    assert listed("conversations.replies", ts=ts) == [("alert", 1), ("reply", None)]


def test_slack_shows_a_file_only_after_all_three_steps_and_its_processing(slack):
    def call(method, **body):
        return send(slack, "POST", f"files.{method}", json=body).json()

    def completes():
        return call("completeUploadExternal", files=[{"id": ticket["file_id"]}])["ok"]

    def shows():
        image = {"type": "image", "slack_file": {"id": ticket["file_id"]}, "alt_text": "x"}
        return chat(slack, blocks=[image]).json()["ok"]

    def uploads(content):
        return requests.post(ticket["upload_url"], data=content, timeout=30).ok

    assert not call("upload", content="x")["ok"]
    ticket = call("getUploadURLExternal", filename="a.png", length=len(PNG))
    assert [completes(), uploads(PNG[1:]), uploads(PNG), shows()] == [False, False, True, False]
    assert [completes(), completes(), shows(), shows()] == [True, False, False, True]


def test_a_fault_lasts_as_long_as_asked(grafana):
    grafana.go_down(times=1)
    with pytest.raises(requests.ConnectionError):
        annotate(grafana)
    grafana.fail(503, times=2)
    assert [annotate(grafana).status_code for _ in range(3)] == [503, 503, 200]
