# The names that most hand-written instrumentation and its libraries use.
# Each metric has a source of its own, so that a service with two of them is counted once.
name: http
sources:
  - &routes
    service: &service {label: [service, app, job], namespace: namespace}
    # Scrapes and health checks are no requests of users, whichever label holds the path.
    where: >
      path!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      route!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      handler!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      uri!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      url!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      url_rule!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      exported_endpoint!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      endpoint!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    slices: {route: [http_route, route, uri, handler, path, url_rule, url, endpoint]}
    signals: &requests
      traffic: $rate(http_requests_total)
      failures: >
        $rate(http_requests_total{code=~"5.."}
        or http_requests_total{status=~"5.."}
        or http_requests_total{status_code=~"5.."})

  - <<: *routes
    signals: &request
      traffic: $rate(http_request_total)
      failures: >
        $rate(http_request_total{code=~"5.."}
        or http_request_total{status=~"5.."}
        or http_request_total{status_code=~"5.."})

  - <<: *routes
    signals: &server
      traffic: $rate(http_server_requests_total)
      failures: >
        $rate(http_server_requests_total{code=~"5.."}
        or http_server_requests_total{status=~"5.."}
        or http_server_requests_total{status_code=~"5.."})

  - <<: *routes
    signals: &duration
      traffic: $rate(http_request_duration_seconds_count)
      failures: >
        $rate(http_request_duration_seconds_count{code=~"5.."}
        or http_request_duration_seconds_count{status=~"5.."}
        or http_request_duration_seconds_count{status_code=~"5.."})
      latency: >
        $rate(http_request_duration_seconds_sum)
        / $rate(http_request_duration_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_request_duration_seconds_bucket))

  - <<: *routes
    signals: &durations
      traffic: $rate(http_requests_duration_seconds_count)
      failures: >
        $rate(http_requests_duration_seconds_count{code=~"5.."}
        or http_requests_duration_seconds_count{status=~"5.."}
        or http_requests_duration_seconds_count{status_code=~"5.."})
      latency: >
        $rate(http_requests_duration_seconds_sum)
        / $rate(http_requests_duration_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_requests_duration_seconds_bucket))

  - <<: *routes
    signals: &milliseconds
      traffic: $rate(http_request_duration_ms_count)
      failures: >
        $rate(http_request_duration_ms_count{code=~"5.."}
        or http_request_duration_ms_count{status=~"5.."}
        or http_request_duration_ms_count{status_code=~"5.."})
      latency: >
        $rate(http_request_duration_ms_sum)
        / $rate(http_request_duration_ms_count) / 1000
      latency_p95: >
        histogram_quantile(0.95, $buckets(http_request_duration_ms_bucket)) / 1000

  # Not flask_http_request_total, which has no path by which to leave out health checks.
  - <<: *routes
    signals: &flask
      traffic: $rate(flask_http_request_duration_seconds_count)
      failures: $rate(flask_http_request_duration_seconds_count{status=~"5.."})
      latency: >
        $rate(flask_http_request_duration_seconds_sum)
        / $rate(flask_http_request_duration_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(flask_http_request_duration_seconds_bucket))

  # Under the Prometheus Operator, `endpoint` is the name of the scraped port. If that is a name
  # such as `metrics`, the sources above find nothing of the service, and these take over.
  - &port
    service: *service
    where: >
      namespace!="",endpoint=~"metrics|health.*|live.*|read.*",
      path!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      route!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      handler!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      uri!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      url!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      url_rule!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?",
      exported_endpoint!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    slices: {route: [http_route, route, uri, handler, path, url_rule, url, exported_endpoint]}
    signals: *requests
  - {<<: *port, signals: *request}
  - {<<: *port, signals: *server}
  - {<<: *port, signals: *duration}
  - {<<: *port, signals: *durations}
  - {<<: *port, signals: *milliseconds}
  - {<<: *port, signals: *flask}

  # starlette-exporter
  - service: *service
    where: >
      path!~"/?(api/|-/)?(metrics|health(z|y|.?check)?|livez|readyz?|(live|readi)ness)(/|/live.*|/read.*)?"
    signals:
      traffic: $rate(starlette_request_duration_seconds_count)
      failures: $rate(starlette_request_duration_seconds_count{status_code=~"5.."})
      latency: >
        $rate(starlette_request_duration_seconds_sum)
        / $rate(starlette_request_duration_seconds_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(starlette_request_duration_seconds_bucket))

  # django-prometheus. It times a request twice if its view raises, so responses give the traffic.
  - service: *service
    where: >
      view!="prometheus-django-metrics",view!~"health_check[:.].*",
      view!~"(.*[:.])?(metrics|health(z|.?check)?|livez|readyz?|(live|readi)ness)"
    slices: {route: view}
    signals:
      traffic: $rate(django_http_responses_total_by_status_view_method_total)
      failures: $rate(django_http_responses_total_by_status_view_method_total{status=~"5.."})
      latency: >
        $rate(django_http_requests_latency_seconds_by_view_method_sum)
        / $rate(django_http_requests_latency_seconds_by_view_method_count)
      latency_p95: >
        histogram_quantile(0.95, $buckets(django_http_requests_latency_seconds_by_view_method_bucket))
