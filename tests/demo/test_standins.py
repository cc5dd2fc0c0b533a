import requests

from rootward.demo.standins import DemoGrafana, DemoSlack


def post(stand_in, path, **body):
    headers = {"Authorization": f"Bearer {stand_in.token}"}
    return requests.post(f"{stand_in.url}/api/{path}", json=body, headers=headers, timeout=30)


def page(stand_in):
    return requests.get(stand_in.url, timeout=30).text


def test_each_page_says_what_it_is_and_shows_text_as_text():
    with DemoGrafana() as grafana, DemoSlack() as slack:
        post(grafana, "annotations", text="&lt;script&gt;", time=1000, tags=[])
        post(slack, "chat.postMessage", text='&lt;script&gt; <script> <https://a.example/"?|*x*>')
        assert '<a href="https://a.example/&#34;?"><b>x</b></a>' in page(slack)
        for stand_in in (grafana, slack):
            assert f"{stand_in.product} stand-in" in page(stand_in)
            assert "<script>" not in page(stand_in)
            assert "&lt;script&gt;" in page(stand_in)


def test_slacks_page_shows_the_chart_that_an_edit_added():
    with DemoSlack() as slack:
        ts = post(slack, "chat.postMessage", text="x").json()["ts"]
        ticket = post(slack, "files.getUploadURLExternal", filename="a.png").json()
        requests.post(ticket["upload_url"], data=b"png", timeout=30)
        image = {"type": "image", "slack_file": {"id": ticket["file_id"]}, "alt_text": "A chart"}
        post(slack, "chat.update", ts=ts, blocks=[image])
        assert '<img alt="A chart" src="data:image/png;base64,cG5n"> <small>(edited)' in page(slack)
