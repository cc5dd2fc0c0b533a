"""A relay to Prometheus that evaluates no query later than a given time."""

from contextlib import AbstractContextManager
from urllib.parse import urlencode

import urllib3
from werkzeug import Request, Response

from lab.servers.wsgi import serving

_TIMEOUT = 120.0


def cut_off(prometheus_url: str, now: float) -> AbstractContextManager[str]:
    """Yield a URL at which Prometheus shows the samples up to `now`."""

    def relay(request: Request) -> Response:
        parameters = request.values.copy()
        bound = "time" if request.path.endswith("/query") else "end"
        latest = min(float(parameters.get(bound, now)), now)
        fields = [pair for pair in parameters.items(multi=True) if pair[0] != bound]
        query = urlencode([*fields, (bound, f"{latest:.3f}")])
        url = prometheus_url + request.path
        if request.method == "GET":
            answer = urllib3.request("GET", f"{url}?{query}", timeout=_TIMEOUT)
        else:
            form = {"Content-Type": "application/x-www-form-urlencoded"}
            answer = urllib3.request("POST", url, body=query, headers=form, timeout=_TIMEOUT)
        return Response(answer.data, answer.status, content_type=answer.headers["Content-Type"])

    return serving(relay)
